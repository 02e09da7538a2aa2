#include "io/results/hdf5_skeleton.h"

enum { LAST_ROWS = 4096 };

typedef struct {
    Skeleton *skeleton;
    hid_t dataset;
    int64_t chunk_rows, chunk_bytes;
} Search;

typedef struct {
    int64_t number, offset; // negative if HDF5 fails
} Chunk;

static Chunk find_chunk(const Search *search, int64_t number) {
    hsize_t row = (hsize_t)number * (hsize_t)search->chunk_rows;
    hsize_t bytes = 0;
    haddr_t address = HADDR_UNDEF;
    unsigned filters = 0;
    bool found = H5Dget_chunk_info_by_coord(search->dataset, &row, &filters, &address, &bytes) >= 0;
    return (Chunk){number, found && address != HADDR_UNDEF ? (int64_t)address : -1};
}

// Chunks lie in order, with a node of their index now and then. HDF5 goes through all chunks to
// find one, so this bisects.
static bool find_gaps(const Search *search, Chunk first, Chunk last) {
    int64_t spare = last.offset - first.offset - (last.number - first.number) * search->chunk_bytes;
    if (first.offset < 0 || spare <= 0) {
        return first.offset >= 0 && spare == 0;
    }
    if (last.number == first.number + 1) {
        LIST_PUSH(search->skeleton->gaps, (FileSpan){last.offset - spare, spare});
        return true;
    }
    Chunk middle = find_chunk(search, (first.number + last.number) / 2);
    return find_gaps(search, first, middle) && find_gaps(search, middle, last);
}

// The last gap runs to the end of the file, which is known only later.
bool skeleton_find(Skeleton *skeleton, hid_t dataset, int64_t rows, int64_t chunk_rows,
                   int64_t row_bytes) {
    if (rows == 0) {
        LIST_PUSH(skeleton->gaps, (FileSpan){0, 0});
        return true;
    }
    Search search = {skeleton, dataset, chunk_rows, chunk_rows * row_bytes};
    Chunk first = find_chunk(&search, 0);
    Chunk last = find_chunk(&search, (rows - 1) / chunk_rows);
    LIST_PUSH(skeleton->gaps, (FileSpan){0, first.offset});
    bool found = find_gaps(&search, first, last);
    LIST_PUSH(skeleton->gaps, (FileSpan){last.offset + search.chunk_bytes, 0});
    int64_t filled = rows - last.number * chunk_rows;
    int64_t checked = filled < LAST_ROWS ? filled : LAST_ROWS;
    skeleton->last_rows =
        (FileSpan){last.offset + (filled - checked) * row_bytes, checked * row_bytes};
    return found;
}

static int64_t sum_last_rows(const Skeleton *skeleton, const File *file) {
    return file_checksum(file->descriptor, skeleton->last_rows.offset, skeleton->last_rows.bytes);
}

bool skeleton_read(Skeleton *skeleton, const File *file, Error *error) {
    FileSpan *last = skeleton->gaps.items + skeleton->gaps.count - 1;
    skeleton->file_bytes = file_size(file->descriptor);
    last->bytes = skeleton->file_bytes - last->offset;
    skeleton->checksum = sum_last_rows(skeleton, file);
    bool read = last->bytes >= 0 && skeleton->checksum >= 0;
    for (const FileSpan *gap = skeleton->gaps.items; gap <= last && read; gap++) {
        LIST_RESERVE(skeleton->bytes, skeleton->bytes.count + gap->bytes);
        read = file_read_at(file->descriptor, gap->offset,
                            skeleton->bytes.items + skeleton->bytes.count, gap->bytes);
        skeleton->bytes.count += gap->bytes;
    }
    return read || error_failure(error, "cannot read %s back", file->path);
}

bool skeleton_check(const Skeleton *skeleton, const File *file, Error *error) {
    return (file_size(file->descriptor) >= skeleton->file_bytes &&
            sum_last_rows(skeleton, file) == skeleton->checksum) ||
           file_refuse_changed(file, error);
}

bool skeleton_write_back(const Skeleton *skeleton, File *file, Error *error) {
    const char *bytes = skeleton->bytes.items;
    bool written = true;
    for (size_t g = 0; g < skeleton->gaps.count && written; g++) {
        FileSpan gap = skeleton->gaps.items[g];
        written = file_write_at(file, gap.offset, bytes, gap.bytes, error);
        bytes += gap.bytes;
    }
    return written && file_cut(file, skeleton->file_bytes, error) && file_sync(file, error);
}

void skeleton_archive(Skeleton *skeleton, Archive *archive) {
    ARCHIVE_LIST(archive, skeleton->gaps);
    ARCHIVE_LIST(archive, skeleton->bytes);
    ARCHIVE(archive, skeleton->file_bytes);
    ARCHIVE(archive, skeleton->last_rows);
    ARCHIVE(archive, skeleton->checksum);
    size_t total = 0;
    for (size_t g = 0; g < skeleton->gaps.count; g++) {
        total += (size_t)skeleton->gaps.items[g].bytes;
    }
    archive->is_malformed |= total != skeleton->bytes.count;
}

void skeleton_free(Skeleton *skeleton) {
    free(skeleton->gaps.items);
    free(skeleton->bytes.items);
}
