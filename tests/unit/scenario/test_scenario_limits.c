// The limits in docs/modelling.md. Those on aliases, people and the site's size are tested beside
// their subjects.
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/text_buffer.h"
#include "sim/catalogue.h"
#include "support.h"

static TextBuffer text;

// `head`, `count` times `piece`, and `tail`. It lasts until the next call.
static const char *repeated(const char *head, const char *piece, int count, const char *tail) {
    text.count = 0;
    text_add(&text, head);
    for (int i = 0; i < count; i++) {
        text_add(&text, piece);
    }
    text_add(&text, tail);
    return text.items;
}

// What follows the start is a hole, which would be refused as no text if it were read.
static void write_sparse(const char *name, const char *start, off_t size) {
    write_text(name, start);
    assert_int_equal(truncate(name, size), 0);
}

static void large_files_are_refused_unread(void **state) {
    (void)state;
    write_sparse("w.wkt", "POLYGON ((", 70000000);
    REFUSED("w.wkt: the file has 70.0 MB of text, and the limit is 64 MB", ROOM,
            "floors.ground.walkable=w.wkt");
    Error error = {0};
    assert_null(scenario_load(&CATALOGUE, "w.wkt", NULL, 0, &error));
    assert_non_null(strstr(error.message, "limit is 64 MB"));
    write_sparse("p.csv", "x,y\n", 5000000000);
    REFUSED("*5000000000 bytes*limit is 4000000000", ROOM, "groups.fans.positions=p.csv");
    REFUSED("*limit is 4000000000", ROOM, "floors.ground.height.values=p.csv");
    REFUSED("*limit is 4000000000", ROOM, "guidance=[{flow: p.csv}]");
}

static void long_lines_and_lists_stop_the_reading(void **state) {
    (void)state;
#ifdef __SANITIZE_ADDRESS__
    skip(); // it would take 20 s
#endif
    write_text("p.csv", repeated("x,y\n", "1111111111111111111111111111111111111111", 1700000, ""));
    REFUSED("p.csv:2: the line is longer than the limit of 64 MB", ROOM,
            "groups.fans.positions=p.csv");
    REFUSED("s.yaml:1: *limit of 4000000 values", repeated("a: [", "~,", 4000000, "]"));
}

static void pipes_and_devices_are_not_opened(void **state) {
    (void)state;
    assert_int_equal(mkfifo("pipe.wkt", 0600), 0);
    REFUSED("*'pipe.wkt': *a pipe or a device", ROOM, "floors.ground.walkable=pipe.wkt");
    REFUSED("*'/dev/zero': *a pipe or a device", ROOM, "groups.fans.positions=/dev/zero");
}

static void nesting_is_limited(void **state) {
    (void)state;
    write_text("w.wkt", repeated("", "GEOMETRYCOLLECTION (", 100000, ""));
    REFUSED("w.wkt:1: *more than 32 deep", ROOM, "floors.ground.walkable=w.wkt");
    write_text("g.geojson", repeated("", "[", 100000, ""));
    REFUSED("g.geojson:1: *depth", ROOM, "floors.ground.walkable=g.geojson");
    char closed[41] = "";
    memset(closed, '}', 40);
    char tail[64];
    snprintf(tail, sizeof tail, "null%s", closed);
    write_text("g.geojson", repeated("", "{\"type\": \"Feature\", \"geometry\": ", 40, tail));
    REFUSED("g.geojson: *more than 32 deep", ROOM, "floors.ground.walkable=g.geojson");
    REFUSED("*limit of 32 parts", ROOM, repeated("", "a.", 50000, "a=1"));
}

static void lists_maps_and_tables_are_limited(void **state) {
    (void)state;
    REFUSED("s.yaml:1: 'floors' has 10001 items, and the limit is 10000",
            repeated("floors: [", "1,", 10001, "]"));
    REFUSED("s.yaml:4: 'zones' has 100001 items, and the limit is 100000",
            repeated(ROOM "zones: [", "1,", 100001, "]"));
    REFUSED("s.yaml:4: *1 to 200 bytes", repeated(ROOM "name: ", "n", 201, ""));
    REFUSED("s.yaml:1: *limit of 1000 bytes", repeated("? ", "k", 1001, "\n: 1"));
    REFUSED("s.yaml:1: *limit of 100 %TAG", repeated("", "%TAG !t! x\n", 101, "---\n" ROOM));
    char keys[1024] = "";
    for (int i = 0, used = 0; i < 101; i++) {
        used += sprintf(keys + used, "k%d: 1\n", i);
    }
    REFUSED("s.yaml:1: *more than 100 keys", keys);
    write_text("p.csv", repeated("x,y", ",", 63, "z\n1,1\n"));
    REFUSED("p.csv:1: *over 64 columns", ROOM, "groups.fans.positions=p.csv");
    write_text("p.csv", repeated("", "Title\n", 20, "x,y\n1,1\n"));
    assert_int_equal(LOAD(ROOM, "groups.fans.positions=p.csv")->people, 1);
    write_text("p.csv", repeated("", "Title\n", 21, "x,y\n1,1\n"));
    REFUSED("p.csv:1: *limit of 20 lines", ROOM, "groups.fans.positions=p.csv");
}

static void grids_are_limited_before_they_are_made(void **state) {
    (void)state;
    const char *rest = "]\nexits: [{floor: floor-1, line: [[0, 1], [0, 3]]}]\n"
                       "groups: [{floor: floor-1, positions: [[1, 1]]}]";
    const char *floor = "{walkable: {box: [0, 0, 8000, 8000]}},";
    assert_non_null(LOAD(repeated("floors: [", floor, 9, rest)));
    REFUSED("s.yaml:1: this makes 10240000000 route cells, and the limit is 10000000000",
            repeated("floors: [", floor, 10, rest));
    REFUSED("s.yaml:1: this makes 16000000 tiles, and the limit is 10000000",
            repeated("floors: [", floor, 1, rest), "grid.tile=2");
}

// With limits so low that the scenario just fits, and then with one less.
static void assert_spends(BudgetKind kind, double amount, const char *pattern, const char *yaml) {
    limits_in_force.amounts[kind] = amount;
    assert_non_null(LOAD(yaml));
    limits_in_force.amounts[kind] = amount - 1;
    REFUSED(pattern, yaml);
    limits_in_force = BUDGET_LIMITS;
}

static void each_use_of_a_file_counts(void **state) {
    (void)state;
    write_text("p.csv", "x,y\n1,1\n2,2\n");
    const char *twice =
        FLOOR EXIT "sources: [{positions: p.csv, rate: 1}, {positions: p.csv, rate: 1}]";
    assert_spends(BUDGET_BYTES, 24, "s.yaml:3: this makes 24 bytes*limit is 23", twice);
    assert_spends(BUDGET_ROWS, 4, "p.csv:3: this makes 4 rows*limit is 3", twice);
    write_text("w.wkt", "POLYGON ((6 6, 7 6, 7 7, 6 6))");
    // The floor, three triangles, and the group's area as drawn and as cut.
    assert_spends(BUDGET_CORNERS, 4 + 9 + 8, "s.yaml:3: this makes 21 corners*limit is 20",
                  "floors: [{walkable: {box: [0, 0, 10, 10]}, obstacles: [w.wkt, w.wkt, [[8, 8], "
                  "[9, 8], [9, 9]]]}]\n" EXIT GROUP);
    assert_spends(BUDGET_CHOICES, 3, "s.yaml:4: this makes 3 pairs*limit is 2",
                  ROOM "guidance: [{uniform: [1, 0]}, {uniform: [0, 1]}]");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(large_files_are_refused_unread),
        cmocka_unit_test(long_lines_and_lists_stop_the_reading),
        cmocka_unit_test(pipes_and_devices_are_not_opened),
        cmocka_unit_test(nesting_is_limited),
        cmocka_unit_test(lists_maps_and_tables_are_limited),
        cmocka_unit_test(grids_are_limited_before_they_are_made),
        cmocka_unit_test(each_use_of_a_file_counts),
    };
    int failures = RUN_TESTS(tests);
    free(text.items);
    return failures;
}
