// A counting sort by bin. Atomics fill a bin in any order, and then each person finds their place
// among its few members by id. That is two passes, where a radix sort of bin and id takes seven.
#include "cuda/gpu.cuh"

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

__global__ void move_column(const uint32_t *from, uint32_t *to, const int32_t *place,
                            int32_t count) {
    int64_t i = item_number();
    if (i < count && place[i] >= 0) {
        to[place[i]] = from[i];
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

void gpu_sort(Backend *backend, Crowd *crowd) {
    int32_t count = crowd->count.all;
    int32_t bins = crowd->tiles.all * TILE_BINS;
    auto scratch = [crowd](int column) {
        return reinterpret_cast<int32_t *>(crowd->scratch.column[column]);
    };
    Sorting sorting = {crowd->people, count, crowd->bin_start, scratch(1), scratch(2), scratch(3)};

    backend->calls->clear(backend, crowd->bin_start, (bins + 1UL) * sizeof(int32_t));
    launch_over(backend, count, count_bins, sorting, crowd->tile_size);
    counts_to_starts(backend, crowd->bin_start, bins + 1);
    launch_over(backend, count, fill_bins, sorting);
    launch_over(backend, count, rank_by_id, sorting);
    // Each column moves into the memory that the one before it has left.
    for (int f = 0; f < crowd->fields.count; f++) {
        uint32_t *&column = crowd->people.column[crowd->fields.number[f]];
        launch_over(backend, count, move_column, column, crowd->scratch.column[0], sorting.place,
                    count);
        std::swap(column, crowd->scratch.column[0]);
    }
    launch_over(backend, count, pack_all_neighbour_data, crowd->people, crowd->neighbour_data,
                crowd->bin_start, bins);
}
