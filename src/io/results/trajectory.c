// The layout is that of the Pedestrian Dynamics Data Archive.
//
// Frames are held back and written several at a time. Each rank writes one range of ids, so that
// the rows go by frame and id whichever ranks the people were on.
#include "io/results/trajectory.h"

#include "core/base/memory.h"
#include "io/results/format.h"
#include "io/results/hdf5_table.h"
#include "models/models.h"
#include "partition/comm/comm.h"
#include "partition/comm/redistribute.h"

#include <assert.h>
#include <string.h>

#define ROWS_IN_MEMORY "rows of " TRAJECTORY_FILE

enum {
    // A chunk holds about a frame, since a checkpoint's cost grows with the square of their number.
    MIN_CHUNK_ROWS = 8192,
    MAX_CHUNK_ROWS = 1 << 25,
    MAX_HELD_FRAMES = 256,
    MAX_HELD_ROWS = 1 << 18, // over all ranks, unless one frame has more
    BLOCK_PLACES = 1 << 14,  // ids that a thread puts in order at a time
    ROWS_AHEAD = 24,         // held rows are in no order of ids, so each would miss the cache
};

typedef struct {
    int32_t id;
    uint16_t floor;
    uint16_t frame; // among those held
    float x, y, space_lost;
} HeldRow;

struct Trajectory {
    const Comm *comm;
    const Scenario *scenario;
    Output output;
    Hdf5Table *table;  // NULL without a directory
    int64_t kept_rows; // of all ranks, in memory; beyond the limit they are dropped
    size_t row_bytes;
    int32_t ids_a_rank; // as of the last write
    LIST(HeldRow) held;
    int32_t first_held_frame;
    int held_frames;
};

hid_t trajectory_row_type(size_t bytes) {
    hid_t type = H5Tcreate(H5T_COMPOUND, bytes);
    H5Tinsert(type, "id", offsetof(TrajectoryRow, id), H5T_NATIVE_INT32);
    H5Tinsert(type, "frame", offsetof(TrajectoryRow, frame), H5T_NATIVE_INT32);
    H5Tinsert(type, "x", offsetof(TrajectoryRow, x), H5T_NATIVE_DOUBLE);
    H5Tinsert(type, "y", offsetof(TrajectoryRow, y), H5T_NATIVE_DOUBLE);
    H5Tinsert(type, "z", offsetof(TrajectoryRow, z), H5T_NATIVE_FLOAT);
    H5Tinsert(type, "floor", offsetof(TrajectoryRow, floor), H5T_NATIVE_UINT16);
    if (bytes == sizeof(TrajectoryRow)) {
        H5Tinsert(type, "space_lost", offsetof(TrajectoryRow, space_lost), H5T_NATIVE_FLOAT);
    }
    return type;
}

static bool add_rate(hid_t file, hid_t dataset, const Scenario *scenario) {
    (void)file;
    return hdf5_set_number(dataset, "fps", scenario->fps);
}

// The number comes from the whole crowd's size, so that the ranks agree on when to write without a
// message.
static int frames_per_write(const Scenario *scenario) {
    int frames = MAX_HELD_ROWS / (scenario->people > 0 ? scenario_total_people(scenario) : 1);
    return frames < 1 ? 1 : frames > MAX_HELD_FRAMES ? MAX_HELD_FRAMES : frames;
}

static Hdf5Layout layout_of(const Scenario *scenario, size_t row_bytes) {
    hsize_t chunk_rows = (hsize_t)fmin(fmax(scenario->people, MIN_CHUNK_ROWS), MAX_CHUNK_ROWS);
    return (Hdf5Layout){TRAJECTORY_FILE, TRAJECTORY_DATASET, trajectory_row_type(row_bytes),
                        chunk_rows, add_rate};
}

Trajectory *trajectory_open(const Comm *comm, const Scenario *scenario, Output output,
                            Archive *saved, Error *error) {
    size_t row_bytes =
        models_reporting_space(scenario) != NO_MODEL ? sizeof(TrajectoryRow) : SHORT_ROW_BYTES;
    Hdf5Table *table = NULL;
    if (output.directory) {
        Hdf5Layout layout = layout_of(scenario, row_bytes);
        table = saved ? hdf5_table_restore(comm, layout, output.directory, saved, error)
                      : hdf5_table_open(comm, layout, scenario, output.directory, error);
        if (!table) {
            return NULL;
        }
    }
    Trajectory *trajectory = NEW(Trajectory, 1);
    *trajectory = (Trajectory){.comm = comm,
                               .scenario = scenario,
                               .output = output,
                               .table = table,
                               .row_bytes = row_bytes};
    if (saved && !table) {
        ARCHIVE(saved, trajectory->kept_rows);
    }
    LIST_RESERVE(trajectory->held, 1);
    return trajectory;
}

bool trajectory_is_dropped(const Trajectory *trajectory) {
    return !trajectory->table && (size_t)trajectory->kept_rows * trajectory->row_bytes >
                                     trajectory->output.trajectory_limit;
}

static int writer_of(const void *row, const void *trajectory) {
    return (((const HeldRow *)row)->id - 1) / ((const Trajectory *)trajectory)->ids_a_rank;
}

static void collect_own_ids(Trajectory *trajectory) {
    HeldRow *rows = trajectory->held.items;
    trajectory->held.items =
        redistribute_by(trajectory->comm, rows, sizeof *rows, trajectory->held.count, writer_of,
                        trajectory, &trajectory->held.count);
    trajectory->held.capacity = trajectory->held.count;
    free(rows);
}

// Returns each held row's number from 1, or 0, by held frame and own id. Release the array with
// free().
static int32_t *index_held(const Trajectory *trajectory) {
    int64_t ids = trajectory->ids_a_rank;
    int32_t *index = NEW(int32_t, ids * trajectory->held_frames);
    int64_t first_id = 1 + ids * comm_rank(trajectory->comm);
#pragma omp parallel for if (trajectory->held.count > BLOCK_PLACES)
    for (size_t r = 0; r < trajectory->held.count; r++) {
        const HeldRow *row = trajectory->held.items + r;
        index[row->frame * ids + row->id - first_id] = (int32_t)r + 1;
    }
    return index;
}

static TrajectoryRow row_of(const Trajectory *trajectory, const HeldRow *held) {
    const Scenario *scenario = trajectory->scenario;
    return (TrajectoryRow){
        .id = held->id,
        .frame = trajectory->first_held_frame + held->frame,
        .x = scenario->origin.x + held->x,
        .y = scenario->origin.y + held->y,
        .z = (float)elevation_at(scenario->floors + held->floor, (Point){held->x, held->y}),
        .floor = held->floor,
        .space_lost = held->space_lost,
    };
}

static int64_t count_present(const int32_t *index, int64_t places) {
    int64_t count = 0;
    for (int64_t i = 0; i < places; i++) {
        count += index[i] > 0;
    }
    return count;
}

static void copy_present(const Trajectory *trajectory, const int32_t *index, int64_t places,
                         char *next) {
    for (int64_t i = 0; i < places; i++) {
        if (i + ROWS_AHEAD < places && index[i + ROWS_AHEAD] > 0) {
            __builtin_prefetch(trajectory->held.items + index[i + ROWS_AHEAD] - 1);
        }
        if (index[i] > 0) {
            TrajectoryRow row = row_of(trajectory, trajectory->held.items + index[i] - 1);
            if (trajectory->row_bytes == sizeof row) { // a constant size is copied without a call
                memcpy(next, &row, sizeof row);
            } else {
                memcpy(next, &row, SHORT_ROW_BYTES);
            }
            next += trajectory->row_bytes;
        }
    }
}

// Returns the rows in order, and counts them by frame. Release them with free(). The threads share
// the work, because beside a GPU it takes longer than the steps between two frames.
static char *rows_in_order(const Trajectory *trajectory, int64_t *counts) {
    int32_t *index = index_held(trajectory);
    int64_t ids = trajectory->ids_a_rank;
    for (int frame = 0; frame < trajectory->held_frames; frame++) {
        counts[frame] = count_present(index + frame * ids, ids);
    }
    int64_t places = ids * trajectory->held_frames;
    int64_t blocks = (places - 1) / BLOCK_PLACES + 1;
    int64_t *starts = NEW(int64_t, blocks);
    for (int64_t b = 1; b < blocks; b++) {
        starts[b] = starts[b - 1] + count_present(index + (b - 1) * BLOCK_PLACES, BLOCK_PLACES);
    }
    char *rows = memory_resize(NULL, trajectory->held.count + 1, trajectory->row_bytes);
#pragma omp parallel for if (blocks > 1)
    for (int64_t b = 0; b < blocks; b++) {
        int64_t first = b * BLOCK_PLACES;
        copy_present(trajectory, index + first, b + 1 < blocks ? BLOCK_PLACES : places - first,
                     rows + starts[b] * trajectory->row_bytes);
    }
    free(starts);
    free(index);
    return rows;
}

// Until the trajectory is closed, the memory has only its rows.
static void keep_in_memory(Trajectory *trajectory, const char *rows) {
    int64_t count = (int64_t)trajectory->held.count;
    comm_broadcast(trajectory->comm, &count, sizeof count);
    trajectory->kept_rows += count;
    if (trajectory_is_dropped(trajectory)) {
        free(memory_file_take(trajectory->output.memory, ROWS_IN_MEMORY).items);
    } else if (comm_rank(trajectory->comm) == 0) {
        text_add_bytes(memory_file(trajectory->output.memory, ROWS_IN_MEMORY), rows,
                       count * trajectory->row_bytes);
    }
}

static bool write_held(Trajectory *trajectory, Error *error) {
    if (trajectory->held_frames == 0) {
        return true;
    }
    int writers = trajectory->table ? comm_size(trajectory->comm) : 1;
    trajectory->ids_a_rank = (scenario_total_people(trajectory->scenario) - 1) / writers + 1;
    if (comm_size(trajectory->comm) > 1) {
        collect_own_ids(trajectory);
    }
    int64_t counts[MAX_HELD_FRAMES] = {0};
    char *rows = rows_in_order(trajectory, counts);
    if (!trajectory->table) {
        keep_in_memory(trajectory, rows);
    }
    bool written = !trajectory->table || hdf5_table_append(trajectory->table, rows, counts,
                                                           trajectory->held_frames, error);
    free(rows);
    trajectory->held.count = 0;
    trajectory->held_frames = 0;
    return written;
}

bool trajectory_add_frame(Trajectory *trajectory, int64_t frame, const FrameRow *rows, size_t count,
                          Error *error) {
    assert(trajectory->held_frames < MAX_HELD_FRAMES);
    if (frame > INT32_MAX) {
        return error_failure(error, TRAJECTORY_FILE " cannot hold more frames; lower output.fps");
    }
    uint16_t number = (uint16_t)trajectory->held_frames++;
    trajectory->first_held_frame = (int32_t)frame - number;
    LIST_RESERVE(trajectory->held, trajectory->held.count + count);
    for (const FrameRow *row = rows; row < rows + count; row++) {
        trajectory->held.items[trajectory->held.count++] =
            (HeldRow){row->id, (uint16_t)row->floor, number, row->x, row->y, row->space_lost};
    }
    return trajectory->held_frames < frames_per_write(trajectory->scenario) ||
           write_held(trajectory, error);
}

bool trajectory_save(Trajectory *trajectory, Archive *archive, Error *error) {
    if (!write_held(trajectory, error)) {
        return false;
    }
    if (!trajectory->table) {
        ARCHIVE(archive, trajectory->kept_rows);
    }
    return !trajectory->table || hdf5_table_save(trajectory->table, archive, error);
}

bool trajectory_finish(Trajectory *trajectory, Error *error) {
    MemoryFiles *files = trajectory->output.memory;
    if (write_held(trajectory, error) && !trajectory->table && !trajectory_is_dropped(trajectory) &&
        comm_rank(trajectory->comm) == 0) {
        TextBuffer rows = memory_file_take(files, ROWS_IN_MEMORY);
        Hdf5Layout layout = layout_of(trajectory->scenario, trajectory->row_bytes);
        hdf5_image(&layout, trajectory->scenario, rows.items, (size_t)trajectory->kept_rows,
                   memory_file(files, TRAJECTORY_FILE), error);
        H5Tclose(layout.row_type);
        free(rows.items);
    }
    return comm_agree(trajectory->comm, error);
}

bool trajectory_close(Trajectory *trajectory, Error *error) {
    if (!trajectory) {
        return true;
    }
    if (trajectory->table) {
        write_held(trajectory, error);
    }
    bool closed = hdf5_table_close(trajectory->table, error);
    free(trajectory->held.items);
    free(trajectory);
    return closed;
}
