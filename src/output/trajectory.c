// The layout is that of the Pedestrian Dynamics Data Archive.
//
// Frames are held back and written several at a time, in the order of time, which PedPy's speeds
// rely on. Within a frame the rows come rank after rank: sorting them would cost an all-to-all.
#include "output/trajectory.h"

#include "base/memory.h"
#include "output/format.h"
#include "output/hdf5_table.h"

enum {
    CHUNK_ROWS = 8192,
    MAX_HELD_FRAMES = 256,
    MAX_HELD_ROWS = 1 << 18, // over all ranks, unless one frame has more
};

struct Trajectory {
    const Scenario *scenario;
    Hdf5Table *table;
    size_t row_bytes;
    LIST(char) held;
    int64_t held_counts[MAX_HELD_FRAMES]; // this rank's rows in each held frame
    int held_frames, frames_per_write;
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

// From the whole crowd's size, so that the ranks agree on when to write without talking.
static int frames_per_write(const Scenario *scenario) {
    int frames = MAX_HELD_ROWS / (scenario->people > 0 ? scenario->people : 1);
    return frames < 1 ? 1 : frames > MAX_HELD_FRAMES ? MAX_HELD_FRAMES : frames;
}

Trajectory *trajectory_open(const Scenario *scenario, const char *directory, Problem *problem) {
    size_t row_bytes = scenario_uses_model(scenario, MODEL_PERSONAL_SPACE) ? sizeof(TrajectoryRow)
                                                                           : SHORT_ROW_BYTES;
    Hdf5Layout layout = {TRAJECTORY_FILE, TRAJECTORY_DATASET, trajectory_row_type(row_bytes),
                         CHUNK_ROWS, add_rate};
    Hdf5Table *table = hdf5_table_open(layout, scenario, directory, problem);
    if (!table) {
        return NULL;
    }
    Trajectory *trajectory = NEW(Trajectory, 1);
    trajectory->scenario = scenario;
    trajectory->table = table;
    trajectory->row_bytes = row_bytes;
    trajectory->frames_per_write = frames_per_write(scenario);
    LIST_RESERVE(trajectory->held, 1);
    return trajectory;
}

static bool write_held(Trajectory *trajectory, Problem *problem) {
    bool written = hdf5_table_append(trajectory->table, trajectory->held.items,
                                     trajectory->held_counts, trajectory->held_frames, problem);
    trajectory->held.count = 0;
    trajectory->held_frames = 0;
    return written;
}

bool trajectory_add_frame(Trajectory *trajectory, int64_t frame, const FrameRow *rows, size_t count,
                          Problem *problem) {
    if (frame > INT32_MAX) {
        return problem_failure(problem,
                               TRAJECTORY_FILE " cannot hold more frames; lower output.fps");
    }
    const Scenario *scenario = trajectory->scenario;
    // Where rows are cut short, each is written over the end of the one before.
    LIST_RESERVE(trajectory->held, trajectory->held.count + (count + 1) * sizeof(TrajectoryRow));
    char *held = trajectory->held.items + trajectory->held.count;
    for (size_t i = 0; i < count; i++) {
        const Floor *floor = scenario->floors + rows[i].floor;
        *(TrajectoryRow *)(held + i * trajectory->row_bytes) = (TrajectoryRow){
            .id = rows[i].id,
            .frame = (int32_t)frame,
            .x = scenario->origin.x + rows[i].x,
            .y = scenario->origin.y + rows[i].y,
            .z = (float)elevation_at(floor, (Point){rows[i].x, rows[i].y}),
            .floor = (uint16_t)rows[i].floor,
            .space_lost = rows[i].space_lost,
        };
    }
    trajectory->held.count += count * trajectory->row_bytes;
    trajectory->held_counts[trajectory->held_frames++] = (int64_t)count;
    return trajectory->held_frames < trajectory->frames_per_write ||
           write_held(trajectory, problem);
}

bool trajectory_close(Trajectory *trajectory, Problem *problem) {
    if (!trajectory) {
        return true;
    }
    if (trajectory->held_frames > 0) {
        write_held(trajectory, problem);
    }
    bool closed = hdf5_table_close(trajectory->table, problem);
    free(trajectory->held.items);
    free(trajectory);
    return closed;
}
