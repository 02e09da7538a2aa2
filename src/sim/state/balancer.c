// Times are CPU seconds, so that they hold where ranks share cores.
//
// Imbalance tends to grow steadily. Then the total is lowest if tiles move whenever the waiting
// since the last move has come to cost as much as a move.
#include "sim/state/balancer.h"

#include <string.h>

#include "api/run.h"
#include "core/base/clock.h"
#include "partition/balance/rebalance.h"
#include "partition/comm/comm.h"
#include "sim/state/assembly.h"
#include "sim/state/records.h"

// A prime, so that work which comes at an interval is seen in its true share of steps.
enum { STEPS_APART = 7 };
#define NEWEST_SHARE 0.4     // of a measurement in the recent mean
#define NOISE 1.02           // an imbalance that no deal can undercut
#define FIRST_COST_STEPS 4.0 // what a move is guessed to cost

static void forget(Balancer *balancer) {
    int32_t tiles = balancer->sim->site.domain.own;
    balancer_free(balancer);
    balancer->work.tiles = NEW(double, tiles);
    balancer->recent = (Work){NEW(double, tiles), 0};
    balancer->measurements = 0;
    balancer->moved_at = balancer->sim->steps;
}

void balancer_create(Balancer *balancer, Simulation *sim, int rebalance) {
    *balancer = (Balancer){.sim = sim, .rebalance = rebalance, .best = NOISE};
    forget(balancer);
}

void balancer_free(Balancer *balancer) {
    balancer->sim->backend->work = NULL;
    free(balancer->work.tiles);
    free(balancer->recent.tiles);
}

static double computing_time(const Backend *backend) {
    const double *times = backend->phase_time;
    return times[PHASE_ROUTE] + times[PHASE_AVOID] + times[PHASE_MOVE] + times[PHASE_SORT];
}

static void begin_measuring(Balancer *balancer) {
    Simulation *sim = balancer->sim;
    memset(balancer->work.tiles, 0, sim->site.domain.own * sizeof(double));
    balancer->work.people = 0;
    balancer->gpu_time = computing_time(sim->backend);
    sim->backend->work = &balancer->work;
}

typedef struct {
    double busiest, mean; // s a step
} Loads;

// Collective. Of the step that was measured, and of the recent mean. A GPU cannot time tiles, so
// all of its time goes by person.
static void end_measuring(Balancer *balancer, Loads *latest, Loads *recent) {
    const Simulation *sim = balancer->sim;
    Backend *backend = sim->backend;
    double threads = backend->on_host ? sim->threads : 1;
    double by_person =
        backend->on_host ? balancer->work.people : computing_time(backend) - balancer->gpu_time;
    double share = larger(NEWEST_SHARE, 1 / (double)++balancer->measurements);
    Work *mean = &balancer->recent;
    mean->people += share * (by_person - mean->people);
    double own[] = {by_person, mean->people};
    backend->work = NULL;
    for (int32_t tile = 0; tile < sim->site.domain.own; tile++) {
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

static bool move_tiles(Simulation *sim, const int32_t *owner, Error *error) {
    Archive equipment = {0};
    TextBuffer records = {0};
    sim_archive_equipment(sim, &equipment);
    Packer packer = packer_create(sim);
    size_t bytes = 1;
    for (int32_t tile = 0; tile < sim->site.domain.own; tile++) {
        bytes += packer_tile_bytes(&packer, tile);
    }
    LIST_RESERVE(records, bytes);
    for (int32_t tile = 0; tile < sim->site.domain.own; tile++) {
        packer_add_tile(&packer, tile, &records);
    }
    packer_free(&packer);
    sim_strip(sim);
    site_repartition(&sim->site, owner);
    bool fits = records_settle(sim, &records);
    equipment.is_reading = true;
    sim_archive_equipment(sim, &equipment);
    free(equipment.bytes.items);
    free(records.items);
    if (!fits && !backend_failed(sim->backend)) {
        error_failure(error, "internal error: a tile did not fit its new rank after step %lld",
                      (long long)sim->steps);
    }
    return sim_check(sim, error);
}

// A deal is expected to last as long as the one before it has.
static bool is_worth_it(const Balancer *balancer, const Partition *partition, Loads recent) {
    double steps = (double)(balancer->sim->steps - balancer->moved_at);
    return partition->moved_tiles > 0 &&
           (balancer->rebalance > 0 ||
            (recent.busiest - partition->imbalance * recent.mean) * steps >= balancer->cost);
}

static bool find_partition(const Balancer *balancer, Partition *partition, Error *error) {
    const Simulation *sim = balancer->sim;
    int32_t *first_person = crowd_fetch_tile_starts(&sim->crowd);
    double *work = NEW(double, sim->site.domain.own);
    double a_person = balancer->recent.people / larger(sim->crowd.count.own, 1);
    for (int32_t tile = 0; tile < sim->site.domain.own; tile++) {
        work[tile] =
            balancer->recent.tiles[tile] + a_person * (first_person[tile + 1] - first_person[tile]);
    }
    bool found = partition_by_work(partition, &sim->site.graph, &sim->site.domain, work,
                                   first_person, error);
    free(work);
    free(first_person);
    return found;
}

static bool repartition(Balancer *balancer, Loads recent, BalanceSummary *summary, Error *error) {
    Simulation *sim = balancer->sim;
    double began = clock_cpu_seconds();
    Partition partition;
    bool sound = find_partition(balancer, &partition, error);
    if (sound && is_worth_it(balancer, &partition, recent)) {
        sound = move_tiles(sim, partition.owner, error);
        forget(balancer);
        summary->repartitions++;
        summary->moved_people += partition.moved_people;
        balancer->cost = 0;
    }
    // A deal that is not taken shows that a move costs at least as much.
    balancer->cost = larger(balancer->cost, clock_cpu_seconds() - began);
    comm_max(&balancer->cost, 1);
    balancer->best = larger(partition.imbalance, NOISE);
    balancer->regret = 0;
    free(partition.owner);
    return sound;
}

static bool is_time_to_repartition(Balancer *balancer, Loads recent) {
    if (balancer->rebalance != REBALANCE_AUTO) {
        return balancer->rebalance > 0 && balancer->sim->steps % balancer->rebalance == 0;
    }
    balancer->cost = balancer->cost > 0 ? balancer->cost : FIRST_COST_STEPS * recent.mean;
    balancer->regret =
        larger(balancer->regret + STEPS_APART * (recent.busiest - balancer->best * recent.mean), 0);
    return balancer->measurements > 1 && balancer->regret > balancer->cost;
}

static bool weigh_step(Balancer *balancer, BalanceSummary *summary, Error *error) {
    Loads latest, recent;
    end_measuring(balancer, &latest, &recent);
    summary->busiest_work += latest.busiest;
    summary->mean_work += latest.mean;
    summary->imbalance = summary->mean_work > 0 ? summary->busiest_work / summary->mean_work : 1;
    return !is_time_to_repartition(balancer, recent) ||
           repartition(balancer, recent, summary, error);
}

bool balancer_look(Balancer *balancer, BalanceSummary *summary, Error *error) {
    Simulation *sim = balancer->sim;
    if (comm_size() == 1) {
        return true;
    }
    backend_enter(sim->backend, PHASE_BALANCE);
    if (sim->backend->work && !weigh_step(balancer, summary, error)) {
        return false;
    }
    int64_t next = sim->steps + 1;
    if (next % STEPS_APART == 0 || (balancer->rebalance > 0 && next % balancer->rebalance == 0)) {
        begin_measuring(balancer);
    }
    return true;
}
