// Scanners: places at which people slow down and are counted, each person once.
#include "core/base/json_fields.h"
#include "facilities/facility.h"
#include "facilities/scanners/arguments.h"
#include "facilities/scanners/keys.h"

extern const Kernel KERNEL_SCAN;

typedef struct {
    Buffer newly_scanned; // on this rank, in this step
    int64_t scanned;      // on all ranks, since the start
} Scanners;

static bool is_used(const Scenario *scenario) {
    return scanners_of(scenario)->count > 0;
}

static void clear_count(void *state, World *world) {
    Buffer *count = &((Scanners *)state)->newly_scanned;
    buffer_reserve(world->backend, count, sizeof(int64_t), 0);
    world->backend->calls->clear(world->backend, count->memory, sizeof(int64_t));
}

static void destroy(void *state, World *world) {
    buffer_free(world->backend, &((Scanners *)state)->newly_scanned);
}

static void scan(void *state, World *world, Part part) {
    const ScannerList *list = scanners_of(world->scenario);
    for (const Scanner *one = list->items; one < list->items + list->count; one++) {
        ScanArguments arguments = {*world_context(world),
                                   one->floor,
                                   (float)one->point.x,
                                   (float)one->point.y,
                                   (float)one->radius,
                                   (float)one->speed,
                                   (int64_t *)((Scanners *)state)->newly_scanned.memory};
        LAUNCH(world->backend, &KERNEL_SCAN, &arguments, part);
    }
}

static void count(void *state, World *world, Counts *counts) {
    const int64_t *own =
        buffer_fetch(world->backend, &((Scanners *)state)->newly_scanned, 0, sizeof *own);
    LIST_PUSH(*counts, *own);
}

static void respond(void *state, World *world, const int64_t *totals) {
    (void)world;
    ((Scanners *)state)->scanned += totals[0];
}

static void archive_count(void *state, World *world, Archive *archive) {
    (void)world;
    ARCHIVE(archive, ((Scanners *)state)->scanned);
}

static void report(const void *state, json_t *summary) {
    set_integer(summary, "scanned", ((const Scanners *)state)->scanned);
}

const Facility scanners_facility = {.is_used = is_used,
                                    .fields = FIELD(is_scanned),
                                    .state_bytes = sizeof(Scanners),
                                    .create = clear_count,
                                    .destroy = destroy,
                                    .prepare = clear_count,
                                    .after_routing = scan,
                                    .count = count,
                                    .respond = respond,
                                    .archive = archive_count,
                                    .report = report};
