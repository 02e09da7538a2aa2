#include "site/layout.h"

#define EVEN_BITS 0x55555555U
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

bool door_is_open(const Layout *layout, int32_t door, const bool *uses_exit) {
    for (int exits = layout->scenario->exit_count; door >= exits;
         door = layout->shared_doors.items[door - exits].door) {
        if (uses_exit[layout->shared_doors.items[door - exits].exit]) {
            return true;
        }
    }
    return uses_exit[door];
}

// Exits are cut in order, so this is the one that a door gained last.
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

static void cut_opening(Layout *layout, WallList *walls, const Opening *opening) {
    Box box = box_grown(edge_box(opening->line), opening->depth + SCENARIO_SNAP);
    for (size_t w = walls->count; w-- > 0;) {
        Wall wall = walls->items[w];
        bool cut_already = wall.door != WALL_SOLID &&
                           (opening->is_link || latest_exit(layout, wall.door) == opening->exit);
        if (cut_already || !boxes_touch(edge_box(wall.edge), box)) {
            continue;
        }
        Stretch open = opened_stretch(wall.edge, opening);
        double sliver = SLIVER / edge_size(wall.edge);
        open = (Stretch){open.from < sliver ? 0 : open.from, open.to > 1 - sliver ? 1 : open.to};
        if (open.to <= open.from) {
            continue;
        }
        walls->items[w] = walls->items[--walls->count];
        add_wall(walls, edge_part(wall.edge, (Stretch){0, open.from}), wall.door, -1);
        add_wall(walls, edge_part(wall.edge, (Stretch){open.to, 1}), wall.door, -1);
        if (!opening->is_link) {
            add_wall(walls, edge_part(wall.edge, open), door_with(layout, wall.door, opening->exit),
                     -1);
        }
    }
}

// Where an exit's line is just outside its door, the door is the line: nobody steps off the floor.
static void add_door_gates(const Layout *layout, const WallList *walls, GateList *gates) {
    size_t drawn = gates->count;
    for (size_t w = 0; w < walls->count; w++) {
        const Wall *door = walls->items + w;
        for (size_t g = 0; g < drawn && door->door >= 0; g++) {
            Gate gate = gates->items[g];
            Point on_line = nearest_on_edge(gate.edge, point_along(door->edge, 0.5));
            double outside = -side_of(door->edge, on_line) / edge_size(door->edge);
            if (gate.counter == latest_exit(layout, door->door) && outside > 1e-4 &&
                outside < 2 * SCENARIO_SNAP) {
                LIST_PUSH(*gates, (Gate){door->edge, GATE_EXIT, gate.counter, 0});
                break;
            }
        }
    }
}

static WallList build_walls(Layout *layout, int floor, const GateList *gates) {
    const Scenario *scenario = layout->scenario;
    WallList walls = {0};
    const Shape *shape = &scenario->floors[floor].walkable;
    for (int e = 0; e < shape->edge_count; e++) {
        add_wall(&walls, edge_of(shape->edges[e]), WALL_SOLID, -1);
    }
    for (size_t g = 0; g < gates->count; g++) {
        const Gate *gate = gates->items + g;
        if (gate->kind == GATE_EXIT) {
            // A centre never gets to a line that is less than a radius in front of a wall.
            cut_opening(layout, &walls,
                        &(Opening){gate->edge, scenario->max_radius + 0.05, false, gate->counter});
        } else if (gate->kind == GATE_LINK) {
            Edge line = link_edge(scenario->links + gate_link(scenario, gate), floor);
            cut_opening(layout, &walls, &(Opening){line, 1.01 * SCENARIO_SNAP, true, -1});
        }
    }
    for (size_t g = 0; g < gates->count; g++) {
        if (gates->items[g].kind == GATE_LINK) {
            int link = gate_link(scenario, gates->items + g);
            Edge line = link_edge(scenario->links + link, floor);
            add_wall(&walls, line, WALL_LINK, link);
            add_wall(&walls, edge_reversed(line), WALL_SOLID, link);
            // A link in the middle of a floor has no jambs of that floor's own.
            double post = SLIVER / edge_size(line);
            add_wall(&walls, edge_part(line, (Stretch){-post, 0}), WALL_SOLID, -1);
            add_wall(&walls, edge_part(line, (Stretch){1, 1 + post}), WALL_SOLID, -1);
        }
    }
    return walls;
}

static void add_gate(Layout *layout, int floor, Gate gate) {
    if (edge_size(gate.edge) > 0) {
        LIST_PUSH(layout->floors[floor].gates, gate);
    }
}

// An area is left the moment it is entered, so its outline serves as its lines.
static void add_exit_gates(Layout *layout) {
    const Scenario *scenario = layout->scenario;
    for (int e = 0; e < scenario->exit_count; e++) {
        const Exit *exit = scenario->exits + e;
        const Segment *lines = exit->is_area ? exit->area.edges : &exit->line;
        for (int l = 0; l < (exit->is_area ? exit->area.edge_count : 1); l++) {
            add_gate(layout, exit->floor, (Gate){edge_of(lines[l]), GATE_EXIT, e, 0});
        }
    }
}

// The floor of a link's end or of a line, by its place among the links and then the lines.
static int gate_floor(const Scenario *scenario, int gate, int end) {
    return gate < scenario->link_count ? scenario->links[gate].floors[end]
                                       : scenario->lines[gate - scenario->link_count].floor;
}

static bool floors_adjoin(const Scenario *scenario, int a, int b) {
    for (int l = 0; l < scenario->link_count && a != b; l++) {
        const int *ends = scenario->links[l].floors;
        if ((ends[0] == a && ends[1] == b) || (ends[0] == b && ends[1] == a)) {
            return true;
        }
    }
    return a == b;
}

// Lines that one person can be near at once get different bits, as far as the bits go.
static int32_t free_bit(const Scenario *scenario, const Gate *gates, int gate, Edge edge) {
    uint32_t taken = 0;
    for (int g = 0; g < gate; g++) {
        for (int ends = 0; ends < 4 && distance2_between_edges(gates[g].edge, edge) < 2 * 2;
             ends++) {
            if (floors_adjoin(scenario, gate_floor(scenario, g, ends % 2),
                              gate_floor(scenario, gate, ends / 2))) {
                taken |= (uint32_t)gates[g].bit;
            }
        }
    }
    uint32_t available = EVEN_BITS & ~taken;
    return (int32_t)(available & -available);
}

static void add_counting_gates(Layout *layout) {
    const Scenario *scenario = layout->scenario;
    int links = scenario->link_count;
    Gate *gates = NEW(Gate, links + scenario->line_count);
    for (int g = 0; g < links + scenario->line_count; g++) {
        Edge edge = edge_of(g < links ? scenario->links[g].line : scenario->lines[g - links].line);
        gates[g] = (Gate){edge, g < links ? GATE_LINK : GATE_LINE, scenario->exit_count + g,
                          free_bit(scenario, gates, g, edge)};
        if (g < links) {
            add_gate(layout, scenario->links[g].floors[0], gates[g]);
            add_gate(layout, scenario->links[g].floors[1], gates[g]);
        } else {
            add_gate(layout, scenario->lines[g - links].floor, gates[g]);
        }
    }
    free(gates);
}

static double margin_of(const Scenario *scenario) {
    const ModelOptions *model = &scenario->model;
    double stride = model->max_speed * larger(model->wall_horizon, scenario->step);
    double route = ROUTE_WALL_RANGE + 4 * scenario_cell(scenario);
    double sight = larger(larger(model->range, MAP_REACH), scenario_splat_reach(scenario));
    return larger(sight, scenario->max_radius + larger(stride + 0.5, route)) + 0.05;
}

void layout_create(Layout *layout, const Scenario *scenario) {
    *layout = (Layout){.scenario = scenario,
                       .margin = margin_of(scenario),
                       .floors = NEW(FloorLayout, scenario->floor_count)};
    add_exit_gates(layout);
    add_counting_gates(layout);
    for (int f = 0; f < scenario->floor_count; f++) {
        FloorLayout *floor = layout->floors + f;
        WallList walls = build_walls(layout, f, &floor->gates);
        add_door_gates(layout, &walls, &floor->gates);
        floor->outline = index_shape(&scenario->floors[f].walkable, scenario->tile);
        floor->walls = index_walls(&walls, scenario->tile, layout->margin);
        layout->wall_count += (int64_t)walls.count;
        free(walls.items);
    }
}

void layout_free(Layout *layout) {
    for (int f = 0; layout->floors && f < layout->scenario->floor_count; f++) {
        wall_index_free(&layout->floors[f].outline);
        wall_index_free(&layout->floors[f].walls);
        free(layout->floors[f].gates.items);
    }
    free(layout->floors);
    free(layout->shared_doors.items);
}
