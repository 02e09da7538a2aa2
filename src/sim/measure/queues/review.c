// The review of the queues after a run: which stalls were queues that moved, and which exits, links
// and doors idled beside a queue.
#include "partition/comm/redistribute.h"
#include "sim/measure/queues/idle_routes.h"
#include "sim/measure/queues/review_scope.h"
#include "sim/measure/queues/stall_kinds.h"
#include "sim/parts.h"

// What rank 0 reviews.
typedef struct {
    const double *widths;
    StallFinding *stalls;
    size_t stall_count;
    PersonRow *tracers;
    size_t tracer_count;
    double radius;
} Evidence;

static void gather_tracers(const Simulation *sim, const FinalState *final, Evidence *evidence) {
    LIST(PersonRow) own = {0};
    for (size_t p = 0; p < final->people_count; p++) {
        if (queue_log_tracer(&sim->queues, final->people[p].id) != NO_TRACER) {
            LIST_PUSH(own, final->people[p]);
        }
    }
    evidence->tracers = gather_on_first(sim->comm, own.items, sizeof *own.items, own.count,
                                        &evidence->tracer_count);
    free(own.items);
}

static void review_checks(const Hindsight *hindsight, const Evidence *evidence,
                          QueueReview *review) {
    double *capacities = opening_capacities(hindsight->graph, evidence->widths);
    Jams jams = jams_create(hindsight);
    StallJudge judge = stall_judge_create(hindsight, evidence->stalls, evidence->stall_count);
    IdleRouteFinder finder = idle_routes_create(&jams, capacities, evidence->radius);
    for (size_t check = 0; check + 1 < hindsight->log->checks.count; check++) {
        jams_find(&jams, check);
        stall_judge_add(&judge, &jams);
        idle_routes_add(&finder);
    }
    review->idle_route_count = idle_routes_conclude(&finder, review->idle_routes);
    stall_judge_conclude(&judge);
    jams_free(&jams);
    free(capacities);
}

static void review_log(Simulation *sim, const FinalState *final, Evidence *evidence,
                       QueueReview *review) {
    const Site *site = &sim->world.site;
    queue_log_close(&sim->queues, &sim->world, &sim->statistics);
    ReviewScope scope = review_scope(site, &sim->queues, evidence->stalls, evidence->stall_count);
    if (!scope.is_empty) {
        evidence->radius = scope.radius;
        gather_tracers(sim, final, evidence);
        WalkGraph graph = walk_graph_create(site, scope.tiles, scope.radius);
        if (comm_rank(sim->comm) == 0) {
            Hindsight hindsight =
                hindsight_create(&sim->queues, &graph, evidence->tracers, evidence->tracer_count);
            review_checks(&hindsight, evidence, review);
            hindsight_free(&hindsight);
        }
        walk_graph_free(&graph);
        free(evidence->tracers);
    }
    free(scope.tiles);
}

void simulation_review_queues(Simulation *sim, const FinalState *final, const double *widths,
                              QueueReview *review) {
    SimulationStatus status = simulation_status(sim);
    Evidence evidence = {.widths = widths};
    evidence.stalls =
        stalls_gather(&sim->stalls, status.inside + status.held > 0, &evidence.stall_count);
    *review = (QueueReview){.has_log = sim->queues.one_in > 0};
    if (review->has_log) {
        review_log(sim, final, &evidence, review);
    }
    review->stall_count = stalls_list_worst(evidence.stalls, evidence.stall_count, review->stalls);
    free(evidence.stalls);
}
