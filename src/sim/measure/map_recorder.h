// The maps of a rank's own tiles, kept in the backend's memory until the run ends.
#pragma once

#include "core/backend/buffer.h"
#include "sim/figures.h"
#include "sim/measure/map_data.h"
#include "sim/measure/probes.h"
#include "site/world.h"

enum { PLACE_COLUMNS = 3 }; // x, y and per_area

typedef struct {
    const Site *site;
    Backend *backend;
    Probes probes;       // in the backend's memory
    int32_t most_probes; // in one tile
    Buffer start, places, readings;
    // On the host: `Probes.start`, and each probe's cell.
    int32_t *first_probe;
    ProbeCell *cells;
} MapRecorder;

// Estimates the memory for a tile of open floor.
int64_t map_recorder_tile_bytes(const Scenario *scenario);
void map_recorder_create(MapRecorder *maps, const Site *site, Backend *backend);
// Makes room for probes that the caller fills in. It takes ownership of `first_probe`.
void map_recorder_create_blank(MapRecorder *maps, const Site *site, Backend *backend,
                               int32_t *first_probe);
void map_recorder_free(MapRecorder *maps);
// Takes a sample if one is due. Call it after each step, and before the first.
void map_recorder_update(MapRecorder *maps, World *world);
// Collective. Returns this rank's share of the cells near which anyone came in a run of that many
// seconds. Rank after rank, they go by tile, row and column. Release them with free().
MapCell *map_recorder_cells(MapRecorder *maps, double duration, size_t *count);
