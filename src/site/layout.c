#include "site/layout.h"

#include "site/openings.h"
#include "site/row_index.h"

#define EVEN_BITS 0x55555555U
#define NEAR_LINES 2.0 // m between lines that one person can be near at once

bool door_is_open(const Layout *layout, int32_t door, const bool *uses_exit) {
    for (int exits = layout->scenario->exit_count; door >= exits;
         door = layout->shared_doors.items[door - exits].door) {
        if (uses_exit[layout->shared_doors.items[door - exits].exit]) {
            return true;
        }
    }
    return uses_exit[door];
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
static int32_t free_bit(const Scenario *scenario, const Gate *gates, const RowIndex *earlier,
                        int gate, Edge edge) {
    uint32_t taken = 0;
    NumberList near = {0};
    row_index_find(earlier, box_grown(edge_box(edge), NEAR_LINES), &near);
    for (size_t n = 0; n < near.count; n++) {
        int g = near.items[n];
        for (int ends = 0;
             ends < 4 && distance2_between_edges(gates[g].edge, edge) < NEAR_LINES * NEAR_LINES;
             ends++) {
            if (floors_adjoin(scenario, gate_floor(scenario, g, ends % 2),
                              gate_floor(scenario, gate, ends / 2))) {
                taken |= (uint32_t)gates[g].bit;
            }
        }
    }
    free(near.items);
    uint32_t available = EVEN_BITS & ~taken;
    return (int32_t)(available & -available);
}

static void add_counting_gates(Layout *layout) {
    const Scenario *scenario = layout->scenario;
    int links = scenario->link_count;
    Gate *gates = NEW(Gate, links + scenario->line_count);
    RowIndex earlier = {0};
    for (int g = 0; g < links + scenario->line_count; g++) {
        Edge edge = edge_of(g < links ? scenario->links[g].line : scenario->lines[g - links].line);
        gates[g] = (Gate){edge, g < links ? GATE_LINK : GATE_LINE, scenario->exit_count + g,
                          free_bit(scenario, gates, &earlier, g, edge)};
        row_index_add(&earlier, edge_box(edge), g);
        if (g < links) {
            add_gate(layout, scenario->links[g].floors[0], gates[g]);
            add_gate(layout, scenario->links[g].floors[1], gates[g]);
        } else {
            add_gate(layout, scenario->lines[g - links].floor, gates[g]);
        }
    }
    row_index_free(&earlier);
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
        WallList walls = openings_cut(layout, f, &floor->gates);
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
