// A full disk inside HDF5 or MPI-IO can print, hang the other ranks or go unnoticed. So neither
// meets one: the empty file is made in memory, and rank 0 claims the space before each write.
#include "io/results/hdf5_table.h"

#include "core/base/memory.h"
#include "io/results/hdf5_skeleton.h"
#include "partition/comm/comm.h"
#include "partition/comm/parallel_file.h"

// Upper bounds on the chunk index: its share for each chunk, and its partly filled nodes.
enum { INDEX_BYTES_PER_CHUNK = 128, INDEX_SPARE_BYTES = 32768 };

struct Hdf5Table {
    const Comm *comm;
    Hdf5Layout layout;
    File disk; // for claiming space
    int64_t empty_bytes;
    hid_t file, dataset;
    int64_t written_rows;
};

static bool agree_on_hdf5(const Hdf5Table *table, bool succeeded, Error *error) {
    if (!succeeded) {
        error_failure(error, "cannot write %s: HDF5 or MPI-IO failed", table->disk.path);
    }
    return comm_agree(table->comm, error);
}

static void create_empty(Hdf5Table *table, const Scenario *scenario, const char *directory,
                         Error *error) {
    TextBuffer image = {0};
    // Closing it makes the bytes visible to other nodes.
    if (hdf5_image(&table->layout, scenario, NULL, 0, &image, error) &&
        file_create(&table->disk, directory, table->layout.file, image.items, image.count, error)) {
        file_close(&table->disk, error);
    }
    table->empty_bytes = (int64_t)image.count;
    free(image.items);
}

static bool open_together(Hdf5Table *table, Error *error) {
    table->file = parallel_file_open_hdf5(table->comm, table->disk.path, table->disk.descriptor);
    table->dataset = H5Dopen2(table->file, table->layout.dataset, H5P_DEFAULT);
    return agree_on_hdf5(table, table->dataset >= 0, error);
}

static bool close_together(Hdf5Table *table, Error *error) {
    bool closed = table->dataset < 0 || H5Dclose(table->dataset) >= 0;
    closed &= table->file < 0 || H5Fclose(table->file) >= 0;
    if (table->file >= 0 && comm_size(table->comm) == 1) {
        // Without MPI-IO, HDF5 gives back claimed space only if it was there at the opening.
        closed &= H5Fclose(parallel_file_open_hdf5(table->comm, table->disk.path, -1)) >= 0;
    }
    table->file = table->dataset = H5I_INVALID_HID;
    return agree_on_hdf5(table, closed, error);
}

static Hdf5Table *new_table(const Comm *comm, Hdf5Layout layout) {
    Hdf5Table *table = NEW(Hdf5Table, 1);
    *table = (Hdf5Table){
        .comm = comm, .layout = layout, .file = H5I_INVALID_HID, .dataset = H5I_INVALID_HID};
    return table;
}

// Opens the file on all ranks, once rank 0 has made it ready. Releases the table on an error.
static Hdf5Table *join(Hdf5Table *table, const char *directory, Error *error) {
    if (comm_agree(table->comm, error) &&
        file_join(&table->disk, directory, table->layout.file, error)) {
        table->disk.end = file_size(table->disk.descriptor);
    }
    if (!comm_agree(table->comm, error) || !open_together(table, error)) {
        hdf5_table_close(table, error);
        return NULL;
    }
    return table;
}

Hdf5Table *hdf5_table_open(const Comm *comm, Hdf5Layout layout, const Scenario *scenario,
                           const char *directory, Error *error) {
    Hdf5Table *table = new_table(comm, layout);
    if (comm_rank(comm) == 0) {
        create_empty(table, scenario, directory, error);
    }
    return join(table, directory, error);
}

static void archive_table(Hdf5Table *table, Skeleton *skeleton, Archive *archive) {
    ARCHIVE(archive, table->written_rows);
    ARCHIVE(archive, table->empty_bytes);
    ARCHIVE(archive, table->layout.chunk_rows);
    skeleton_archive(skeleton, archive);
}

// Only a closed file is sure to be whole.
bool hdf5_table_save(Hdf5Table *table, Archive *archive, Error *error) {
    const Comm *comm = table->comm;
    Skeleton skeleton = {0};
    bool found =
        comm_rank(comm) > 0 || skeleton_find(&skeleton, table->dataset, table->written_rows,
                                             (int64_t)table->layout.chunk_rows,
                                             (int64_t)H5Tget_size(table->layout.row_type));
    if (agree_on_hdf5(table, found, error) && close_together(table, error)) {
        file_sync(&table->disk, error);
    }
    if (comm_agree(comm, error) && comm_rank(comm) == 0 &&
        skeleton_read(&skeleton, &table->disk, error)) {
        table->disk.end = skeleton.file_bytes;
        archive_table(table, &skeleton, archive);
    }
    skeleton_free(&skeleton);
    return comm_agree(comm, error) && open_together(table, error);
}

bool hdf5_table_check(const char *directory, const char *name, Archive *archive, Error *error) {
    Hdf5Table table = {0};
    Skeleton skeleton = {0};
    archive_table(&table, &skeleton, archive);
    bool fits = file_reopen(&table.disk, directory, name, error) &&
                skeleton_check(&skeleton, &table.disk, error);
    file_close(&table.disk, error);
    skeleton_free(&skeleton);
    return fits;
}

Hdf5Table *hdf5_table_restore(const Comm *comm, Hdf5Layout layout, const char *directory,
                              Archive *archive, Error *error) {
    Hdf5Table *table = new_table(comm, layout);
    Skeleton skeleton = {0};
    archive_table(table, &skeleton, archive);
    if (comm_rank(comm) == 0 && file_reopen(&table->disk, directory, layout.file, error)) {
        skeleton_write_back(&skeleton, &table->disk, error);
        file_close(&table->disk, error);
    }
    skeleton_free(&skeleton);
    return join(table, directory, error);
}

// HDF5 gives back what it did not use when it closes the file.
static bool claim_space(Hdf5Table *table, int64_t rows, Error *error) {
    if (comm_rank(table->comm) == 0) {
        int64_t chunk_rows = (int64_t)table->layout.chunk_rows;
        int64_t chunks = (rows + chunk_rows - 1) / chunk_rows;
        int64_t per_chunk =
            chunk_rows * (int64_t)H5Tget_size(table->layout.row_type) + INDEX_BYTES_PER_CHUNK;
        file_reserve(&table->disk, table->empty_bytes + chunks * per_chunk + INDEX_SPARE_BYTES,
                     error);
    }
    return comm_agree(table->comm, error);
}

// A rank without rows takes part with empty selections.
static bool write_rows(const Hdf5Table *table, const void *rows, const int64_t *counts,
                       const int64_t *places, int sections) {
    hid_t in_file = H5Dget_space(table->dataset);
    H5Sselect_none(in_file);
    hsize_t total = 0;
    for (int i = 0; i < sections; i++) {
        hsize_t start = (hsize_t)places[i], count = (hsize_t)counts[i];
        if (count > 0) {
            H5Sselect_hyperslab(in_file, H5S_SELECT_OR, &start, NULL, &count, NULL);
        }
        total += count;
    }
    hid_t in_memory = H5Screate_simple(1, &total, NULL);
    if (total == 0) {
        H5Sselect_none(in_memory);
    }
    hid_t transfer = H5Pcreate(H5P_DATASET_XFER);
    if (comm_size(table->comm) > 1) {
        H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE);
    }
    herr_t status =
        H5Dwrite(table->dataset, table->layout.row_type, in_memory, in_file, transfer, rows);
    H5Pclose(transfer);
    H5Sclose(in_memory);
    H5Sclose(in_file);
    return status >= 0;
}

bool hdf5_table_append(Hdf5Table *table, const void *rows, const int64_t *counts, int sections,
                       Error *error) {
    int64_t *places = NEW(int64_t, sections);
    int64_t end =
        parallel_file_place(table->comm, table->written_rows, counts, (size_t)sections, places);
    hsize_t extent = (hsize_t)end;
    bool written = end == table->written_rows ||
                   (claim_space(table, end, error) &&
                    agree_on_hdf5(table, H5Dset_extent(table->dataset, &extent) >= 0, error) &&
                    agree_on_hdf5(table, write_rows(table, rows, counts, places, sections), error));
    table->written_rows = end;
    free(places);
    return written;
}

bool hdf5_table_close(Hdf5Table *table, Error *error) {
    if (!table) {
        return true;
    }
    close_together(table, error);
    file_close(&table->disk, error);
    H5Tclose(table->layout.row_type);
    const Comm *comm = table->comm;
    free(table);
    return comm_agree(comm, error);
}
