// A floor's hills and slopes.
#include "scenario/sections/heights.h"

#include <math.h>

#include "scenario/geometry/plane.h"
#include "scenario/sections/sections.h"

static const KeyType VALUES_TYPE = {
    .name = "rows of numbers, or a file",
    .schema = "{type: [array, string], items: {type: array, items: " NUMBER_SCHEMA "}}"};

static const Key ROWS[] = {
    {"values", &VALUES_TYPE, RANGE(-MAX_HEIGHT, MAX_HEIGHT, "m"), REQUIRED("terrain.asc"),
     .about = "The heights are rows with north first, such as `[[0, 2], [0, 1]]`, or an Esri ASCII "
              "grid (`.asc`) without gaps."},
    {"box", &BOX_TYPE, .example = "[0, 0, 30, 20]", .default_note = "required with rows",
     .about = "The corner values lie at the corners of this box, beyond which the heights of its "
              "edge go on."},
    {NUMBER(Heightfield, steepest), RANGE(0.01, 10, ""), .fallback = "0.5",
     .about = "Beyond this slope, speed changes no further."},
    {NUMBER(Heightfield, slowest), RANGE(0.01, 1, ""), .fallback = "0.5",
     .about = "Speed is multiplied by this going up the steepest slope, and by 2 minus this going "
              "down it."},
    {0}};
const Keys HEIGHT_KEYS = {
    "under a floor's 'height'", ROWS,
    .about = "The surface is bilinear, and speed is linear in the slope along a person's way."};

static bool read_box(const Section *section, Box *box) {
    const Range range = {-GEOMETRY_MAX_COORDINATE, GEOMETRY_MAX_COORDINATE, " m", false};
    double sides[4] = {0};
    const Node *node = require(section, "box");
    if (!node || !read_numbers(section, node, "a box [x0, y0, x1, y1]", range, 4, sides)) {
        return false;
    }
    echo_node(section, node);
    *box = (Box){{sides[0], sides[1]}, {sides[2], sides[3]}};
    return fmin(sides[2] - sides[0], sides[3] - sides[1]) >= SCENARIO_SNAP ||
           refuse(section, node, "the box [x0, y0, x1, y1] needs x1 above x0 and y1 above y0");
}

static bool read_rows(const Section *section, const Node *rows, Heightfield *field) {
    if (rows->kind != NODE_LIST || rows->count < 2 || rows->first->count < 2) {
        return refuse(section, rows,
                      "'values' must be an .asc file, or at least two rows of two heights such as "
                      "[[0, 1], [0, 1]]");
    }
    field->rows = rows->count;
    field->columns = rows->first->count;
    FOR_CHILDREN(row, rows) {
        if (row->kind != NODE_LIST || row->count != field->columns) {
            return refuse(section, row, "each row must be a list of %d heights, like the first",
                          field->columns);
        }
    }
    const Range range = key_of(section, "values")->range;
    float *next = field->heights =
        POOL_NEW(section->loader->store, float, (size_t)field->rows * field->columns);
    FOR_CHILDREN(row, rows) {
        FOR_CHILDREN(cell, row) {
            double height = 0;
            if (!read_number_node(section, cell, "a height", range, &height)) {
                return false;
            }
            *next++ = (float)height;
        }
    }
    echo_node(section, rows);
    return read_box(section, &field->box);
}

static bool read_values(const Section *section, Heightfield *field) {
    const Node *values = require(section, "values");
    if (!values || values->kind != NODE_TEXT) {
        return values && read_rows(section, values, field);
    }
    const Node *box = node_find(section->node, "box");
    if (box) {
        return refuse(section, box, "an .asc file says itself where it lies; remove 'box'");
    }
    json_object_set_new(section->echo, "values", json_string(values->text));
    const char *path = claim_file(section->loader, values);
    return path && read_height_file(section->loader, path, values->source, field);
}

// Users write the rows with north first, as a map shows them.
static void put_south_first(Heightfield *field) {
    for (size_t row = 0; row < (size_t)field->rows / 2; row++) {
        float *north = field->heights + row * field->columns;
        float *south = field->heights + (field->rows - 1 - row) * field->columns;
        for (int column = 0; column < field->columns; column++) {
            float height = north[column];
            north[column] = south[column];
            south[column] = height;
        }
    }
}

bool read_heights(const Section *item, Floor *floor) {
    if (!has_key(item, "height")) {
        return true;
    }
    Heightfield *field = &floor->height;
    Section section;
    if (!open_section(item, "height", &section) || !read_values(&section, field) ||
        !read_keys(&section, field)) {
        return false;
    }
    put_south_first(field);
    Point origin = item->loader->scenario->origin;
    field->box = (Box){point_minus(field->box.low, origin), point_minus(field->box.high, origin)};
    return boxes_overlap(field->box, floor->walkable.bounds) ||
           refuse(&section, NULL,
                  "the heights start at %s and miss the floor; give both in the same coordinates",
                  describe_point(item->loader, field->box.low));
}

// The grid line before a coordinate, and how far on it is towards the next.
static int locate(double coordinate, double low, double high, int lines, double *share) {
    double place = fmin(fmax((coordinate - low) / (high - low), 0), 1) * (lines - 1);
    int line = (int)fmin(place, lines - 2);
    *share = place - line;
    return line;
}

double height_at(const Heightfield *field, Point point) {
    if (!field->heights) {
        return 0;
    }
    Point share = {0, 0};
    int column = locate(point.x, field->box.low.x, field->box.high.x, field->columns, &share.x);
    int row = locate(point.y, field->box.low.y, field->box.high.y, field->rows, &share.y);
    const float *south = field->heights + (size_t)row * field->columns + column;
    const float *north = south + field->columns;
    return (1 - share.y) * ((1 - share.x) * south[0] + share.x * south[1]) +
           share.y * ((1 - share.x) * north[0] + share.x * north[1]);
}
