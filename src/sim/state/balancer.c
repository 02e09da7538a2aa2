// The load balancer. Times are CPU seconds, so that they hold where ranks share cores. Imbalance
// tends to grow steadily. The total time is then lowest if tiles move whenever the waiting since
// the last move has cost as much as a move.
#include "sim/state/balancer.h"

#include <string.h>

#include "core/base/clock.h"
#include "partition/balance/rebalance.h"
#include "partition/comm/comm.h"
#include "sim/parts.h"
#include "sim/state/assembly.h"
#include "sim/state/records.h"

// This is a prime, so that work which comes at an interval is seen in its true share of steps.
enum { STEPS_APART = 7 };
#define NEWEST_SHARE 0.4     // of a measurement in the recent mean
#define NOISE 1.02           // an imbalance that no partition can undercut
#define FIRST_COST_STEPS 4.0 // what a move is guessed to cost

void balancer_reset(Balancer *balancer, World *world) {
    int32_t tiles = world->site.domain.own;
    balancer_free(balancer, world);
    balancer->work.tiles = NEW(double, tiles);
    balancer->recent = (Work){NEW(double, tiles), 0};
    balancer->measurements = 0;
    balancer->moved_at = world->steps;
    balancer->best = NOISE;
}

void balancer_free(Balancer *balancer, World *world) {
    world->backend->work = NULL;
    free(balancer->work.tiles);
    free(balancer->recent.tiles);
}

static double computing_time(const Backend *backend) {
    const double *times = backend->phase_time;
    return times[PHASE_ROUTE] + times[PHASE_AVOID] + times[PHASE_MOVE] + times[PHASE_SORT];
}

static void begin_measuring(Simulation *sim) {
    Balancer *balancer = &sim->balancer;
    memset(balancer->work.tiles, 0, sim->world.site.domain.own * sizeof(double));
    balancer->work.people = 0;
    balancer->gpu_time = computing_time(sim->world.backend);
    sim->world.backend->work = &balancer->work;
}

typedef struct {
    double busiest, mean; // s a step
} Loads;

// Collective. Gives the loads of the step that was measured, and of the recent mean. A GPU cannot
// time tiles, so all of its time is charged by person.
static void end_measuring(Simulation *sim, Loads *latest, Loads *recent) {
    const Comm *comm = sim->comm;
    Balancer *balancer = &sim->balancer;
    Backend *backend = sim->world.backend;
    double threads = backend->on_host ? sim->options.threads : 1;
    double by_person =
        backend->on_host ? balancer->work.people : computing_time(backend) - balancer->gpu_time;
    double share = larger(NEWEST_SHARE, 1 / (double)++balancer->measurements);
    Work *mean = &balancer->recent;
    mean->people += share * (by_person - mean->people);
    double own[] = {by_person, mean->people};
    backend->work = NULL;
    for (int32_t tile = 0; tile < sim->world.site.domain.own; tile++) {
        double work = balancer->work.tiles[tile] / threads;
        mean->tiles[tile] += share * (work - mean->tiles[tile]);
        own[0] += work;
        own[1] += mean->tiles[tile];
    }
    int64_t nanoseconds[] = {llround(1e9 * own[0]), llround(1e9 * own[1])};
    comm_sum(comm, nanoseconds, 2);
    comm_max(comm, own, 2);
    *latest = (Loads){own[0], 1e-9 * (double)nanoseconds[0] / comm_size(comm)};
    *recent = (Loads){own[1], 1e-9 * (double)nanoseconds[1] / comm_size(comm)};
}

static TextBuffer pack_all_tiles(Simulation *sim) {
    int32_t tiles = sim->world.site.domain.own;
    Packer packer = packer_create(sim, RECORDS_TO_MOVE);
    TextBuffer records = {0};
    LIST_RESERVE(records, packer_bytes(&packer) + 1);
    for (int32_t tile = 0; tile < tiles; tile++) {
        packer_add_tile(&packer, tile, &records);
    }
    packer_free(&packer);
    return records;
}

static bool move_tiles(Simulation *sim, const int32_t *owner, Error *error) {
    World *world = &sim->world;
    Sections remembered = {0};
    archive_attached(sim, &remembered, true);
    StoredFields fields = stored_fields_of(&world->crowd.fields);
    TextBuffer records = pack_all_tiles(sim);
    detach_from_tiles(sim);

    site_repartition(&world->site, owner);
    routing_remesh(&sim->router, &world->site);
    bool fits = records_unpack(sim, &records, &fields, RECORDS_TO_MOVE);
    sections_rewind(&remembered);
    archive_attached(sim, &remembered, true);
    sections_free(&remembered);
    free(records.items);
    if (!fits && !backend_failed(world->backend)) {
        error_failure(error, "internal error: a tile did not fit its new rank after step %lld",
                      (long long)world->steps);
    }
    return check_backends(sim, error);
}

// A partition is expected to last as long as the one before it has.
static bool is_worth_it(const Simulation *sim, const Partition *partition, Loads recent) {
    const Balancer *balancer = &sim->balancer;
    double steps = (double)(sim->world.steps - balancer->moved_at);
    return partition->moved_tiles > 0 &&
           (sim->options.rebalance > 0 ||
            (recent.busiest - partition->imbalance * recent.mean) * steps >= balancer->cost);
}

static bool find_partition(const Simulation *sim, Partition *partition, Error *error) {
    const Balancer *balancer = &sim->balancer;
    int32_t *first_person = crowd_fetch_tile_starts(&sim->world.crowd);
    double *work = NEW(double, sim->world.site.domain.own);
    double a_person = balancer->recent.people / larger(sim->world.crowd.count.own, 1);
    for (int32_t tile = 0; tile < sim->world.site.domain.own; tile++) {
        work[tile] =
            balancer->recent.tiles[tile] + a_person * (first_person[tile + 1] - first_person[tile]);
    }
    bool found = partition_by_work(partition, &sim->world.site.graph, &sim->world.site.domain, work,
                                   first_person, error);
    free(work);
    free(first_person);
    return found;
}

static bool repartition(Simulation *sim, Loads recent, Error *error) {
    Balancer *balancer = &sim->balancer;
    double began = clock_cpu_seconds();
    Partition partition;
    bool sound = find_partition(sim, &partition, error);
    if (sound && is_worth_it(sim, &partition, recent)) {
        sound = move_tiles(sim, partition.owner, error);
        balancer_reset(balancer, &sim->world);
        balancer->summary.repartitions++;
        balancer->summary.moved_people += partition.moved_people;
        balancer->cost = 0;
    }
    // A partition that is not taken shows that a move costs at least as much.
    balancer->cost = larger(balancer->cost, clock_cpu_seconds() - began);
    comm_max(sim->comm, &balancer->cost, 1);
    balancer->best = larger(partition.imbalance, NOISE);
    balancer->idle_time = 0;
    free(partition.owner);
    return sound;
}

static bool is_time_to_repartition(Simulation *sim, Loads recent) {
    Balancer *balancer = &sim->balancer;
    if (sim->options.rebalance != REBALANCE_AUTO) {
        return sim->options.rebalance > 0 && sim->world.steps % sim->options.rebalance == 0;
    }
    balancer->cost = balancer->cost > 0 ? balancer->cost : FIRST_COST_STEPS * recent.mean;
    balancer->idle_time = larger(
        balancer->idle_time + STEPS_APART * (recent.busiest - balancer->best * recent.mean), 0);
    return balancer->measurements > 1 && balancer->idle_time > balancer->cost;
}

static bool weigh_step(Simulation *sim, Error *error) {
    Balancer *balancer = &sim->balancer;
    Loads latest, recent;
    end_measuring(sim, &latest, &recent);
    balancer->summary.busiest_work += latest.busiest;
    balancer->summary.mean_work += latest.mean;
    balancer->summary.imbalance = balancer->summary.mean_work > 0
                                      ? balancer->summary.busiest_work / balancer->summary.mean_work
                                      : 1;
    return !is_time_to_repartition(sim, recent) || repartition(sim, recent, error);
}

bool balancer_update(Simulation *sim, Error *error) {
    if (comm_size(sim->comm) == 1) {
        return true;
    }
    backend_enter(sim->world.backend, PHASE_BALANCE);
    if (sim->world.backend->work && !weigh_step(sim, error)) {
        return false;
    }
    int64_t next = sim->world.steps + 1;
    if (next % STEPS_APART == 0 ||
        (sim->options.rebalance > 0 && next % sim->options.rebalance == 0)) {
        begin_measuring(sim);
    }
    return true;
}
