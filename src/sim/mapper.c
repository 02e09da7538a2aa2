#include "sim/mapper.h"

#include <string.h>

#include "partition/comm.h"
#include "partition/redistribute.h"
#include "site/visible_area.h"

int64_t mapper_tile_bytes(const Scenario *scenario) {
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

static void upload_starts(Mapper *mapper) {
    size_t bytes = (mapper->site->domain.own + 1UL) * sizeof(int32_t);
    buffer_reserve(mapper->backend, &mapper->start, bytes, 0);
    memcpy(buffer_staging(mapper->backend, &mapper->start), mapper->first_probe, bytes);
    mapper->probes.start = (const int32_t *)mapper->start.memory;
    buffer_upload(mapper->backend, &mapper->start, bytes);
}

// Kernels may load lanes past the last probe.
static size_t column_bytes(const Mapper *mapper, size_t columns) {
    return (columns * mapper->probes.count + MAX_LANES) * sizeof(float);
}

static float *hold_columns(Mapper *mapper, Buffer *buffer, size_t columns) {
    buffer_reserve(mapper->backend, buffer, column_bytes(mapper, columns), 0);
    mapper->backend->calls->clear(mapper->backend, buffer->memory, column_bytes(mapper, columns));
    return (float *)buffer->memory;
}

void mapper_create_blank(Mapper *mapper, const Site *site, Backend *backend, int32_t *first_probe) {
    *mapper = (Mapper){.site = site, .backend = backend};
    mapper->first_probe = first_probe;
    Probes *probes = &mapper->probes;
    probes->count = first_probe[site->domain.own];
    if (probes->count == 0) {
        return;
    }
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        mapper->most_probes =
            (int32_t)larger(mapper->most_probes, first_probe[tile + 1] - first_probe[tile]);
    }
    probes->first_door = first_door(site->scenario);
    upload_starts(mapper);
    mapper->cells = NEW(ProbeCell, probes->count);
    probes->x = hold_columns(mapper, &mapper->places, PLACE_COLUMNS);
    probes->y = probes->x ? probes->x + probes->count : NULL;
    probes->per_area = probes->x ? probes->y + probes->count : NULL;
    probes->readings = hold_columns(mapper, &mapper->readings, READINGS);
}

static void upload_places(Mapper *mapper, const MapProbe *probes, size_t count) {
    size_t bytes = PLACE_COLUMNS * count * sizeof(float);
    float *place = buffer_staging(mapper->backend, &mapper->places);
    for (size_t p = 0; p < count; p++) {
        place[p] = probes[p].x;
        place[count + p] = probes[p].y;
        place[2 * count + p] = probes[p].per_area;
        mapper->cells[p] = probes[p].cell;
    }
    buffer_upload(mapper->backend, &mapper->places, bytes);
}

void mapper_create(Mapper *mapper, const Site *site, Backend *backend) {
    int32_t *first_probe = NEW(int32_t, site->domain.own + 1);
    ProbeList all =
        scenario_map_cells(site->scenario) > 0 ? place_all(site, first_probe) : (ProbeList){0};
    mapper_create_blank(mapper, site, backend, first_probe);
    if (all.count > 0) {
        upload_places(mapper, all.items, all.count);
    }
    free(all.items);
}

void mapper_free(Mapper *mapper) {
    free(mapper->first_probe);
    free(mapper->cells);
    buffer_free(mapper->backend, &mapper->start);
    buffer_free(mapper->backend, &mapper->places);
    buffer_free(mapper->backend, &mapper->readings);
    *mapper = (Mapper){0};
}

void mapper_look(Mapper *mapper, const Step *step) {
    if (step->number % scenario_map_steps(mapper->site->scenario) == 0) {
        Step own = *step;
        own.probes = mapper->probes;
        own.probes.look = 1 + (int32_t)(step->number / scenario_map_steps(mapper->site->scenario));
        backend_launch_rows(mapper->backend, KERNEL_MAP, &own, mapper->site->domain.own,
                            mapper->most_probes);
    }
}

// A look stands for the time up to the next. `worst` holds a cell's highest of each reading.
static MapCell cell_of(const Mapper *mapper, int32_t tile, ProbeCell cell, const float *worst,
                       double duration) {
    const Scenario *scenario = mapper->site->scenario;
    double interval = (double)scenario_map_steps(scenario) * scenario->step;
    double size = scenario_map_pitch(scenario);
    TileKey key = site_tile_key(mapper->site, tile);
    Point corner = tile_box(key.column, key.row, scenario->tile).low;
    return (MapCell){.floor = key.floor,
                     .tile = mapper->site->domain.global[tile],
                     .x = (float)(corner.x + (cell.column + 0.5) * size),
                     .y = (float)(corner.y + (cell.row + 0.5) * size),
                     .area = (float)(size * size * cell.floor / WHOLE_CELL),
                     .peak_density = worst[READING_DENSITY],
                     .congested_time =
                         (float)smaller(worst[READING_CONGESTED] * interval, duration),
                     .peak_pressure = worst[READING_PRESSURE],
                     .clear_time = (float)smaller(worst[READING_OCCUPIED] * interval, duration)};
}

static MapCell *own_cells(Mapper *mapper, double duration, size_t *count) {
    size_t probes = mapper->probes.count;
    MapCell *cells = memory_resize(NULL, probes, sizeof *cells);
    *count = 0;
    const float *reading = probes > 0 ? buffer_fetch(mapper->backend, &mapper->readings, 0,
                                                     column_bytes(mapper, READINGS))
                                      : NULL;
    for (int32_t tile = 0; reading && tile < mapper->site->domain.own; tile++) {
        int32_t end = mapper->first_probe[tile + 1];
        for (int32_t p = mapper->first_probe[tile]; p < end;) {
            ProbeCell first = mapper->cells[p];
            float worst[READINGS] = {0};
            for (; p < end && mapper->cells[p].column == first.column &&
                   mapper->cells[p].row == first.row;
                 p++, reading++) {
                for (int kind = 0; kind < READINGS; kind++) {
                    worst[kind] = fmaxf(worst[kind], reading[kind * probes]);
                }
            }
            if (worst[READING_OCCUPIED] > 0) {
                cells[(*count)++] = cell_of(mapper, tile, first, worst, duration);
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

MapCell *mapper_cells(Mapper *mapper, double duration, size_t *count) {
    MapCell *share = own_cells(mapper, duration, count);
    if (comm_size() > 1) {
        MapCell *own = share;
        share = redistribute_by(own, sizeof *own, *count, writer_of, &mapper->site->tiling, count);
        free(own);
    }
    qsort(share, *count, sizeof *share, by_tile_and_place);
    return share;
}
