// Frames are held back and written several at a time, in the order of time, which PedPy's speeds
// rely on. Within a frame the rows come rank after rank: sorting them would cost an all-to-all.
//
// A full disk inside HDF5 or MPI-IO can print, hang the other ranks or go unnoticed. So neither
// meets one: the empty file is made in memory, and rank 0 claims the space before each write.
#include "output/trajectory.h"

#include "base/memory.h"
#include "output/file.h"
#include "output/format.h"
#include "output/trajectory_layout.h"
#include "partition/comm.h"
#include "partition/parallel_file.h"

enum {
    MAX_HELD_FRAMES = 256,
    MAX_HELD_ROWS = 1 << 18, // over all ranks, unless one frame has more
    // Upper bounds on the chunk index: its share for each chunk, and its partly filled nodes.
    INDEX_BYTES_PER_CHUNK = 128,
    INDEX_SPARE_BYTES = 32768,
};

struct Trajectory {
    const Scenario *scenario;
    File disk; // for claiming space
    int64_t empty_bytes;
    hid_t file, dataset, row_type;
    int64_t written_rows;

    size_t row_bytes;
    LIST(char) held;
    int64_t held_counts[MAX_HELD_FRAMES]; // this rank's rows in each held frame
    int held_frames, frames_per_write;
};

static bool agree_on_hdf5(const Trajectory *trajectory, bool succeeded, Problem *problem) {
    if (!succeeded) {
        problem_failure(problem, "cannot write %s: HDF5 or MPI-IO failed", trajectory->disk.path);
    }
    return comm_agree(problem);
}

static void create_empty(Trajectory *trajectory, const char *directory, Problem *problem) {
    size_t bytes = 0;
    void *image = trajectory_empty_file(trajectory->scenario, &bytes);
    if (!image) {
        problem_failure(problem, "HDF5 cannot lay out " TRAJECTORY_FILE);
        return;
    }
    trajectory->empty_bytes = (int64_t)bytes;
    // Closing it makes the bytes visible to other nodes.
    if (file_create(&trajectory->disk, directory, TRAJECTORY_FILE, image, bytes, problem)) {
        file_close(&trajectory->disk, problem);
    }
    free(image);
}

static bool open_together(Trajectory *trajectory, const char *directory, Problem *problem) {
    file_join(&trajectory->disk, directory, TRAJECTORY_FILE, problem);
    if (!comm_agree(problem)) {
        return false;
    }
    trajectory->file = parallel_file_open_hdf5(trajectory->disk.path, trajectory->disk.descriptor);
    trajectory->dataset = H5Dopen2(trajectory->file, TRAJECTORY_DATASET, H5P_DEFAULT);
    return agree_on_hdf5(trajectory, trajectory->dataset >= 0, problem);
}

// From the whole crowd's size, so that the ranks agree on when to write without talking.
static int frames_per_write(const Scenario *scenario) {
    int frames = MAX_HELD_ROWS / (scenario->people > 0 ? scenario->people : 1);
    return frames < 1 ? 1 : frames > MAX_HELD_FRAMES ? MAX_HELD_FRAMES : frames;
}

Trajectory *trajectory_open(const Scenario *scenario, const char *directory, Problem *problem) {
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    Trajectory *trajectory = NEW(Trajectory, 1);
    trajectory->scenario = scenario;
    trajectory->file = trajectory->dataset = H5I_INVALID_HID;
    trajectory->row_type = trajectory_row_type(scenario);
    trajectory->row_bytes = trajectory_row_bytes(scenario);
    trajectory->frames_per_write = frames_per_write(scenario);
    LIST_RESERVE(trajectory->held, 1);
    if (comm_rank() == 0) {
        create_empty(trajectory, directory, problem);
    }
    if (!comm_agree(problem) || !open_together(trajectory, directory, problem)) {
        trajectory_close(trajectory, problem);
        return NULL;
    }
    return trajectory;
}

// HDF5 gives back what it did not use when it closes the file.
static bool claim_space(Trajectory *trajectory, int64_t rows, Problem *problem) {
    if (comm_rank() == 0) {
        int64_t chunks = (rows + TRAJECTORY_CHUNK_ROWS - 1) / TRAJECTORY_CHUNK_ROWS;
        int64_t per_chunk =
            TRAJECTORY_CHUNK_ROWS * (int64_t)trajectory->row_bytes + INDEX_BYTES_PER_CHUNK;
        file_reserve(&trajectory->disk,
                     trajectory->empty_bytes + chunks * per_chunk + INDEX_SPARE_BYTES, problem);
    }
    return comm_agree(problem);
}

// A rank without rows takes part with empty selections.
static bool write_rows(const Trajectory *trajectory, const int64_t *places) {
    hid_t in_file = H5Dget_space(trajectory->dataset);
    H5Sselect_none(in_file);
    for (int i = 0; i < trajectory->held_frames; i++) {
        hsize_t start = (hsize_t)places[i], count = (hsize_t)trajectory->held_counts[i];
        if (count > 0) {
            H5Sselect_hyperslab(in_file, H5S_SELECT_OR, &start, NULL, &count, NULL);
        }
    }
    hsize_t rows = trajectory->held.count / trajectory->row_bytes;
    hid_t in_memory = H5Screate_simple(1, &rows, NULL);
    if (rows == 0) {
        H5Sselect_none(in_memory);
    }
    hid_t transfer = H5Pcreate(H5P_DATASET_XFER);
    H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE);
    herr_t status = H5Dwrite(trajectory->dataset, trajectory->row_type, in_memory, in_file,
                             transfer, trajectory->held.items);
    H5Pclose(transfer);
    H5Sclose(in_memory);
    H5Sclose(in_file);
    return status >= 0;
}

static bool write_held(Trajectory *trajectory, Problem *problem) {
    int64_t places[MAX_HELD_FRAMES];
    int64_t rows = parallel_file_place(trajectory->written_rows, trajectory->held_counts,
                                       (size_t)trajectory->held_frames, places);
    hsize_t extent = (hsize_t)rows;
    bool written =
        rows == trajectory->written_rows ||
        (claim_space(trajectory, rows, problem) &&
         agree_on_hdf5(trajectory, H5Dset_extent(trajectory->dataset, &extent) >= 0, problem) &&
         agree_on_hdf5(trajectory, write_rows(trajectory, places), problem));
    trajectory->written_rows = rows;
    trajectory->held.count = 0;
    trajectory->held_frames = 0;
    return written;
}

bool trajectory_add_frame(Trajectory *trajectory, int64_t frame, const FrameRow *rows, size_t count,
                          Problem *problem) {
    if (frame > INT32_MAX) {
        return problem_failure(problem, "%s cannot hold more frames; lower output.fps",
                               trajectory->disk.path);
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
    bool closed = trajectory->dataset < 0 || H5Dclose(trajectory->dataset) >= 0;
    closed &= trajectory->file < 0 || H5Fclose(trajectory->file) >= 0;
    agree_on_hdf5(trajectory, closed, problem);
    file_close(&trajectory->disk, problem);
    H5Tclose(trajectory->row_type);
    free(trajectory->held.items);
    free(trajectory);
    return comm_agree(problem);
}
