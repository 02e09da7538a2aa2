#include "sim/mapper.h"

#include <string.h>

#include "site/visible_area.h"

enum { PLACE_COLUMNS = 3 }; // x, y and per_area

int64_t mapper_tile_bytes(const Scenario *scenario) {
    int64_t cells = scenario_map_cells(scenario);
    return cells * cells *
           (int64_t)(sizeof(ProbeCell) + (PLACE_COLUMNS + READINGS) * sizeof(float));
}

static ProbeList place_all(Mapper *mapper) {
    ProbeList all = {0};
#pragma omp parallel for ordered schedule(dynamic)
    for (int32_t tile = 0; tile < mapper->site->domain.own; tile++) {
        ProbeList own = {0};
        place_probes(mapper->site, tile, &own);
#pragma omp ordered
        {
            for (size_t p = 0; p < own.count; p++) {
                LIST_PUSH(all, own.items[p]);
            }
            mapper->first_probe[tile + 1] = (int32_t)all.count;
            mapper->most_probes = (int32_t)larger(mapper->most_probes, (double)own.count);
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

static void upload_places(Mapper *mapper, const Probe *probes) {
    size_t count = mapper->probes.count;
    size_t bytes = column_bytes(mapper, PLACE_COLUMNS);
    buffer_reserve(mapper->backend, &mapper->places, bytes, 0);
    float *place = memset(buffer_staging(mapper->backend, &mapper->places), 0, bytes);
    mapper->cells = NEW(ProbeCell, count);
    for (size_t p = 0; p < count; p++) {
        place[p] = probes[p].x;
        place[count + p] = probes[p].y;
        place[2 * count + p] = probes[p].per_area;
        mapper->cells[p] = probes[p].cell;
    }
    buffer_upload(mapper->backend, &mapper->places, bytes);
    mapper->probes.x = (const float *)mapper->places.memory;
    mapper->probes.y = mapper->probes.x ? mapper->probes.x + count : NULL;
    mapper->probes.per_area = mapper->probes.x ? mapper->probes.y + count : NULL;
}

void mapper_create(Mapper *mapper, const Site *site, Backend *backend) {
    *mapper = (Mapper){
        .site = site, .backend = backend, .first_probe = NEW(int32_t, site->domain.own + 1)};
    if (scenario_map_cells(site->scenario) == 0) {
        return;
    }
    ProbeList all = place_all(mapper);
    mapper->probes.count = (int32_t)all.count;
    mapper->probes.first_door = first_door(site->scenario);
    upload_starts(mapper);
    upload_places(mapper, all.items);
    free(all.items);
    buffer_reserve(backend, &mapper->readings, column_bytes(mapper, READINGS), 0);
    backend->calls->clear(backend, mapper->readings.memory, column_bytes(mapper, READINGS));
    mapper->probes.readings = (float *)mapper->readings.memory;
}

void mapper_free(Mapper *mapper) {
    free(mapper->first_probe);
    free(mapper->cells);
    buffer_free(mapper->backend, &mapper->start);
    buffer_free(mapper->backend, &mapper->places);
    buffer_free(mapper->backend, &mapper->readings);
    *mapper = (Mapper){0};
}

static int64_t steps_apart(const Scenario *scenario) {
    return scenario_steps_in(scenario, scenario->map_interval);
}

void mapper_look(Mapper *mapper, const Step *step) {
    if (step->number % steps_apart(mapper->site->scenario) == 0) {
        Step own = *step;
        mapper->probes.look++;
        own.probes = mapper->probes;
        backend_launch_rows(mapper->backend, KERNEL_MAP, &own, mapper->site->domain.own,
                            mapper->most_probes);
    }
}

// A look stands for the time up to the next. `worst` holds a cell's highest of each reading.
static MapCell cell_of(const Mapper *mapper, int32_t tile, ProbeCell cell, const float *worst,
                       double duration) {
    const Scenario *scenario = mapper->site->scenario;
    double interval = (double)steps_apart(scenario) * scenario->step;
    double size = scenario->tile / scenario_map_cells(scenario);
    TileKey key = site_tile_key(mapper->site, tile);
    Point corner = tile_box(key.column, key.row, scenario->tile).low;
    return (MapCell){.floor = key.floor,
                     .x = (float)(corner.x + (cell.column + 0.5) * size),
                     .y = (float)(corner.y + (cell.row + 0.5) * size),
                     .area = (float)(size * size * cell.floor / WHOLE_CELL),
                     .peak_density = worst[READING_DENSITY],
                     .congested_time =
                         (float)smaller(worst[READING_CONGESTED] * interval, duration),
                     .peak_pressure = worst[READING_PRESSURE],
                     .clear_time = (float)smaller(worst[READING_OCCUPIED] * interval, duration)};
}

MapCell *mapper_cells(Mapper *mapper, double duration, size_t *count) {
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
