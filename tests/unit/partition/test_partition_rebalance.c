// Partitioning tiles by work, on random grids, against brute force.
#include "../scenario/support.h"

#include <string.h>

#include "partition/balance/rebalance.h"

enum { SIDE = 20, TILES = SIDE * SIDE, MAX_RANKS = 6 };

typedef struct {
    int32_t start[TILES + 1], adjacent[4 * TILES], weights[TILES], owner[TILES];
    TileGraph graph;
    int32_t ranks;
} Field;

// The work lies in a heap, as before an exit.
static void draw_field(Field *field) {
    double x = draw(0, SIDE), y = draw(0, SIDE);
    *field = (Field){.ranks = (int32_t)draw(2, MAX_RANKS + 1)};
    for (int32_t tile = 0, count = 0; tile < TILES; tile++) {
        int32_t column = tile % SIDE, row = tile / SIDE;
        const bool exists[] = {column > 0, column + 1 < SIDE, row > 0, row + 1 < SIDE};
        const int32_t others[] = {tile - 1, tile + 1, tile - SIDE, tile + SIDE};
        for (int way = 0; way < 4; way++) {
            field->adjacent[count] = others[way];
            count += exists[way];
        }
        field->start[tile + 1] = count;
        field->weights[tile] =
            1 + (int32_t)(draw(500, 1000) * exp(-hypot(column - x, row - y) / 4));
    }
    field->graph = (TileGraph){.count = TILES, .start = field->start, .adjacent = field->adjacent};
}

static double imbalance_of(const Field *field) {
    double loads[MAX_RANKS] = {0};
    double total = 0, busiest = 0;
    for (int32_t tile = 0; tile < TILES; tile++) {
        total += field->weights[tile];
        busiest = fmax(busiest, loads[field->owner[tile]] += field->weights[tile]);
    }
    return busiest * field->ranks / total;
}

static void a_heap_of_work_is_shared_evenly(void **state) {
    (void)state;
    static Field field;
    for (int trial = 0; trial < 40; trial++) {
        draw_field(&field);
        assert_true(
            tile_graph_split(&field.graph, field.weights, field.ranks, field.owner, &(Error){0}));
        double of_metis = imbalance_of(&field);
        even_out(&field.graph, field.weights, field.ranks, field.owner);
        assert_true(imbalance_of(&field) <= fmin(of_metis, 1.03));
    }
}

// The most that any match keeps in place, of the parts from `part` on.
static int64_t best_match(int64_t overlap[MAX_RANKS][MAX_RANKS], int32_t ranks, int32_t part,
                          unsigned taken) {
    int64_t best = 0;
    for (int32_t rank = 0; rank < ranks && part < ranks; rank++) {
        if (!(taken >> rank & 1)) {
            int64_t kept =
                overlap[part][rank] + best_match(overlap, ranks, part + 1, taken | 1U << rank);
            best = kept > best ? kept : best;
        }
    }
    return best;
}

// In half of the trials the parts are the old ranks under other numbers. Some parts are empty.
static void matching_only_renumbers_and_keeps_much_in_place(void **state) {
    (void)state;
    for (int trial = 0; trial < 200; trial++) {
        int32_t ranks = (int32_t)draw(1, MAX_RANKS + 1), tiles = (int32_t)draw(1, 20);
        int32_t before[20], parts[20], owner[20], size[20];
        int64_t overlap[MAX_RANKS][MAX_RANKS] = {{0}};
        for (int32_t t = 0; t < tiles; t++) {
            before[t] = (int32_t)draw(0, ranks);
            owner[t] = parts[t] =
                trial % 2 ? (int32_t)draw(0, ranks) : (before[t] + trial / 2) % ranks;
            size[t] = (int32_t)draw(1, 100);
            overlap[parts[t]][before[t]] += size[t];
        }
        match_parts(tiles, before, size, ranks, owner);
        int64_t kept = 0;
        for (int32_t t = 0; t < tiles; t++) {
            assert_in_range(owner[t], 0, ranks - 1);
            kept += owner[t] == before[t] ? size[t] : 0;
            for (int32_t other = 0; other < t; other++) {
                assert_int_equal(owner[t] == owner[other], parts[t] == parts[other]);
            }
        }
        assert_true((trial % 2 ? 2 : 1) * kept >= best_match(overlap, ranks, 0, 0));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_heap_of_work_is_shared_evenly),
        cmocka_unit_test(matching_only_renumbers_and_keeps_much_in_place)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
