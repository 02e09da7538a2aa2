#include "app/bench/halls.h"

#include <math.h>

#include "core/base/text_buffer.h"

#define DENSITY 2.0    // people per m² of the whole square
#define HALL_SIDE 50.0 // m, about; no multiple of a tile, which would flatter the partition
#define WALL 0.4       // m thick
#define CORE_SHARE 0.1 // of a hall's side: the block in its middle, one side of which is the exit

static void add_ring(TextBuffer *text, double west, double south, double east, double north) {
    text_format(text, "(%.2f %.2f,%.2f %.2f,%.2f %.2f,%.2f %.2f,%.2f %.2f)", west, south, east,
                south, east, north, west, north, west, south);
}

static void add_hole(TextBuffer *text, double x, double y, double width, double height) {
    text_add(text, ",");
    add_ring(text, x - width / 2, y - height / 2, x + width / 2, y + height / 2);
}

// A wall divides two halls along the middle half of their border.
static void add_hall(TextBuffer *floor, TextBuffer *exits, int column, int row, double side) {
    double x = (column + 0.5) * side;
    double y = (row + 0.5) * side;
    double core = CORE_SHARE * side;
    add_hole(floor, x, y, core, core);
    if (column > 0) {
        add_hole(floor, column * side, y, WALL, side / 2);
    }
    if (row > 0) {
        add_hole(floor, x, row * side, side / 2, WALL);
    }
    text_format(exits, "- {line: [[%.2f, %.2f], [%.2f, %.2f]]}\n", x - core / 2, y - core / 2,
                x - core / 2, y + core / 2);
}

char *halls_text(int people) {
    double side = fmax(sqrt(people / DENSITY), HALL_SIDE / 4);
    int across = (int)fmax(round(side / HALL_SIDE), 1);
    TextBuffer text = {0};
    TextBuffer exits = {0};
    text_format(&text,
                "name: halls\ngroups: [{name: crowd, area: {box: [0, 0, %.2f, %.2f]}, count: %d}]\n"
                "floors:\n- name: ground\n  walkable: POLYGON (",
                side, side, people);
    add_ring(&text, 0, 0, side, side);
    for (int hall = 0; hall < across * across; hall++) {
        add_hall(&text, &exits, hall % across, hall / across, side / across);
    }
    text_format(&text, ")\nexits:\n%s", exits.items);
    free(exits.items);
    return text.items;
}
