#include "sim/measure/map_recorder.h"

#include <string.h>

#include "partition/comm/comm.h"
#include "partition/comm/redistribute.h"
#include "sim/measure/visible_area.h"

int64_t map_recorder_tile_bytes(const Scenario *scenario) {
    int64_t cells = scenario_map_cells(scenario);
    return cells * cells *
           (int64_t)(sizeof(ProbeCell) + (PLACE_COLUMNS + READINGS) * sizeof(float));
}

static ProbeList place_all(const Site *site, int32_t *first_probe) {
    ProbeList all = {0};
#pragma omp parallel for ordered schedule(dynamic)
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        ProbeList own = {0};
        place_probes(site, tile, &own);
#pragma omp ordered
        {
            for (size_t p = 0; p < own.count; p++) {
                LIST_PUSH(all, own.items[p]);
            }
            first_probe[tile + 1] = (int32_t)all.count;
        }
        free(own.items);
    }
    return all;
}

static void upload_starts(MapRecorder *map_recorder) {
    size_t bytes = (map_recorder->site->domain.own + 1UL) * sizeof(int32_t);
    buffer_reserve(map_recorder->backend, &map_recorder->start, bytes, 0);
    memcpy(buffer_staging(map_recorder->backend, &map_recorder->start), map_recorder->first_probe,
           bytes);
    map_recorder->probes.start = (const int32_t *)map_recorder->start.memory;
    buffer_upload(map_recorder->backend, &map_recorder->start, bytes);
}

// Kernels may load lanes past the last probe.
static size_t column_bytes(const MapRecorder *map_recorder, size_t columns) {
    return (columns * map_recorder->probes.count + MAX_LANES) * sizeof(float);
}

static float *hold_columns(MapRecorder *map_recorder, Buffer *buffer, size_t columns) {
    buffer_reserve(map_recorder->backend, buffer, column_bytes(map_recorder, columns), 0);
    map_recorder->backend->calls->clear(map_recorder->backend, buffer->memory,
                                        column_bytes(map_recorder, columns));
    return (float *)buffer->memory;
}

void map_recorder_create_blank(MapRecorder *map_recorder, const Site *site, Backend *backend,
                               int32_t *first_probe) {
    *map_recorder = (MapRecorder){.site = site, .backend = backend};
    map_recorder->first_probe = first_probe;
    Probes *probes = &map_recorder->probes;
    probes->count = first_probe[site->domain.own];
    if (probes->count == 0) {
        return;
    }
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        map_recorder->most_probes =
            (int32_t)larger(map_recorder->most_probes, first_probe[tile + 1] - first_probe[tile]);
    }
    probes->first_door = first_door(site->scenario);
    upload_starts(map_recorder);
    map_recorder->cells = NEW(ProbeCell, probes->count);
    probes->x = hold_columns(map_recorder, &map_recorder->places, PLACE_COLUMNS);
    probes->y = probes->x ? probes->x + probes->count : NULL;
    probes->per_area = probes->x ? probes->y + probes->count : NULL;
    probes->readings = hold_columns(map_recorder, &map_recorder->readings, READINGS);
}

static void upload_places(MapRecorder *map_recorder, const MapProbe *probes, size_t count) {
    size_t bytes = PLACE_COLUMNS * count * sizeof(float);
    float *place = buffer_staging(map_recorder->backend, &map_recorder->places);
    for (size_t p = 0; p < count; p++) {
        place[p] = probes[p].x;
        place[count + p] = probes[p].y;
        place[2 * count + p] = probes[p].per_area;
        map_recorder->cells[p] = probes[p].cell;
    }
    buffer_upload(map_recorder->backend, &map_recorder->places, bytes);
}

void map_recorder_create(MapRecorder *map_recorder, const Site *site, Backend *backend) {
    int32_t *first_probe = NEW(int32_t, site->domain.own + 1);
    ProbeList all =
        scenario_map_cells(site->scenario) > 0 ? place_all(site, first_probe) : (ProbeList){0};
    map_recorder_create_blank(map_recorder, site, backend, first_probe);
    if (all.count > 0) {
        upload_places(map_recorder, all.items, all.count);
    }
    free(all.items);
}

void map_recorder_free(MapRecorder *map_recorder) {
    free(map_recorder->first_probe);
    free(map_recorder->cells);
    buffer_free(map_recorder->backend, &map_recorder->start);
    buffer_free(map_recorder->backend, &map_recorder->places);
    buffer_free(map_recorder->backend, &map_recorder->readings);
    *map_recorder = (MapRecorder){0};
}

void map_recorder_look(MapRecorder *map_recorder, const KernelContext *step) {
    if (step->number % scenario_map_steps(map_recorder->site->scenario) == 0) {
        KernelContext own = *step;
        own.probes = map_recorder->probes;
        own.probes.look =
            1 + (int32_t)(step->number / scenario_map_steps(map_recorder->site->scenario));
        backend_launch_rows(map_recorder->backend, KERNEL_MAP, &own, map_recorder->site->domain.own,
                            map_recorder->most_probes);
    }
}

// A look stands for the time up to the next. `worst` holds a cell's highest of each reading.
static MapCell cell_of(const MapRecorder *map_recorder, int32_t tile, ProbeCell cell,
                       const float *worst, double duration) {
    const Scenario *scenario = map_recorder->site->scenario;
    double interval = (double)scenario_map_steps(scenario) * scenario->step;
    double size = scenario_map_pitch(scenario);
    TileKey key = site_tile_key(map_recorder->site, tile);
    Point corner = tile_box(key.column, key.row, scenario->tile).low;
    return (MapCell){.floor = key.floor,
                     .tile = map_recorder->site->domain.global[tile],
                     .x = (float)(corner.x + (cell.column + 0.5) * size),
                     .y = (float)(corner.y + (cell.row + 0.5) * size),
                     .area = (float)(size * size * cell.floor / WHOLE_CELL),
                     .peak_density = worst[READING_DENSITY],
                     .congested_time =
                         (float)smaller(worst[READING_CONGESTED] * interval, duration),
                     .peak_pressure = worst[READING_PRESSURE],
                     .clear_time = (float)smaller(worst[READING_OCCUPIED] * interval, duration)};
}

static MapCell *own_cells(MapRecorder *map_recorder, double duration, size_t *count) {
    size_t probes = map_recorder->probes.count;
    MapCell *cells = memory_resize(NULL, probes, sizeof *cells);
    *count = 0;
    const float *reading = probes > 0 ? buffer_fetch(map_recorder->backend, &map_recorder->readings,
                                                     0, column_bytes(map_recorder, READINGS))
                                      : NULL;
    for (int32_t tile = 0; reading && tile < map_recorder->site->domain.own; tile++) {
        int32_t end = map_recorder->first_probe[tile + 1];
        for (int32_t p = map_recorder->first_probe[tile]; p < end;) {
            ProbeCell first = map_recorder->cells[p];
            float worst[READINGS] = {0};
            for (; p < end && map_recorder->cells[p].column == first.column &&
                   map_recorder->cells[p].row == first.row;
                 p++, reading++) {
                for (int kind = 0; kind < READINGS; kind++) {
                    worst[kind] = fmaxf(worst[kind], reading[kind * probes]);
                }
            }
            if (worst[READING_OCCUPIED] > 0) {
                cells[(*count)++] = cell_of(map_recorder, tile, first, worst, duration);
            }
        }
    }
    return cells;
}

static int writer_of(const void *cell, const void *tiling) {
    return (int)((int64_t)((const MapCell *)cell)->tile * comm_size() /
                 ((const Tiling *)tiling)->count);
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

MapCell *map_recorder_cells(MapRecorder *map_recorder, double duration, size_t *count) {
    MapCell *share = own_cells(map_recorder, duration, count);
    if (comm_size() > 1) {
        MapCell *own = share;
        share = redistribute_by(own, sizeof *own, *count, writer_of, &map_recorder->site->tiling,
                                count);
        free(own);
    }
    qsort(share, *count, sizeof *share, by_tile_and_place);
    return share;
}
