#include "routing/choice/cuts.h"

#include "routing/static/mesh_nodes.h"

#define JAMB_SLACK 0.1 // m by which a door's line may miss its walls
// Two tiles round a node's position differently, and nodes often lie right on a line. So the line
// counts as lying this many m to its right.
#define NUDGE 0.0013

typedef struct {
    Edge edge;
    Box near;           // the nodes from which a step can cross it
    int32_t bottleneck; // or -1 for an exit
} CutLine;
typedef LIST(CutLine) CutLines;

static bool is_on_left(Edge line, Point point) {
    return side_of(line, point) > -NUDGE * edge_size(line);
}

static bool crosses(Edge line, Point from, Point to) {
    if (is_on_left(line, from) == is_on_left(line, to)) {
        return false;
    }
    double share = side_of(line, from) / (side_of(line, from) - side_of(line, to));
    double place = place_along(line, point_along(edge_between(from, to), share));
    return fabs(place - 0.5) < 0.5 + JAMB_SLACK / edge_size(line);
}

static CutLines lines_near(const Site *site, const ChoicePlan *plan, const ChoiceSet *set,
                           int32_t tile) {
    TileKey key = site_tile_key(site, tile);
    Box box = tile_box(key.column, key.row, site->tiling.size);
    double reach = STEP_REACH * scenario_cell(site->scenario) + JAMB_SLACK;
    CutLines lines = {0};
    for (size_t b = 0; b < plan->bottlenecks.count && set->has_passages; b++) {
        const Bottleneck *opening = plan->bottlenecks.items + b;
        Box near = box_grown(edge_box(opening->line), reach);
        if (opening->kind == BOTTLENECK_OPENING && opening->floors[0] == key.floor &&
            boxes_touch(near, box)) {
            LIST_PUSH(lines, (CutLine){opening->line, near, (int32_t)b});
        }
    }
    Span own = site_view(site, tile, 0)->lines;
    for (int32_t l = own.first; l < own.first + own.count; l++) {
        const CrossingLine *line = site->site_data.lines + l;
        if (line->kind == LINE_EXIT && site->fields.items[set->field].uses_exit[line->counter]) {
            LIST_PUSH(lines, (CutLine){line->edge, box_grown(edge_box(line->edge), reach), -1});
        }
    }
    return lines;
}

static void cut_step(const CutLines *lines, Point from, Point to, Cut cut, CutList *cuts) {
    for (const CutLine *line = lines->items; line < lines->items + lines->count; line++) {
        if (boxes_touch(line->near, box_around(from, 0)) && crosses(line->edge, from, to)) {
            cut.passage = line->bottleneck < 0
                              ? NO_PASSAGE
                              : passage_through(line->bottleneck, is_on_left(line->edge, from));
            LIST_PUSH(*cuts, cut);
            return;
        }
    }
}

CutList find_cuts(const Site *site, const ChoicePlan *plan, const ChoiceSet *set, int32_t tile,
                  const Mesh *mesh) {
    CutLines lines = lines_near(site, plan, set, tile);
    CutList cuts = {0};
    bool has_any = lines.count > 0 || site->site_data.tiles[tile].views.count > 1;
    for (int32_t step = 0; has_any && step < mesh->cells * mesh->cells * DIRECTIONS; step++) {
        Cut cut = {(uint16_t)(step / DIRECTIONS), step % DIRECTIONS, NO_PASSAGE, INFINITY};
        uint16_t next = node_beyond(mesh->nodes.items + cut.node, cut.direction);
        const Ghost *ghost = mesh_ghost(mesh, next);
        if (ghost && ghost->view > 0 && set->has_passages) {
            const View *view = site_view(site, tile, ghost->view);
            cut.passage = passage_through(view->counter, view->on_left);
            LIST_PUSH(cuts, cut);
        } else if (next != NO_NODE && lines.count > 0) {
            cut_step(&lines, node_position(site, tile, mesh, cut.node),
                     node_position(site, tile, mesh, next), cut, &cuts);
        }
    }
    free(lines.items);
    return cuts;
}

static bool sees_line(const Site *site, int32_t tile, Point point, Edge line) {
    double inset = smaller(JAMB_SLACK / edge_size(line), 0.25);
    Edge way =
        edge_between(point, nearest_on_edge(edge_part(line, (Stretch){inset, 1 - inset}), point));
    if (edge_size(way) <= 2 * SCENARIO_SNAP) {
        return true;
    }
    way = edge_part(way, (Stretch){0, 1 - 2 * SCENARIO_SNAP / edge_size(way)});
    Span walls = site_view(site, tile, 0)->walls;
    for (int32_t w = walls.first; w < walls.first + walls.count; w++) {
        if (edges_cross(site_wall(site, w).edge, way)) {
            return false;
        }
    }
    return true;
}

bool is_just_past(const Site *site, const ChoicePlan *plan, int32_t passage, int32_t tile,
                  Point point) {
    const Bottleneck *bottleneck = plan->bottlenecks.items + passage / 2;
    bool from_left = passage % 2 == 0;
    double reach = passage_overrun(site->scenario);
    return (bottleneck->kind == BOTTLENECK_LINK || bottleneck->kind == BOTTLENECK_OPENING) &&
           bottleneck->floors[from_left] == site->site_data.tile_floor[tile] &&
           distance2_to_edge(bottleneck->line, point) < reach * reach &&
           is_on_left(bottleneck->line, point) != from_left &&
           sees_line(site, tile, point, bottleneck->line);
}
