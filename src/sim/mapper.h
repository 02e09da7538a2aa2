// The maps of a rank's own tiles, kept in the backend's memory until the run ends.
#pragma once

#include "backend/buffer.h"
#include "output/results.h"
#include "site/probes.h"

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
} Mapper;

// Of memory for a tile of open floor.
int64_t mapper_tile_bytes(const Scenario *scenario);
void mapper_create(Mapper *mapper, const Site *site, Backend *backend);
// With room for probes that the caller fills in. It takes `first_probe`.
void mapper_create_blank(Mapper *mapper, const Site *site, Backend *backend, int32_t *first_probe);
void mapper_free(Mapper *mapper);
// After a settled step, or before the first. Looks if that is due.
void mapper_look(Mapper *mapper, const Step *step);
// Collective. A share of the cells near which anyone came in a run of that many seconds, so that
// rank after rank they go by tile, row and column. Release them with free().
MapCell *mapper_cells(Mapper *mapper, double duration, size_t *count);
