#include "site/walls/openings.h"

#include "site/walls/row_index.h"

#define PARALLEL_COSINE 0.9
#define SLIVER 0.004 // m; what an opening leaves of a wall must be longer

// Where a line takes the place of the walls along it.
typedef struct {
    Edge line;
    double depth; // m; how far in front of a wall the line may be
    bool is_link; // a link opens only walls that run its way, and leaves nothing in their place
    int32_t exit;
} Opening;

static Stretch opened_stretch(Edge wall, const Opening *opening) {
    Point a = point_along(wall, 0);
    Point b = point_along(wall, 1);
    Edge line = opening->line;
    double cosine =
        (place_along(line, b) - place_along(line, a)) * edge_size(line) / edge_size(wall);
    if (cosine < 0 && !opening->is_link) {
        line = edge_reversed(line);
        cosine = -cosine;
    }
    if (cosine < PARALLEL_COSINE) {
        return (Stretch){1, 0};
    }
    double size = edge_size(line);
    double left_a = side_of(line, a) / size;
    double left_b = side_of(line, b) / size;
    Stretch stretch = stretch_where((Stretch){0, 1}, place_along(line, a), place_along(line, b));
    stretch = stretch_where(stretch, 1 - place_along(line, a), 1 - place_along(line, b));
    stretch = stretch_where(stretch, 1.01 * SCENARIO_SNAP - left_a, 1.01 * SCENARIO_SNAP - left_b);
    return stretch_where(stretch, opening->depth + left_a, opening->depth + left_b);
}

// Returns the exit that a door gained last. Exits are cut in order, so it is also the highest.
static int32_t latest_exit(const Layout *layout, int32_t door) {
    int exits = layout->scenario->exit_count;
    return door < exits ? door : layout->shared_doors.items[door - exits].exit;
}

static int32_t door_with(Layout *layout, int32_t door, int32_t exit) {
    if (door == WALL_SOLID) {
        return exit;
    }
    return layout->scenario->exit_count +
           (int32_t)LIST_PUSH(layout->shared_doors, (SharedDoor){door, exit});
}

// A floor's walls while its openings are cut. The index lists each place in `walls` under the box
// of every wall that has ever been at that place.
typedef struct {
    WallList walls;
    RowIndex places;
} WallBuilder;

static void index_place(WallBuilder *builder, size_t place) {
    row_index_add(&builder->places, edge_box(builder->walls.items[place].edge), (int32_t)place);
}

static void append_wall(WallBuilder *builder, Edge edge, int32_t door) {
    size_t place = builder->walls.count;
    add_wall(&builder->walls, edge, door, -1);
    if (place < builder->walls.count) {
        index_place(builder, place);
    }
}

static void remove_wall(WallBuilder *builder, size_t place) {
    builder->walls.items[place] = builder->walls.items[--builder->walls.count];
    index_place(builder, place);
}

static int by_falling_number(const void *a, const void *b) {
    return *(const int32_t *)b - *(const int32_t *)a;
}

// Returns the places in falling order, so that removing one wall moves none that is still to come.
// Some are listed twice.
static NumberList places_touching(const WallBuilder *builder, Box box) {
    NumberList places = {0};
    LIST_RESERVE(places, 1);
    row_index_find(&builder->places, box, &places);
    size_t kept = 0;
    for (size_t p = 0; p < places.count; p++) {
        size_t place = (size_t)places.items[p];
        if (place < builder->walls.count &&
            boxes_touch(edge_box(builder->walls.items[place].edge), box)) {
            places.items[kept++] = (int32_t)place;
        }
    }
    places.count = kept;
    qsort(places.items, places.count, sizeof *places.items, by_falling_number);
    return places;
}

static void cut_wall(Layout *layout, WallBuilder *builder, size_t place, const Opening *opening) {
    Wall wall = builder->walls.items[place];
    if (wall.door != WALL_SOLID &&
        (opening->is_link || latest_exit(layout, wall.door) == opening->exit)) {
        return;
    }
    Stretch open = opened_stretch(wall.edge, opening);
    double sliver = SLIVER / edge_size(wall.edge);
    open = (Stretch){open.from < sliver ? 0 : open.from, open.to > 1 - sliver ? 1 : open.to};
    if (open.to <= open.from) {
        return;
    }
    remove_wall(builder, place);
    append_wall(builder, edge_part(wall.edge, (Stretch){0, open.from}), wall.door);
    append_wall(builder, edge_part(wall.edge, (Stretch){open.to, 1}), wall.door);
    if (!opening->is_link) {
        append_wall(builder, edge_part(wall.edge, open),
                    door_with(layout, wall.door, opening->exit));
    }
}

static void cut_opening(Layout *layout, WallBuilder *builder, const Opening *opening) {
    NumberList places = places_touching(
        builder, box_grown(edge_box(opening->line), opening->depth + SCENARIO_SNAP));
    for (size_t p = 0; p < places.count; p++) {
        if (p == 0 || places.items[p] != places.items[p - 1]) {
            cut_wall(layout, builder, (size_t)places.items[p], opening);
        }
    }
    free(places.items);
}

// The lines must be in the order of their counters.
static size_t first_line_from(const CrossingLine *lines, size_t count, int32_t counter) {
    size_t low = 0;
    while (low < count) {
        size_t middle = (low + count) / 2;
        if (lines[middle].counter < counter) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

// Where an exit's line is just outside its door, the door becomes a line too, so that nobody steps
// off the floor.
static void add_door_lines(const Layout *layout, const WallList *walls, LineList *lines) {
    size_t drawn = lines->count;
    for (size_t w = 0; w < walls->count; w++) {
        const Wall *door = walls->items + w;
        if (door->door < 0) {
            continue;
        }
        int32_t exit = latest_exit(layout, door->door);
        for (size_t l = first_line_from(lines->items, drawn, exit);
             l < drawn && lines->items[l].counter == exit; l++) {
            CrossingLine line = lines->items[l];
            Point on_line = nearest_on_edge(line.edge, point_along(door->edge, 0.5));
            double outside = -side_of(door->edge, on_line) / edge_size(door->edge);
            if (outside > 1e-4 && outside < 2 * SCENARIO_SNAP) {
                LIST_PUSH(*lines, (CrossingLine){door->edge, LINE_EXIT, line.counter, 0});
                break;
            }
        }
    }
}

static WallList open_outline(Layout *layout, int floor, const LineList *lines) {
    const Scenario *scenario = layout->scenario;
    WallBuilder builder = {0};
    LIST_RESERVE(builder.walls, 1);
    const Shape *shape = &scenario->floors[floor].walkable;
    for (int e = 0; e < shape->edge_count; e++) {
        append_wall(&builder, edge_of(shape->edges[e]), WALL_SOLID);
    }
    for (size_t l = 0; l < lines->count; l++) {
        const CrossingLine *line = lines->items + l;
        if (line->kind == LINE_EXIT) {
            // A centre never gets to a line that is less than a radius in front of a wall.
            cut_opening(layout, &builder,
                        &(Opening){line->edge, scenario->max_radius + 0.05, false, line->counter});
        } else if (line->kind == LINE_LINK) {
            Edge edge = link_edge(scenario->links + line_link(scenario, line), floor);
            cut_opening(layout, &builder, &(Opening){edge, 1.01 * SCENARIO_SNAP, true, -1});
        }
    }
    row_index_free(&builder.places);
    return builder.walls;
}

WallList openings_cut(Layout *layout, int floor, LineList *lines) {
    const Scenario *scenario = layout->scenario;
    WallList walls = open_outline(layout, floor, lines);
    for (size_t l = 0; l < lines->count; l++) {
        if (lines->items[l].kind == LINE_LINK) {
            int link = line_link(scenario, lines->items + l);
            Edge line = link_edge(scenario->links + link, floor);
            add_wall(&walls, line, WALL_LINK, link);
            add_wall(&walls, edge_reversed(line), WALL_SOLID, link);
            // A link in the middle of a floor has no jambs of that floor's own.
            double jamb = SLIVER / edge_size(line);
            add_wall(&walls, edge_part(line, (Stretch){-jamb, 0}), WALL_SOLID, -1);
            add_wall(&walls, edge_part(line, (Stretch){1, 1 + jamb}), WALL_SOLID, -1);
        }
    }
    add_door_lines(layout, &walls, lines);
    return walls;
}
