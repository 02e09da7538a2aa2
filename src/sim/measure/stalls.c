#include "sim/measure/stalls.h"

#include "core/base/order.h"
#include "partition/comm/redistribute.h"
#include "sim/measure/find_stalls.h"

extern const Kernel KERNEL_STALLS;

enum { STALLS_JUDGED = 4096 };

void stalls_create(StallWatch *watch, const Site *site) {
    *watch = (StallWatch){.site = site,
                          .latest = NEW(Stall, site->domain.own),
                          .longest = NEW(Stall, site->domain.own)};
}

void stalls_free(StallWatch *watch, Backend *backend) {
    buffer_free(backend, &watch->tile_stalls);
    free(watch->latest);
    free(watch->longest);
    *watch = (StallWatch){0};
}

// Stalls that last to the end come first, and then the longer and the larger. The position settles
// ties.
static int by_severity(const void *a, const void *b) {
    const Stall *one = a;
    const Stall *other = b;
    const double leads[] = {
        one->lasts - other->lasts,   round((one->until - one->from) - (other->until - other->from)),
        one->people - other->people, other->floor - one->floor,
        other->y - one->y,           other->x - one->x};
    return order_by_leads(leads, sizeof leads / sizeof *leads);
}

static void update_tile(StallWatch *watch, int32_t tile, TileStall tile_stall, double time) {
    Stall *stall = watch->latest + tile;
    if (tile_stall.people == 0) {
        stall->lasts = false;
        if (stall->people > 0 && by_severity(stall, watch->longest + tile) < 0) {
            watch->longest[tile] = *stall;
        }
        *stall = (Stall){0};
        return;
    }
    TileKey key = site_tile_key(watch->site, tile);
    Point corner = tile_box(key.column, key.row, watch->site->tiling.size).low;
    *stall = (Stall){.floor = key.floor,
                     .people = tile_stall.people > stall->people ? (int32_t)tile_stall.people
                                                                 : stall->people,
                     .x = stall_coordinate(tile_stall.first, 0, (float)corner.x),
                     .y = stall_coordinate(tile_stall.first, 1, (float)corner.y),
                     .from = stall->lasts ? stall->from : watch->checked_at,
                     .until = time,
                     .lasts = true};
}

void stalls_update(StallWatch *watch, World *world) {
    const Crowd *crowd = &world->crowd;
    if (world->steps % scenario_steps_in(world->scenario, STALL_TIME) != 0) {
        return;
    }
    Backend *backend = crowd->backend;
    size_t bytes = crowd->tiles.own * sizeof(TileStall);
    buffer_reserve(backend, &watch->tile_stalls, bytes + 1, 0);
    backend->calls->clear(backend, watch->tile_stalls.memory, bytes);
    StallArguments arguments = {*world_context(world), (TileStall *)watch->tile_stalls.memory};
    LAUNCH(backend, &KERNEL_STALLS, &arguments, crowd_own(crowd));
    const TileStall *found = buffer_fetch(backend, &watch->tile_stalls, 0, bytes);
    double time = world_time(world);
    for (int32_t tile = 0; tile < crowd->tiles.own; tile++) {
        update_tile(watch, tile, found[tile], time);
    }
    watch->checked_at = time;
}

// Returns how many of the worst now come first.
static size_t keep_worst(Stall *stalls, size_t count) {
    if (count > 0) {
        qsort(stalls, count, sizeof *stalls, by_severity);
    }
    return count < STALLS_JUDGED ? count : STALLS_JUDGED;
}

StallFinding *stalls_gather(const StallWatch *watch, bool anyone_is_left, size_t *count) {
    Stall *own = NEW(Stall, watch->site->domain.own);
    size_t found = 0;
    for (int32_t tile = 0; tile < watch->site->domain.own; tile++) {
        Stall latest = watch->latest[tile];
        latest.lasts = latest.lasts && anyone_is_left;
        own[found] =
            by_severity(&latest, watch->longest + tile) < 0 ? latest : watch->longest[tile];
        found += own[found].people > 0;
    }
    Stall *all =
        gather_on_first(watch->site->comm, own, sizeof *own, keep_worst(own, found), &found);
    *count = keep_worst(all, found);
    StallFinding *findings = NEW(StallFinding, *count);
    for (size_t s = 0; s < *count; s++) {
        findings[s] = (StallFinding){all[s], STALL_UNKNOWN, NAN};
    }
    free(all);
    free(own);
    return findings;
}

// A long queue must not push a true stall off the list.
static int by_kind(const void *a, const void *b) {
    const StallFinding *one = a;
    const StallFinding *other = b;
    const double leads[] = {one->stall.lasts - other->stall.lasts,
                            (one->kind == STALL_BLOCKED) - (other->kind == STALL_BLOCKED),
                            by_severity(&other->stall, &one->stall)};
    return order_by_leads(leads, sizeof leads / sizeof *leads);
}

int stalls_list_worst(StallFinding *stalls, size_t count, StallFinding *worst) {
    qsort(stalls, count, sizeof *stalls, by_kind);
    int listed = count < STALLS_LISTED ? (int)count : STALLS_LISTED;
    for (int s = 0; s < listed; s++) {
        worst[s] = stalls[s];
    }
    return listed;
}
