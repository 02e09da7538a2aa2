// maps.h5: the maps' cells, and the floors and named places on which to draw them.
#pragma once

#include <hdf5.h>

#include "io/results/results.h"
#include "partition/comm/comm.h"

// A row is the same in memory and on disk. Its fields are those of `MapCell`.
typedef struct __attribute__((packed)) {
    double x, y; // in the user's coordinates
    float area, peak_density, congested_time, peak_pressure, clear_time;
    uint16_t floor;
} MapRow;

// An exit, a door, a measuring line, or a link on one of its floors.
typedef struct {
    const char *kind, *name, *wkt_geometry;
    int32_t floor;
} PlaceRow;

MapRow map_row(const Scenario *scenario, const MapCell *cell);
// Release both with H5Tclose().
hid_t map_row_type(void);
hid_t place_row_type(void);

// Collective. The cells are written rank after rank.
bool maps_write(const Comm *comm, const Scenario *scenario, Output output, const MapCell *cells,
                size_t count, Error *error);
