#include "sim/measure/map_recorder.h"

#include <string.h>

#include "core/base/memory_guard.h"
#include "partition/comm/comm.h"
#include "partition/comm/redistribute.h"
#include "sim/measure/visible_area.h"

extern const Kernel KERNEL_MAP;

int64_t map_recorder_tile_bytes(const Scenario *scenario) {
    int64_t cells = scenario_map_cells(scenario);
    return cells * cells *
           (int64_t)(sizeof(ProbeCell) + (PLACE_COLUMNS + READINGS) * sizeof(float));
}

// Returns how many there now are in all.
static int32_t move_probes(ProbeList *own, ProbeList *all) {
    for (size_t p = 0; p < own->count; p++) {
        LIST_PUSH(*all, own->items[p]);
    }
    free(own->items);
    return (int32_t)all->count;
}

static ProbeList place_all(const Site *site, int32_t *first_probe) {
    ProbeList all = {0};
    MemoryGuard guard = memory_guard_for_threads();
#pragma omp parallel for ordered schedule(dynamic)
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        ProbeList own = {0};
        MEMORY_GUARD(&guard, place_probes(site, tile, &own));
#pragma omp ordered
        MEMORY_GUARD(&guard, first_probe[tile + 1] = move_probes(&own, &all));
    }
    memory_guard_pass_on(&guard);
    return all;
}

static void upload_starts(MapRecorder *maps) {
    size_t bytes = (maps->site->domain.own + 1UL) * sizeof(int32_t);
    buffer_reserve(maps->backend, &maps->start, bytes, 0);
    memcpy(buffer_staging(maps->backend, &maps->start), maps->first_probe, bytes);
    maps->probes.start = (const int32_t *)maps->start.memory;
    buffer_upload(maps->backend, &maps->start, bytes);
}

// Kernels may load lanes past the last probe.
static size_t column_bytes(const MapRecorder *maps, size_t columns) {
    return (columns * maps->probes.count + MAX_LANES) * sizeof(float);
}

static float *allocate_columns(MapRecorder *maps, Buffer *buffer, size_t columns) {
    buffer_reserve(maps->backend, buffer, column_bytes(maps, columns), 0);
    maps->backend->calls->clear(maps->backend, buffer->memory, column_bytes(maps, columns));
    return (float *)buffer->memory;
}

void map_recorder_create_blank(MapRecorder *maps, const Site *site, Backend *backend,
                               int32_t *first_probe) {
    *maps = (MapRecorder){.site = site, .backend = backend};
    maps->first_probe = first_probe;
    Probes *probes = &maps->probes;
    probes->count = first_probe[site->domain.own];
    if (probes->count == 0) {
        return;
    }
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        maps->most_probes =
            (int32_t)larger(maps->most_probes, first_probe[tile + 1] - first_probe[tile]);
    }
    probes->first_door = first_door(site->scenario);
    upload_starts(maps);
    maps->cells = NEW(ProbeCell, probes->count);
    probes->x = allocate_columns(maps, &maps->places, PLACE_COLUMNS);
    probes->y = probes->x ? probes->x + probes->count : NULL;
    probes->per_area = probes->x ? probes->y + probes->count : NULL;
    probes->readings = allocate_columns(maps, &maps->readings, READINGS);
}

static void upload_places(MapRecorder *maps, const MapProbe *probes, size_t count) {
    size_t bytes = PLACE_COLUMNS * count * sizeof(float);
    float *place = buffer_staging(maps->backend, &maps->places);
    for (size_t p = 0; p < count; p++) {
        place[p] = probes[p].x;
        place[count + p] = probes[p].y;
        place[2 * count + p] = probes[p].per_area;
        maps->cells[p] = probes[p].cell;
    }
    buffer_upload(maps->backend, &maps->places, bytes);
}

void map_recorder_create(MapRecorder *maps, const Site *site, Backend *backend) {
    int32_t *first_probe = NEW(int32_t, site->domain.own + 1);
    ProbeList all =
        scenario_map_cells(site->scenario) > 0 ? place_all(site, first_probe) : (ProbeList){0};
    map_recorder_create_blank(maps, site, backend, first_probe);
    if (all.count > 0) {
        upload_places(maps, all.items, all.count);
    }
    free(all.items);
}

void map_recorder_free(MapRecorder *maps) {
    free(maps->first_probe);
    free(maps->cells);
    buffer_free(maps->backend, &maps->start);
    buffer_free(maps->backend, &maps->places);
    buffer_free(maps->backend, &maps->readings);
    *maps = (MapRecorder){0};
}

void map_recorder_update(MapRecorder *maps, World *world) {
    int64_t steps = scenario_map_steps(world->scenario);
    if (world->steps % steps == 0) {
        MapArguments arguments = {*world_context(world), maps->probes};
        arguments.probes.sample = 1 + (int32_t)(world->steps / steps);
        LAUNCH(world->backend, &KERNEL_MAP, &arguments,
               part_of_tile_rows(world->site.domain.own, 1, maps->most_probes));
    }
}

// A sample stands for the time up to the next. `worst` holds the cell's highest value of each
// reading.
static MapCell cell_of(const MapRecorder *maps, int32_t tile, ProbeCell cell, const float *worst,
                       double duration) {
    const Scenario *scenario = maps->site->scenario;
    double interval = (double)scenario_map_steps(scenario) * scenario->step;
    double size = scenario_map_pitch(scenario);
    TileKey key = site_tile_key(maps->site, tile);
    Point corner = tile_box(key.column, key.row, scenario->tile).low;
    return (MapCell){.floor = key.floor,
                     .tile = maps->site->domain.global[tile],
                     .x = (float)(corner.x + (cell.column + 0.5) * size),
                     .y = (float)(corner.y + (cell.row + 0.5) * size),
                     .area = (float)(size * size * cell.floor / WHOLE_CELL),
                     .peak_density = worst[READING_DENSITY],
                     .congested_time =
                         (float)smaller(worst[READING_CONGESTED] * interval, duration),
                     .peak_pressure = worst[READING_PRESSURE],
                     .clear_time = (float)smaller(worst[READING_OCCUPIED] * interval, duration)};
}

static MapCell *own_cells(MapRecorder *maps, double duration, size_t *count) {
    size_t probes = maps->probes.count;
    MapCell *cells = memory_resize(NULL, probes, sizeof *cells);
    *count = 0;
    const float *reading =
        probes > 0 ? buffer_fetch(maps->backend, &maps->readings, 0, column_bytes(maps, READINGS))
                   : NULL;
    for (int32_t tile = 0; reading && tile < maps->site->domain.own; tile++) {
        int32_t end = maps->first_probe[tile + 1];
        for (int32_t p = maps->first_probe[tile]; p < end;) {
            ProbeCell first = maps->cells[p];
            float worst[READINGS] = {0};
            for (; p < end && maps->cells[p].column == first.column &&
                   maps->cells[p].row == first.row;
                 p++, reading++) {
                for (int kind = 0; kind < READINGS; kind++) {
                    worst[kind] = fmaxf(worst[kind], reading[kind * probes]);
                }
            }
            if (worst[READING_OCCUPIED] > 0) {
                cells[(*count)++] = cell_of(maps, tile, first, worst, duration);
            }
        }
    }
    return cells;
}

static int writer_of(const void *cell, const void *context) {
    const Site *site = context;
    return (int)((int64_t)((const MapCell *)cell)->tile * comm_size(site->comm) /
                 site->tiling.count);
}

static int by_tile_and_place(const void *a, const void *b) {
    const MapCell *one = a;
    const MapCell *other = b;
    if (one->tile != other->tile) {
        return one->tile - other->tile;
    }
    float lead = one->y != other->y ? one->y - other->y : one->x - other->x;
    return (lead > 0) - (lead < 0);
}

MapCell *map_recorder_cells(MapRecorder *maps, double duration, size_t *count) {
    MapCell *share = own_cells(maps, duration, count);
    if (comm_size(maps->site->comm) > 1) {
        MapCell *own = share;
        share = redistribute_by(maps->site->comm, own, sizeof *own, *count, writer_of, maps->site,
                                count);
        free(own);
    }
    qsort(share, *count, sizeof *share, by_tile_and_place);
    return share;
}
