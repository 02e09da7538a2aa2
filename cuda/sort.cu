// A counting sort by bin. Atomics fill a bin in any order, and then each person finds their place
// among its few members by id. That is two passes, where a radix sort of bin and id takes seven.
#include "cuda/gpu.cuh"

#include <cub/device/device_scan.cuh>
#include <utility>

#include "core/agents/bins.h"
#include "core/agents/person.h"

// The places take two scratch columns, and the people's columns move into the others.
constexpr int MOVED_WITH_RANKING = SCRATCH_COLUMNS - 2;
constexpr int MOVED_LATER = SCRATCH_COLUMNS - 1;

struct Sorting {
    People people;
    int32_t count;
    float tile_size; // m
    int32_t *bin_start;
    int32_t *place;   // each person's: at first within the bin, in the end among all; or -1
    int32_t *members; // the ids in each bin
};

template <int MOST> struct ColumnMoves {
    const uint32_t *from[MOST];
    uint32_t *to[MOST];
    int count;
};

// It is negative for someone who is dropped.
static __device__ __forceinline__ int32_t bin_of_person(const Sorting &sorting, int64_t i) {
    const People &people = sorting.people;
    return bin_of(sorting.tile_size, people.tile[i], vec(people.x[i], people.y[i]));
}

__global__ void count_bins(Sorting sorting) {
    int64_t i = item_number();
    if (i < sorting.count) {
        int32_t bin = bin_of_person(sorting, i);
        sorting.place[i] = bin < 0 ? -1 : atomicAdd(sorting.bin_start + bin, 1);
    }
}

__global__ void fill_bins(Sorting sorting) {
    int64_t i = item_number();
    int32_t bin = i < sorting.count ? bin_of_person(sorting, i) : -1;
    if (bin >= 0) {
        sorting.members[sorting.bin_start[bin] + sorting.place[i]] = sorting.people.id[i];
    }
}

// All loads come before the first store, so that they are in flight together.
template <int MOST>
static __device__ __forceinline__ void move_person(const ColumnMoves<MOST> &moves, int64_t i,
                                                   int32_t place) {
    uint32_t values[MOST];
    for (int c = 0; c < MOST; c++) {
        values[c] = c < moves.count ? moves.from[c][i] : 0;
    }
    for (int c = 0; c < MOST; c++) {
        if (c < moves.count) {
            moves.to[c][place] = values[c];
        }
    }
}

// It also packs the neighbour data, and moves the first columns.
__global__ void rank_by_id(Sorting sorting, Quad *neighbour_data,
                           ColumnMoves<MOVED_WITH_RANKING> moves) {
    int64_t i = item_number();
    int32_t bin = i < sorting.count ? bin_of_person(sorting, i) : -1;
    if (bin < 0) {
        return;
    }
    NeighbourData data = neighbour_data_of(&sorting.people, static_cast<int32_t>(i));
    int32_t id = sorting.people.id[i];
    int32_t place = sorting.bin_start[bin];
    for (int32_t member = place, end = sorting.bin_start[bin + 1]; member < end; member++) {
        place += sorting.members[member] < id;
    }
    move_person(moves, i, place);
    store_neighbour_data(neighbour_data, place, data);
    sorting.place[i] = place;
}

// The columns of the neighbour data come back from there, so they need no scratch. It is null once
// they have.
__global__ void move_columns(Sorting sorting, const Quad *neighbour_data,
                             ColumnMoves<MOVED_LATER> moves) {
    int64_t i = item_number();
    int32_t place = i < sorting.count ? sorting.place[i] : -1;
    if (place < 0) {
        return;
    }
    move_person(moves, i, place);
    if (neighbour_data) {
        unpack_neighbour_data(&sorting.people, neighbour_data, place);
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

// Takes the next columns out of `fields`. They will move into the scratch, and the memory that they
// leave becomes the scratch.
template <int MOST> static ColumnMoves<MOST> take_columns(Crowd *crowd, FieldSet *fields) {
    ColumnMoves<MOST> moves = {};
    for (; *fields && moves.count < MOST; *fields &= *fields - 1) {
        uint32_t *&column = crowd->people.column[__builtin_ctzll(*fields)];
        uint32_t *&spare = crowd->scratch.column[moves.count];
        moves.from[moves.count] = column;
        moves.to[moves.count++] = spare;
        std::swap(column, spare);
    }
    return moves;
}

static void move_people(Backend *backend, Crowd *crowd, const Sorting &sorting) {
    FieldSet rest = 0;
    for (int f = 0; f < crowd->fields.count; f++) {
        rest |= FieldSet{1} << crowd->fields.number[f] & ~NEIGHBOUR_DATA_FIELDS;
    }
    launch_over(backend, sorting.count, rank_by_id, sorting, crowd->neighbour_data,
                take_columns<MOVED_WITH_RANKING>(crowd, &rest));
    for (const Quad *packed = crowd->neighbour_data; packed || rest; packed = nullptr) {
        launch_over(backend, sorting.count, move_columns, sorting, packed,
                    take_columns<MOVED_LATER>(crowd, &rest));
    }
}

void gpu_sort(Backend *backend, Crowd *crowd) {
    int32_t bins = crowd->tiles.all * TILE_BINS;
    auto scratch = [crowd](int column) {
        return reinterpret_cast<int32_t *>(crowd->scratch.column[column]);
    };
    Sorting sorting = {crowd->people,    crowd->count.all,     crowd->tile_size,
                       crowd->bin_start, scratch(MOVED_LATER), scratch(MOVED_WITH_RANKING)};

    backend->calls->clear(backend, crowd->bin_start, (bins + 1UL) * sizeof(int32_t));
    launch_over(backend, sorting.count, count_bins, sorting);
    counts_to_starts(backend, crowd->bin_start, bins + 1);
    launch_over(backend, sorting.count, fill_bins, sorting);
    move_people(backend, crowd, sorting);
}
