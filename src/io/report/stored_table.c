#include "io/report/stored_table.h"

#include <stdlib.h>

#include "io/results/file.h"
#include "io/results/hdf5_layout.h"

bool stored_check(const StoredTable *table, bool sound) {
    if (!sound) {
        error_input(table->error, (SourceLine){table->path, 0},
                    "is damaged, or not as Throng wrote it; move it away for a report without it");
    }
    return table->error->status == STATUS_OK;
}

StoredTable stored_open(const char *directory, const char *file, const char *dataset,
                        hid_t row_type, Error *error) {
    StoredTable table = {.path = file_path(directory, file), .row_type = row_type, .error = error};
    // A cluster's file system may have no locks.
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_file_locking(access, false, true);
    table.file = H5Fopen(table.path, H5F_ACC_RDONLY, access);
    H5Pclose(access);
    table.dataset = H5Dopen2(table.file, dataset, H5P_DEFAULT);
    hid_t space = H5Dget_space(table.dataset);
    if (stored_check(&table, H5Sget_simple_extent_ndims(space) == 1)) {
        table.rows = H5Sget_simple_extent_npoints(space);
    }
    H5Sclose(space);
    return table;
}

void stored_close(StoredTable *table) {
    H5Tclose(table->row_type);
    H5Dclose(table->dataset);
    H5Fclose(table->file);
    free(table->path);
}

int64_t stored_read(const StoredTable *table, int64_t first, int64_t most, void *rows) {
    if (first >= table->rows || !stored_check(table, true)) {
        return 0;
    }
    hsize_t start = (hsize_t)first;
    hsize_t count = (hsize_t)(table->rows - first < most ? table->rows - first : most);
    hid_t in_file = H5Dget_space(table->dataset);
    hid_t in_memory = H5Screate_simple(1, &count, NULL);
    H5Sselect_hyperslab(in_file, H5S_SELECT_SET, &start, NULL, &count, NULL);
    herr_t status = H5Dread(table->dataset, table->row_type, in_memory, in_file, H5P_DEFAULT, rows);
    H5Sclose(in_memory);
    H5Sclose(in_file);
    return stored_check(table, status >= 0) ? (int64_t)count : 0;
}

static void read_attribute(const StoredTable *table, const char *object, const char *name,
                           hid_t type, void *value) {
    hid_t attribute = H5Aopen_by_name(table->file, object, name, H5P_DEFAULT, H5P_DEFAULT);
    hid_t space = H5Aget_space(attribute);
    stored_check(table,
                 H5Sget_simple_extent_npoints(space) == 1 && H5Aread(attribute, type, value) >= 0);
    H5Sclose(space);
    H5Aclose(attribute);
}

double stored_number(const StoredTable *table, const char *object, const char *name) {
    double value = 0;
    read_attribute(table, object, name, H5T_NATIVE_DOUBLE, &value);
    return value;
}

char *stored_text(const StoredTable *table, const char *object, const char *name) {
    char *text = NULL;
    hid_t type = hdf5_text_type();
    read_attribute(table, object, name, type, (void *)&text);
    H5Tclose(type);
    return text;
}
