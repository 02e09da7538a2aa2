// A counting sort by bin. People hardly change places from step to step, so the copies stream.
#include "core/backend/cpu.h"

#include "core/agents/bins.h"
#include "core/agents/person.h"
#include "core/backend/crowd.h"

enum {
    FEW_PEOPLE = 4096, // below this, threads cost more than they save
    TOGETHER = 4,      // columns that move in one pass
};

// The scratch columns' uses.
enum { BINS, ORDER, FIRST_SPARE };

static void find_bins(const Crowd *crowd, int32_t *bins) {
    const People people = crowd->people;
    const float size = crowd->tile_size;
    const int32_t count = crowd->count.all;
#pragma omp parallel for simd if (parallel : count > FEW_PEOPLE)
    for (int32_t i = 0; i < count; i++) {
        bins[i] = bin_of(size, people.tile[i], vec(people.x[i], people.y[i]));
    }
}

// Turns one tile's counts into running totals, and returns the last.
static int32_t add_up_tile(int32_t *counts, int32_t total) {
    int32_t any = 0;
    for (int bin = 0; bin < TILE_BINS; bin++) {
        any |= counts[bin];
    }
    if (any == 0) { // Most tiles are empty late in an evacuation.
        for (int bin = 0; bin < TILE_BINS; bin++) {
            counts[bin] = total;
        }
        return total;
    }
    for (int bin = 0; bin < TILE_BINS; bin++) {
        total += counts[bin];
        counts[bin] = total;
    }
    return total;
}

// Returns the number of people who have a tile.
static int32_t order_by_bin(Crowd *crowd, const int32_t *bins, int32_t *order) {
    const int32_t count = crowd->count.all;
    // The counts are stored two places on, so that filling the bins leaves each bin's start in its
    // own place.
    int32_t *start = crowd->bin_start;
    memset(start, 0, ((size_t)crowd->tiles.all * TILE_BINS + 2) * sizeof *start);
    for (int32_t i = 0; i < count; i++) {
        if (bins[i] >= 0) {
            start[bins[i] + 2]++;
        }
    }
    int32_t total = 0;
    for (int64_t tile = 0; tile < crowd->tiles.all; tile++) {
        total = add_up_tile(start + tile * TILE_BINS + 2, total);
    }
    for (int32_t i = 0; i < count; i++) {
        if (bins[i] >= 0) {
            order[start[bins[i] + 1]++] = i;
        }
    }
    return total;
}

static inline uint64_t key_of(const int32_t *bins, const int32_t *ids, int32_t person) {
    return (uint64_t)bins[person] << 32 | (uint32_t)ids[person];
}

// The order of arrival in a bin depends on the partition; the order of ids does not.
static void order_by_id(const int32_t *ids, const int32_t *bins, int32_t *order, int32_t count) {
    uint64_t highest = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t person = order[i];
        uint64_t key = key_of(bins, ids, person);
        if (key >= highest) {
            highest = key;
            continue;
        }
        int32_t place = i;
        do {
            order[place] = order[place - 1];
            place--;
        } while (place > 0 && key_of(bins, ids, order[place - 1]) > key);
        order[place] = person;
    }
}

static void order_bins_by_id(const Crowd *crowd, const int32_t *bins, int32_t *order) {
#pragma omp parallel for schedule(static, 16) if (crowd->count.all > FEW_PEOPLE)
    for (int32_t tile = 0; tile < crowd->tiles.all; tile++) {
        int32_t first = crowd_tile_start(crowd, tile);
        order_by_id(crowd->people.id, bins, order + first,
                    crowd_tile_start(crowd, tile + 1) - first);
    }
}

// A uniform column, such as the delays where nobody has one, need not move.
static bool is_uniform(const uint32_t *column, int32_t count) {
    return count < 2 || memcmp(column, column + 1, (count - 1) * sizeof *column) == 0;
}

static inline void permute(uint32_t *const *from, const int32_t *order, uint32_t *const *to,
                           int columns, int32_t count) {
    const uint32_t *source[TOGETHER];
    uint32_t *target[TOGETHER];
    memcpy(source, from, columns * sizeof *from);
    memcpy(target, to, columns * sizeof *to);
#pragma omp for nowait schedule(static)
    for (int64_t i = 0; i < count; i++) {
        int32_t person = order[i];
        for (int c = 0; c < columns; c++) {
            target[c][i] = source[c][person];
        }
    }
}

// The columns move into spare ones, and leave their memory as the next spares.
static void move_columns(Crowd *crowd, const int *numbers, int columns, int32_t count) {
    const int32_t *order = (const int32_t *)crowd->scratch.column[ORDER];
    uint32_t **spare = crowd->scratch.column + FIRST_SPARE;
    uint32_t *from[TOGETHER];
    for (int c = 0; c < columns; c++) {
        from[c] = crowd->people.column[numbers[c]];
    }
#pragma omp parallel if (count > FEW_PEOPLE)
    if (columns == TOGETHER) {
        permute(from, order, spare, TOGETHER, count);
    } else {
        permute(from, order, spare, 1, count);
    }
    for (int c = 0; c < columns; c++) {
        crowd->people.column[numbers[c]] = spare[c];
        spare[c] = from[c];
    }
}

static void move_people(Crowd *crowd, int32_t count) {
    const FieldList *fields = &crowd->fields;
    bool stays[FIELD_COUNT];
#pragma omp parallel for schedule(dynamic) if (count > FEW_PEOPLE)
    for (int f = 0; f < fields->count; f++) {
        int c = fields->number[f];
        stays[f] = c == FIELD_NUMBER_tile || is_uniform(crowd->people.column[c], crowd->count.all);
    }
    int moving[FIELD_COUNT];
    int columns = 0;
    for (int f = 0; f < fields->count; f++) {
        moving[columns] = fields->number[f];
        columns += !stays[f];
    }
    for (int done = 0; done < columns;) {
        int together = columns - done < TOGETHER ? 1 : TOGETHER;
        move_columns(crowd, moving + done, together, count);
        done += together;
    }
}

// Also writes each person's tile, which is quicker than moving that column.
static void pack_all_neighbour_data(const Crowd *crowd, int32_t count) {
    const People people = crowd->people;
    Quad *restrict neighbour_data = crowd->neighbour_data;
#pragma omp parallel for schedule(static, 16) if (count > FEW_PEOPLE)
    for (int32_t tile = 0; tile < crowd->tiles.all; tile++) {
        int32_t end = crowd_tile_start(crowd, tile + 1);
#pragma omp simd
        for (int32_t i = crowd_tile_start(crowd, tile); i < end; i++) {
            people.tile[i] = tile;
            pack_neighbour_data(&people, neighbour_data, i);
        }
    }
}

void cpu_sort(Backend *backend, Crowd *crowd) {
    (void)backend;
    int32_t *bins = (int32_t *)crowd->scratch.column[BINS];
    int32_t *order = (int32_t *)crowd->scratch.column[ORDER];
    find_bins(crowd, bins);
    int32_t count = order_by_bin(crowd, bins, order);
    order_bins_by_id(crowd, bins, order);
    move_people(crowd, count);
    pack_all_neighbour_data(crowd, count);
}
