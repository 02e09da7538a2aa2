// A counting sort by bin. Atomics fill a bin in any order, and then each person finds their place
// among its few members by id. That is two passes, where a radix sort of bin and id takes seven.
#include "cuda/gpu.cuh"

#include <algorithm>
#include <cub/device/device_scan.cuh>
#include <utility>

#include "core/agents/bins.h"
#include "core/agents/person.h"

struct Sorting {
    People people;
    int32_t count;
    int32_t *bin_start;
    int32_t *bin;     // each person's; negative for one who is dropped
    int32_t *place;   // each person's: at first within the bin, in the end among all
    int32_t *members; // the ids in each bin
};

__global__ void count_bins(Sorting sorting, float tile_size) {
    int64_t i = item_number();
    if (i < sorting.count) {
        const People &people = sorting.people;
        int32_t bin = bin_of(tile_size, people.tile[i], vec(people.x[i], people.y[i]));
        sorting.bin[i] = bin;
        sorting.place[i] = bin < 0 ? -1 : atomicAdd(sorting.bin_start + bin, 1);
    }
}

__global__ void fill_bins(Sorting sorting) {
    int64_t i = item_number();
    if (i < sorting.count && sorting.bin[i] >= 0) {
        sorting.members[sorting.bin_start[sorting.bin[i]] + sorting.place[i]] =
            sorting.people.id[i];
    }
}

__global__ void rank_by_id(Sorting sorting) {
    int64_t i = item_number();
    if (i < sorting.count && sorting.bin[i] >= 0) {
        const int32_t *start = sorting.bin_start + sorting.bin[i];
        int32_t place = start[0];
        for (int32_t member = start[0]; member < start[1]; member++) {
            place += sorting.members[member] < sorting.people.id[i];
        }
        sorting.place[i] = place;
    }
}

// The last scratch column holds the places.
constexpr int MOVED_AT_ONCE = SCRATCH_COLUMNS - 1;

struct ColumnMoves {
    const uint32_t *from[MOVED_AT_ONCE];
    uint32_t *to[MOVED_AT_ONCE];
    int count;
};

// All loads come before the first store, so that they are in flight together.
__global__ void move_columns(ColumnMoves moves, const int32_t *places, int32_t count) {
    int64_t i = item_number();
    int32_t place = i < count ? places[i] : -1;
    if (place < 0) {
        return;
    }
    uint32_t values[MOVED_AT_ONCE];
    for (int c = 0; c < MOVED_AT_ONCE; c++) {
        values[c] = c < moves.count ? moves.from[c][i] : 0;
    }
    for (int c = 0; c < MOVED_AT_ONCE; c++) {
        if (c < moves.count) {
            moves.to[c][place] = values[c];
        }
    }
}

// The host has yet to learn how many are left, so the kernel reads that itself.
__global__ void pack_all_neighbour_data(People people, Quad *neighbour_data,
                                        const int32_t *bin_start, int32_t bins) {
    if (item_number() < bin_start[bins]) {
        pack_neighbour_data(&people, neighbour_data, static_cast<int32_t>(item_number()));
    }
}

// The scan is in place, which CUB allows. A call without scratch space only says how much it needs.
static void counts_to_starts(Backend *backend, int32_t *counts, int32_t size) {
    Gpu &gpu = gpu_of(backend);
    size_t bytes = 0;
    (void)GPU_CALL(backend,
                   cub::DeviceScan::ExclusiveSum(nullptr, bytes, counts, counts, size, gpu.stream));
    if (!gpu.scan_space || bytes > gpu.scan_bytes) {
        gpu.scan_space = backend_resize(backend, gpu.scan_space, bytes, 0);
        gpu.scan_bytes = bytes;
    }
    (void)GPU_CALL(backend, cub::DeviceScan::ExclusiveSum(gpu.scan_space, bytes, counts, counts,
                                                          size, gpu.stream));
}

// The columns move into the scratch, and the memory that they leave becomes the scratch.
static void move_people(Backend *backend, Crowd *crowd, const int32_t *places) {
    for (int first = 0; first < crowd->fields.count; first += MOVED_AT_ONCE) {
        ColumnMoves moves = {};
        moves.count = std::min(crowd->fields.count - first, MOVED_AT_ONCE);
        for (int c = 0; c < moves.count; c++) {
            uint32_t *&column = crowd->people.column[crowd->fields.number[first + c]];
            moves.from[c] = column;
            moves.to[c] = crowd->scratch.column[c];
            std::swap(column, crowd->scratch.column[c]);
        }
        launch_over(backend, crowd->count.all, move_columns, moves, places, crowd->count.all);
    }
}

void gpu_sort(Backend *backend, Crowd *crowd) {
    int32_t count = crowd->count.all;
    int32_t bins = crowd->tiles.all * TILE_BINS;
    auto scratch = [crowd](int column) {
        return reinterpret_cast<int32_t *>(crowd->scratch.column[column]);
    };
    Sorting sorting = {crowd->people, count, crowd->bin_start, scratch(0), scratch(MOVED_AT_ONCE), scratch(1)};

    backend->calls->clear(backend, crowd->bin_start, (bins + 1UL) * sizeof(int32_t));
    launch_over(backend, count, count_bins, sorting, crowd->tile_size);
    counts_to_starts(backend, crowd->bin_start, bins + 1);
    launch_over(backend, count, fill_bins, sorting);
    launch_over(backend, count, rank_by_id, sorting);
    move_people(backend, crowd, sorting.place);
    launch_over(backend, count, pack_all_neighbour_data, crowd->people, crowd->neighbour_data,
                crowd->bin_start, bins);
}
