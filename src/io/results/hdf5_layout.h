// What the HDF5 files have in common: versions, the floors, and one table that grows.
#pragma once

#include <hdf5.h>

#include "core/base/text_buffer.h"
#include "scenario/scenario.h"

typedef struct {
    const char *file, *dataset;
    hid_t row_type;
    hsize_t chunk_rows;
    // Adds what only this file has.
    bool (*add_extras)(hid_t file, hid_t dataset, const Scenario *scenario);
} Hdf5Layout;

bool hdf5_set_number(hid_t object, const char *name, double value);
// Returns a string type of variable length, because h5py gives any other string as bytes, which
// PedPy refuses. Release it with H5Tclose().
hid_t hdf5_text_type(void);
// Returns properties of that class for an object without time stamps, so that equal runs give equal
// files. Release them with H5Pclose().
hid_t hdf5_timeless(hid_t kind);
// Makes the bytes of a whole file, whose table has those rows.
bool hdf5_image(const Hdf5Layout *layout, const Scenario *scenario, const void *rows, size_t count,
                TextBuffer *image, Error *error);
