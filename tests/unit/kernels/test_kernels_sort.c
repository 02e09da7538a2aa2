// The sort into bins against qsort.
#include "../scenario/support.h"

#include <omp.h>
#include <stdlib.h>

#include "core/agents/person.h"
#include "core/backend/crowd.h"

enum { TILES = 6, OWN_TILES = 4 };
#define TILE_SIZE 8.0F

// Tiles lie in a row across the origin.
static double west_of(int32_t tile) {
    return (tile - 3.0) * TILE_SIZE;
}

static int32_t bin_of(const Person *person) {
    int32_t strip = (int32_t)floor((person->y + TILE_SIZE) / (double)TILE_SIZE * TILE_STRIPS);
    int32_t column = (int32_t)floor((person->x - west_of(person->tile)) / TILE_SIZE * TILE_COLUMNS);
    return person->tile * TILE_BINS + strip * TILE_COLUMNS +
           (strip % 2 ? TILE_COLUMNS - 1 - column : column);
}

static int by_bin_and_id(const void *left, const void *right) {
    const Person *a = left;
    const Person *b = right;
    return bin_of(a) != bin_of(b) ? bin_of(a) - bin_of(b) : a->id - b->id;
}

// On a lattice, so that many stand exactly on a bin's border. Tile 2 stays empty.
static Person random_person(int32_t number) {
    Person person;
    for (int c = 0; c < FIELD_COUNT; c++) {
        person.column[c] = (uint32_t)draw(0, 1 << 30);
    }
    // Columns in which all are alike, or all but the first or the last of a thousand.
    person.agent_class = 7;
    person.crossed_lines = number == 0;
    person.stall_anchor = number == 999;
    int32_t tile = (int32_t)draw(0, TILES);
    person.tile = tile == 2 ? NO_TILE : tile;
    person.id = (int32_t)(number * 7919L % 100003);
    person.x = (float)(west_of(tile) + floor(draw(0, 64)) / 64 * TILE_SIZE);
    person.y = (float)(floor(draw(-64, 0)) / 64 * TILE_SIZE);
    return person;
}

static void check_order(const Crowd *crowd, const Person *expected, int32_t count) {
    assert_int_equal(crowd->count.all, count);
    int32_t own = 0;
    for (int32_t i = 0; i < count; i++) {
        Person person = read_person(&crowd->people, i);
        assert_memory_equal(&person, expected + i, sizeof person);
        int32_t bin = bin_of(&person);
        assert_true(crowd->bin_start[bin] <= i && i < crowd->bin_start[bin + 1]);
        own += person.tile < OWN_TILES;
    }
    assert_int_equal(crowd->count.own, own);
    assert_int_equal(crowd->bin_start[0], 0);
    for (int32_t bin = 0; bin < TILES * TILE_BINS; bin++) {
        assert_true(crowd->bin_start[bin] <= crowd->bin_start[bin + 1]);
    }
    assert_int_equal(crowd_tile_start(crowd, TILES), count);
}

static void check_sort(int32_t count) {
    Crowd crowd;
    Backend backend;
    assert_true(backend_open_cpu(&backend, NULL, &(Error){0}));
    crowd_create(&crowd, &backend, (Extent){0, OWN_TILES, TILES}, TILE_SIZE,
                 field_list(~(FieldSet)0));
    Person *expected = calloc(count + 1, sizeof *expected);
    int32_t staying = 0;
    for (int32_t i = 0; i < count; i++) {
        expected[staying] = random_person(i);
        crowd_append(&crowd, expected + staying);
        staying += expected[staying].tile != NO_TILE;
    }
    qsort(expected, staying, sizeof *expected, by_bin_and_id);
    for (int again = 0; again < 2; again++) {
        crowd_sort(&crowd);
        check_order(&crowd, expected, staying);
    }
    free(expected);
    crowd_free(&crowd);
    backend_close(&backend);
}

static void people_are_ordered_by_tile_bin_and_id(void **state) {
    (void)state;
    const int32_t counts[] = {0, 1, 2, 64, 65, 1000, 20000};
    for (int threads = 1; threads <= 3; threads++) {
        omp_set_num_threads(threads);
        for (size_t c = 0; c < sizeof counts / sizeof *counts; c++) {
            check_sort(counts[c]);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(people_are_ordered_by_tile_bin_and_id)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
