// Tiles, their graph and the openings in walls, against searches through everything.
#include "../scenario/support.h"

#include "core/base/text_buffer.h"
#include "partition/comm/job.h"
#include "site/tiles/tiling.h"
#include "site/walls/row_index.h"

enum { SITES = 12, ISLANDS = 5, EXITS = 20 };

// Two floors that meet along x = 0, with links and exits at random, and islands apart from them.
static const Scenario *random_site(void) {
    TextBuffer yaml = {0};
    text_add(&yaml, "floors:\n- {name: west, walkable: {box: [-30, 0, 0, 100]}}\n"
                    "- name: east\n  walkable:\n  - {box: [0, 0, 20, 100]}\n");
    for (int i = 0; i < ISLANDS; i++) {
        double x = draw(30, 120);
        double y = draw(-40, 120);
        text_format(&yaml, "  - {box: [%g, %g, %g, %g]}\n", x, y, x + draw(1, 30), y + draw(1, 30));
    }
    text_add(&yaml, "links:\n");
    for (int i = 0; i < 3; i++) {
        double y = 30 * i + draw(1, 15);
        text_format(&yaml, "- {between: [west, east], line: [[0, %g], [0, %g]]}\n", y,
                    y + draw(1, 12));
    }
    text_add(&yaml, "exits:\n");
    for (int i = 0; i < EXITS; i++) {
        double y = 5 * (i * 7 % EXITS) + draw(0.5, 2);
        text_format(&yaml, "- {floor: west, line: [[-30, %g], [-30, %g]]}\n", y, y + draw(1, 2.5));
    }
    text_add(&yaml, "groups: [{floor: west, area: {box: [-27, 3, -2, 71]}, count: 1000}]\n");
    const Scenario *scenario = LOAD(yaml.items);
    free(yaml.items);
    return scenario;
}

static void on_random_sites(void (*check)(const Layout *, const Tiling *)) {
    for (int site = 0; site < SITES; site++) {
        Layout layout;
        Tiling tiling;
        layout_create(&layout, random_site());
        tiling_create(&tiling, &layout);
        check(&layout, &tiling);
        tiling_free(&tiling);
        layout_free(&layout);
    }
}

static void check_key(const Tiling *tiling, TileKey key) {
    int32_t equal = NO_TILE;
    int32_t in_earlier_rows = 0;
    for (int32_t tile = 0; tile < tiling->count; tile++) {
        TileKey other = tiling_key(tiling, tile);
        bool in_row = other.floor == key.floor && other.row == key.row;
        equal = in_row && other.column == key.column ? tile : equal;
        in_earlier_rows += other.floor == key.floor ? other.row < key.row : other.floor < key.floor;
    }
    assert_int_equal(tiling_find(tiling, key), equal);
    assert_int_equal(tiling_row_start(tiling, key.floor, key.row), in_earlier_rows);
}

static void check_keys(const Layout *layout, const Tiling *tiling) {
    (void)layout;
    for (int32_t place = 0; place < 3 * 32 * 32; place++) {
        check_key(tiling, (TileKey){place / 1024, place / 32 % 32 - 16, place % 32 - 16});
    }
}

static bool has_link(const Layout *layout, TileKey key) {
    const LineList *lines = &layout->floors[key.floor].lines;
    bool near = false;
    for (const CrossingLine *line = lines->items; line < lines->items + lines->count; line++) {
        near |= line->kind == LINE_LINK && line_matters(layout, line, key);
    }
    return near;
}

static void check_graph(const Layout *layout, const Tiling *tiling) {
    TileGraph graph = tiling_graph(comm_world(), tiling, layout);
    int people = 0;
    for (int32_t tile = 0; tile < graph.count; tile++) {
        people += graph.people[tile];
        for (int32_t other = 0; other < graph.count; other++) {
            TileKey a = tiling_key(tiling, tile);
            TileKey b = tiling_key(tiling, other);
            bool sees = tile != other && abs(a.row - b.row) <= 1 && abs(a.column - b.column) <= 1 &&
                        (a.floor == b.floor || has_link(layout, a) || has_link(layout, b));
            int listed = 0;
            for (int32_t at = graph.start[tile]; at < graph.start[tile + 1]; at++) {
                listed += graph.adjacent[at] == other;
            }
            assert_int_equal(listed, sees);
        }
    }
    assert_in_range(people, 900, 1050);
    tile_graph_free(&graph);
}

// A wall is listed in every row that it is near, so each counts in the row of its middle.
static void check_doors(const Layout *layout, const Tiling *tiling) {
    const WallIndex *index = &layout->floors[0].walls;
    double widths[EXITS] = {0};
    for (int32_t row = 0; row < index->row_count; row++) {
        for (size_t w = 0; w < index->rows[row].count; w++) {
            const Wall *wall = index->rows[row].items + w;
            int32_t own = floor_div(point_along(wall->edge, 0.5).y, tiling->size);
            if (wall->door >= 0 && own == index->first_row + row) {
                widths[wall->door] += edge_size(wall->edge);
            }
        }
    }
    for (int exit = 0; exit < EXITS; exit++) {
        assert_near(widths[exit], edge_size(edge_of(layout->scenario->exits[exit].line)), 1e-3);
    }
}

static void every_key_is_found_or_missed(void **state) {
    (void)state;
    on_random_sites(check_keys);
}

static void tiles_adjoin_on_their_floor_and_across_links(void **state) {
    (void)state;
    on_random_sites(check_graph);
}

static void each_exit_opens_its_width_of_wall(void **state) {
    (void)state;
    on_random_sites(check_doors);
}

static void the_row_index_misses_no_box(void **state) {
    (void)state;
    enum { BOXES = 300 };
    Box boxes[BOXES];
    RowIndex index = {0};
    NumberList found = {0};
    for (int32_t b = 0; b < BOXES; b++) {
        boxes[b] = box_around((Point){0, draw(-5000, 5000)}, draw(0, 100));
        row_index_find(&index, boxes[b], &found);
        bool is_found[BOXES] = {false};
        for (size_t f = 0; f < found.count; f++) {
            is_found[found.items[f]] = true;
        }
        for (int32_t other = 0; other < b; other++) {
            assert_true(is_found[other] || !boxes_touch(boxes[b], boxes[other]));
        }
        row_index_add(&index, boxes[b], b);
    }
    free(found.items);
    row_index_free(&index);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_is_found_or_missed),
        cmocka_unit_test(tiles_adjoin_on_their_floor_and_across_links),
        cmocka_unit_test(each_exit_opens_its_width_of_wall),
        cmocka_unit_test(the_row_index_misses_no_box),
    };
    return RUN_TESTS(tests);
}
