// Times are CPU seconds, so that they hold where ranks share cores.
//
// Imbalance tends to grow steadily. Then the total is lowest if tiles move whenever the waiting
// since the last move has come to cost as much as a move.
#include "sim/balancer.h"

#include <string.h>

#include "base/clock.h"
#include "partition/comm.h"
#include "partition/rebalance.h"
#include "sim/assembly.h"
#include "sim/records.h"
#include "sim/run.h"

// A prime, so that work which comes at an interval is seen in its true share of steps.
enum { STEPS_APART = 7 };
#define NEWEST_SHARE 0.4     // of a measurement in the recent mean
#define NOISE 1.02           // an imbalance that no deal can undercut
#define FIRST_COST_STEPS 4.0 // what a move is guessed to cost

static void forget(Balancer *balancer) {
    int32_t tiles = balancer->world->site.domain.own;
    balancer_free(balancer);
    balancer->work.tiles = NEW(double, tiles);
    balancer->recent = (Work){NEW(double, tiles), 0};
    balancer->measurements = 0;
    balancer->moved_at = balancer->world->steps;
}

void balancer_create(Balancer *balancer, World *world, int rebalance) {
    *balancer = (Balancer){.world = world, .rebalance = rebalance, .best = NOISE};
    forget(balancer);
}

void balancer_free(Balancer *balancer) {
    balancer->world->backend->work = NULL;
    free(balancer->work.tiles);
    free(balancer->recent.tiles);
}

static double computing_time(const Backend *backend) {
    const double *times = backend->phase_time;
    return times[PHASE_ROUTE] + times[PHASE_AVOID] + times[PHASE_MOVE] + times[PHASE_SORT];
}

static void begin_measuring(Balancer *balancer) {
    World *world = balancer->world;
    memset(balancer->work.tiles, 0, world->site.domain.own * sizeof(double));
    balancer->work.people = 0;
    balancer->gpu_time = computing_time(world->backend);
    world->backend->work = &balancer->work;
}

typedef struct {
    double busiest, mean; // s a step
} Loads;

// Collective. Of the step that was measured, and of the recent mean. A GPU cannot time tiles, so
// all of its time goes by person.
static void end_measuring(Balancer *balancer, Loads *latest, Loads *recent) {
    const World *world = balancer->world;
    Backend *backend = world->backend;
    double threads = backend->on_host ? world->threads : 1;
    double by_person =
        backend->on_host ? balancer->work.people : computing_time(backend) - balancer->gpu_time;
    double share = larger(NEWEST_SHARE, 1 / (double)++balancer->measurements);
    Work *mean = &balancer->recent;
    mean->people += share * (by_person - mean->people);
    double own[] = {by_person, mean->people};
    backend->work = NULL;
    for (int32_t tile = 0; tile < world->site.domain.own; tile++) {
        double work = balancer->work.tiles[tile] / threads;
        mean->tiles[tile] += share * (work - mean->tiles[tile]);
        own[0] += work;
        own[1] += mean->tiles[tile];
    }
    int64_t nanoseconds[] = {llround(1e9 * own[0]), llround(1e9 * own[1])};
    comm_sum(nanoseconds, 2);
    comm_max(own, 2);
    *latest = (Loads){own[0], 1e-9 * (double)nanoseconds[0] / comm_size()};
    *recent = (Loads){own[1], 1e-9 * (double)nanoseconds[1] / comm_size()};
}

static bool move_tiles(World *world, const int32_t *owner, Problem *problem) {
    Archive equipment = {0};
    TextBuffer records = {0};
    world_archive_equipment(world, &equipment);
    Packer packer = packer_create(world);
    size_t bytes = 1;
    for (int32_t tile = 0; tile < world->site.domain.own; tile++) {
        bytes += packer_tile_bytes(&packer, tile);
    }
    LIST_RESERVE(records, bytes);
    for (int32_t tile = 0; tile < world->site.domain.own; tile++) {
        packer_add_tile(&packer, tile, &records);
    }
    packer_free(&packer);
    world_strip(world);
    site_redeal(&world->site, owner);
    bool fits = records_settle(world, &records);
    equipment.is_reading = true;
    world_archive_equipment(world, &equipment);
    free(equipment.bytes.items);
    free(records.items);
    if (!fits && !backend_failed(world->backend)) {
        problem_failure(problem, "internal error: a tile did not fit its new rank after step %lld",
                        (long long)world->steps);
    }
    return world_check(world, problem);
}

// A deal is expected to last as long as the one before it has.
static bool is_worth_it(const Balancer *balancer, const Deal *deal, Loads recent) {
    double steps = (double)(balancer->world->steps - balancer->moved_at);
    return deal->moved_tiles > 0 &&
           (balancer->rebalance > 0 ||
            (recent.busiest - deal->imbalance * recent.mean) * steps >= balancer->cost);
}

static bool find_deal(const Balancer *balancer, Deal *deal, Problem *problem) {
    const World *world = balancer->world;
    int32_t *first_person = crowd_fetch_tile_starts(&world->crowd);
    double *work = NEW(double, world->site.domain.own);
    double a_person = balancer->recent.people / larger(world->crowd.count.own, 1);
    for (int32_t tile = 0; tile < world->site.domain.own; tile++) {
        work[tile] =
            balancer->recent.tiles[tile] + a_person * (first_person[tile + 1] - first_person[tile]);
    }
    bool found =
        deal_by_work(deal, &world->site.graph, &world->site.domain, work, first_person, problem);
    free(work);
    free(first_person);
    return found;
}

static bool deal_anew(Balancer *balancer, Loads recent, BalanceSummary *summary, Problem *problem) {
    World *world = balancer->world;
    double began = clock_cpu_seconds();
    Deal deal;
    bool sound = find_deal(balancer, &deal, problem);
    if (sound && is_worth_it(balancer, &deal, recent)) {
        sound = move_tiles(world, deal.owner, problem);
        forget(balancer);
        summary->repartitions++;
        summary->moved_people += deal.moved_people;
        balancer->cost = 0;
    }
    // A deal that is not taken shows that a move costs at least as much.
    balancer->cost = larger(balancer->cost, clock_cpu_seconds() - began);
    comm_max(&balancer->cost, 1);
    balancer->best = larger(deal.imbalance, NOISE);
    balancer->regret = 0;
    free(deal.owner);
    return sound;
}

static bool is_time_to_deal(Balancer *balancer, Loads recent) {
    if (balancer->rebalance != REBALANCE_AUTO) {
        return balancer->rebalance > 0 && balancer->world->steps % balancer->rebalance == 0;
    }
    balancer->cost = balancer->cost > 0 ? balancer->cost : FIRST_COST_STEPS * recent.mean;
    balancer->regret =
        larger(balancer->regret + STEPS_APART * (recent.busiest - balancer->best * recent.mean), 0);
    return balancer->measurements > 1 && balancer->regret > balancer->cost;
}

static bool weigh_step(Balancer *balancer, BalanceSummary *summary, Problem *problem) {
    Loads latest, recent;
    end_measuring(balancer, &latest, &recent);
    summary->busiest_work += latest.busiest;
    summary->mean_work += latest.mean;
    summary->imbalance = summary->mean_work > 0 ? summary->busiest_work / summary->mean_work : 1;
    return !is_time_to_deal(balancer, recent) || deal_anew(balancer, recent, summary, problem);
}

bool balancer_look(Balancer *balancer, BalanceSummary *summary, Problem *problem) {
    World *world = balancer->world;
    if (comm_size() == 1) {
        return true;
    }
    backend_enter(world->backend, PHASE_BALANCE);
    if (world->backend->work && !weigh_step(balancer, summary, problem)) {
        return false;
    }
    int64_t next = world->steps + 1;
    if (next % STEPS_APART == 0 || (balancer->rebalance > 0 && next % balancer->rebalance == 0)) {
        begin_measuring(balancer);
    }
    return true;
}
