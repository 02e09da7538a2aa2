// Files as people and their programs save them.
#include <iconv.h>
#include <string.h>

#include "support.h"

#define SQUARE "((0 0, 10 0, 10 10, 0 10, 0 0))"

// Writes UTF-8 text in another encoding, with other line ends and perhaps a byte-order mark.
static void save_as(const char *name, const char *text, const char *encoding, const char *line_end,
                    bool marked) {
    char changed[1024];
    char *end = stpcpy(changed, marked ? "\xef\xbb\xbf" : "");
    for (const char *c = text; *c; c++) {
        end = *c == '\n' ? stpcpy(end, line_end) : mempcpy(end, c, 1);
    }
    char bytes[4 * sizeof changed];
    char *in = changed;
    char *out = bytes;
    size_t left = (size_t)(end - changed);
    size_t room = sizeof bytes;
    iconv_t encoder = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(encoder, &in, &left, &out, &room), 0);
    iconv_close(encoder);
    write_bytes(name, bytes, sizeof bytes - room);
}

static void every_format_is_read_in_every_encoding(void **state) {
    (void)state;
    static const char *const FILES[][2] = {
        {"w.wkt", "Saal (Süd)\n\nPOLYGON\n" SQUARE "\n"},
        {"g.geojson",
         "{\"type\": \"Feature\", \"properties\": {\"name\": \"Säule\"},\n"
         "\"geometry\": {\"type\": \"Polygon\", \"coordinates\": [[[6, 6], [8, 6], [8, 8]]]}}\n"},
        {"h.asc",
         "Gelände\nNCOLS 2\nNROWS 2\nXLLCENTER 0\nYLLCENTER 0\nCELLSIZE 10\n\n0 2,5\n0 2,5\n"},
        {"p.csv", "Plätze\nX;Y\n\n2,5;3\n"},
        {"f.csv", "Fluß\nx\ty\tDX\tDY\n1\t2\t0,5\t0\n"},
    };
    static const struct {
        const char *name;
        bool marked;
    } ENCODINGS[] = {{"UTF-8", false},    {"UTF-8", true},    {"UTF-16LE", true},
                     {"UTF-16LE", false}, {"UTF-16BE", true}, {"UTF-16BE", false},
                     {"UTF-32LE", true},  {"UTF-32BE", true}, {"CP1252", false},
                     {"CP850", false}};
    static const char *const LINE_ENDS[] = {"\n", "\r\n", "\r"};
    for (size_t way = 0; way < 3 * (sizeof ENCODINGS / sizeof *ENCODINGS); way++) {
        for (size_t i = 0; i < sizeof FILES / sizeof *FILES; i++) {
            save_as(FILES[i][0], FILES[i][1], ENCODINGS[way / 3].name, LINE_ENDS[way % 3],
                    ENCODINGS[way / 3].marked);
        }
        const Scenario *s =
            LOAD("floors: [{walkable: w.wkt, obstacles: g.geojson, height: {values: h.asc}}]\n" EXIT
                 "groups: [{positions: p.csv}]\nguidance: [{flow: f.csv}]");
        Point person = {s->groups->positions->x, s->groups->positions->y};
        assert_near(s->floors->walkable.area, 98, 1e-9);
        assert_at(s, person, 2.5, 3);
        assert_near(elevation_at(s->floors, person), 0.625, 1e-6);
        assert_near(s->guidance.guides->vectors->x, 0.5, 0);
    }
}

static void shapes_read_the_same_whatever_wrote_them(void **state) {
    (void)state;
    static const char *const FILES[] = {
        "POLYGON M ((0 0 1, 10 0 2, 10 10 3, 0 10 4, 0 0 5))",
        "SRID=25832;POLYGONM((0 0 1,10 0 2,10 10 3,0 10 4,0 0 1))",
        "MultiPolygonZM (((0 0 3 nan, 10 0 3 nan, 10 10 3 nan, 0 10 3 nan, 0 0 3 nan)))",
        "GEOMETRYCOLLECTION Z (POLYGON Z EMPTY, POLYGON Z ((0 0 1, 1e1 0 1, 10 10 1, 0 10 1, 0 0 "
        "1)))",
        "WKT,\n\"POLYGON " SQUARE "\"\n",
        "# the hall\nPOLYGON " SQUARE ";\n# POLYGON ((0 0, 30 0, 0 30, 0 0))\n",
    };
    for (size_t i = 0; i < sizeof FILES / sizeof *FILES; i++) {
        write_text("w.wkt", FILES[i]);
        assert_near(LOAD(ROOM, "floors.ground.walkable=w.wkt")->floors->walkable.area, 100, 1e-9);
    }
    write_text("g.json", "{\"type\": \"POLYGON\", \"coordinates\": [[[6, 6, 0, 1], [8, 6, 0, 2], "
                         "[8, 8, 0, 3]]]}");
    assert_near(LOAD(ROOM, "floors.ground.obstacles=g.json")->floors->walkable.area, 98, 1e-9);
}

static void what_cannot_be_read_is_named(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"POLYGN " SQUARE "\nPOLYGON " SQUARE, "w.wkt:1: *at 'POLYGN"},
        {"POLYGN\n" SQUARE "\nPOLYGON " SQUARE, "w.wkt:2: *not valid WKT"},
        {"WKT,name\n\"POLYGON " SQUARE "\",hall", "w.wkt:2: *at 'hall*no other columns"},
        {"CurvePolygon (CircularString (0 0, 4 0, 0 0))", "w.wkt:1: *arcs"},
        {"Ground floor\n", "w.wkt:1: *only words"},
        {"{\\rtf1 POLYGON", "w.wkt:1: *rich text"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        write_text("w.wkt", CASES[i][0]);
        REFUSED(CASES[i][1], ROOM, "floors.ground.walkable=w.wkt");
    }
    write_text(
        "g.geojson",
        "{\"type\": \"FeatureCollection\", \"features\": [{\"type\": \"Feature\", "
        "\"geometry\": null}, {\"type\": \"Feature\", \"geometry\": {\"type\": \"Point\"}}]}");
    REFUSED("g.geojson: *feature 2: *'Point'", ROOM, "floors.ground.walkable=g.geojson");
    write_text("g.geojson", "{\"name\": \"\x95\\\x8e\xa6\"}");
    REFUSED("g.geojson:1: *code page", ROOM, "floors.ground.walkable=g.geojson");
    REFUSED("*throng-import", ROOM, "floors.ground.walkable=plan (2).DXF");
}

static void damaged_text_is_refused_at_its_line(void **state) {
    (void)state;
    const char *people = "groups=[{positions: p.csv}]";
    write_text("p.csv", "x,y\r\n2,3\r\n\x1a");
    assert_int_equal(LOAD(ROOM, people)->groups->count, 1);
    write_text("p.csv", "x,y\n2,3\x1a\n4,5\n");
    REFUSED("p.csv:2: *control character 0x1a", ROOM, people);
    write_bytes("p.csv", "x,y\n2,3\n\0004,5\n", 13);
    REFUSED("p.csv:3: *control character 0x00", ROOM, people);
    write_text("p.csv", "x,y\n2,\2263\n"); // a dash of CP1252, which must not vanish
    REFUSED("p.csv:2: y must be a finite number", ROOM, people);
    write_bytes("p.csv", "x\0,\0y\0\n\0002\0,\0003", 13); // cut off within a character
    REFUSED("p.csv:2: *not valid UTF-16LE", ROOM, people);
}

static void slips_in_a_scenario_are_named(void **state) {
    (void)state;
    REFUSED("s.yaml:4: *not valid UTF-8 (at the byte 0xfc)*Windows code page", ROOM "name: T\xfcr");
    REFUSED("s.yaml:1: *backticks", "```yaml\n" ROOM "```\n");
    REFUSED("s.yaml:2: *line above holds a no-break space", "name:\xc2\xa0hall\n" ROOM);
    REFUSED("s.yaml:3: *backslash", FLOOR EXIT "groups: [{positions: \"C:\\Users\\p.csv\"}]");
    REFUSED("*'60.000', which could be 60 or 60000", ROOM, "groups.fans.count=60.000");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_is_read_in_every_encoding),
        cmocka_unit_test(shapes_read_the_same_whatever_wrote_them),
        cmocka_unit_test(what_cannot_be_read_is_named),
        cmocka_unit_test(damaged_text_is_refused_at_its_line),
        cmocka_unit_test(slips_in_a_scenario_are_named),
    };
    return RUN_TESTS(tests);
}
