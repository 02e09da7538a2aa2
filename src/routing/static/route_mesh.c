#include "routing/static/route_mesh.h"

#include "routing/static/barred_steps.h"
#include "routing/static/mesh_nodes.h"
#include "site/walls/body_room.h"

#define SIDESTEP 1.25  // radii that a node may lie beside a way and still use it
#define EXIT_INSET 0.1 // m; routes aim inside an exit's ends, so as not to graze past them

// Whether a point is all but on a way that a body can take.
static bool lies_on_way(const MeshBuilder *builder, Point point, Point from, Point to) {
    Edge way = edge_between(from, to);
    double place = place_along(way, point);
    return place > 0 && place < 1 &&
           distance2_to_edge(way, point) < pow(SIDESTEP * builder->field->radius, 2) &&
           body_passes(&builder->near, way, builder->field->radius);
}

// A step that grazes a corner counts too if a third node's step runs right beside it. Otherwise the
// route would lead back to that node and then through the first one's cell again, for ever.
static bool can_step(const MeshBuilder *builder, Point from, const uint16_t *targets,
                     int direction) {
    Point to = position_of(builder, targets[direction]);
    // An exit drawn along a thin wall opens one of its faces, and the other still stands.
    if (builder->exits.count > 0 && link_crossed(builder, from, to) == 0 &&
        crosses_any(&builder->backs, edge_between(from, to))) {
        return false;
    }
    if (body_passes(&builder->near, edge_between(from, to), builder->field->radius)) {
        return true;
    }
    int spread = direction % 2 ? 1 : 2; // directions to each side whose cells touch the target's
    for (int turn = -spread; turn <= spread; turn++) {
        uint16_t third = targets[(direction + turn + DIRECTIONS) % DIRECTIONS];
        if (turn != 0 && third != NO_NODE &&
            (lies_on_way(builder, from, position_of(builder, third), to) ||
             lies_on_way(builder, to, position_of(builder, third), from))) {
            return true;
        }
    }
    return false;
}

static void join_node(MeshBuilder *builder, uint16_t node, Cell cell) {
    Point from = position_of(builder, node);
    uint16_t targets[DIRECTIONS];
    for (int d = 0; d < DIRECTIONS; d++) {
        Cell beside = {cell.column + EAST[d], cell.row + NORTH[d]};
        int view = link_crossed(builder, from, centre_of(builder, beside));
        targets[d] = node_at(builder, view, beside);
        if (targets[d] != NO_NODE &&
            link_crossed(builder, from, position_of(builder, targets[d])) != view) {
            targets[d] = NO_NODE;
        }
    }
    select_near(builder, 0, cell, builder->field->radius + STEP_REACH * builder->cell_size);
    Node *nodes = builder->mesh->nodes.items;
    for (int d = 0; d < DIRECTIONS; d++) {
        uint16_t target = targets[d];
        // A step within the tile is tried once, from its earlier end.
        if (target != NO_NODE && target > node && can_step(builder, from, targets, d)) {
            nodes[node].next[d] = target;
            nodes[target].next[(d + DIRECTIONS / 2) % DIRECTIONS] = node;
        }
    }
}

// Uses the walls that join_node has selected.
static void seed_node(MeshBuilder *builder, uint16_t node) {
    Point from = position_of(builder, node);
    Point corner = corner_of(builder);
    double nearest2 = pow(SEED_REACH * builder->cell_size, 2);
    Seed seed = {.node = NO_NODE};
    for (size_t e = 0; e < builder->exits.count; e++) {
        Edge exit = builder->exits.items[e].edge;
        double inset = smaller(EXIT_INSET / edge_size(exit), 0.25);
        Point to = point_along(exit, smaller(larger(place_along(exit, from), inset), 1 - inset));
        if (distance2_between(from, to) < nearest2 &&
            !barriers_block(builder, 0, edge_between(from, to)) &&
            body_passes(&builder->near, edge_between(from, to), builder->field->radius)) {
            nearest2 = distance2_between(from, to);
            seed = (Seed){node, (float)(to.x - corner.x), (float)(to.y - corner.y),
                          builder->exits.items[e].door};
        }
    }
    if (seed.node != NO_NODE) {
        LIST_PUSH(builder->mesh->seeds, seed);
    }
}

static bool goal_is_near(const Site *site, TileKey key, const FieldSpec *field) {
    return field->goal && field->goal_floor == key.floor &&
           boxes_touch(box_around(path_at(field->goal, 0).point, goal_reach(site, field)),
                       tile_box(key.column, key.row, site->tiling.size));
}

// A goal may lie closer to a wall than a body can, so the line of sight is enough.
static void seed_at_goal(MeshBuilder *builder, uint16_t node) {
    Point from = position_of(builder, node);
    Point goal = path_at(builder->field->goal, 0).point;
    bool near = distance2_between(from, goal) < pow(goal_reach(builder->site, builder->field), 2);
    Edge way = edge_between(from, goal);
    if (near && !crosses_any(builder->view_walls, way) && !barriers_block(builder, 0, way) &&
        link_crossed(builder, from, goal) == 0) {
        Point corner = corner_of(builder);
        LIST_PUSH(builder->mesh->seeds,
                  (Seed){node, (float)(goal.x - corner.x), (float)(goal.y - corner.y), -1});
    }
}

static void gather_view(MeshBuilder *builder, int number) {
    const View *view = builder->views + number;
    const bool *uses_exit = builder->field->uses_exit;
    for (int32_t w = 0; w < view->walls.count; w++) {
        Wall wall = site_wall(builder->site, view->walls.first + w);
        if (wall.door == WALL_SOLID ||
            (wall.door >= 0 && !door_is_open(&builder->site->layout, wall.door, uses_exit))) {
            LIST_PUSH(builder->view_walls[number], wall);
        }
    }
    for (int32_t l = 0; l < view->lines.count; l++) {
        const CrossingLine *line = builder->site->site_data.lines + view->lines.first + l;
        // An exit right behind a link leaves no room for a node on its own floor.
        bool at_hand = number == 0 || distance2_between_edges(line->edge, view->link) <
                                          SCENARIO_SNAP * SCENARIO_SNAP;
        if (line->kind == LINE_EXIT && uses_exit[line->counter] && at_hand &&
            !builder->site->barred[line->counter]) {
            add_wall(&builder->exits, line->edge, line->counter, -1);
        }
        barriers_add(builder, number, line);
    }
}

bool mesh_is_plain(const Site *site, int32_t tile, const FieldSpec *field) {
    const View *view = site_view(site, tile, 0);
    return view->walls.count == 0 && view->lines.count == 0 && view->gates.count == 0 &&
           !goal_is_near(site, site_tile_key(site, tile), field) &&
           site->site_data.tiles[tile].zones.count == 0 &&
           site->site_data.tiles[tile].stairs.count == 0;
}

static void free_builder(MeshBuilder *builder) {
    for (int v = 0; v < builder->view_count; v++) {
        free(builder->view_walls[v].items);
    }
    free(builder->view_walls);
    free(builder->exits.items);
    free(builder->barriers.items);
    free(builder->ghost_node);
    free(builder->by_block.items);
    free(builder->near.items);
    free(builder->backs.items);
}

void mesh_create(Mesh *mesh, const Site *site, int32_t tile, const FieldSpec *field,
                 double wall_cost) {
    int32_t cells = site->site_data.tile_cells;
    int view_count = site->site_data.tiles[tile].views.count;
    size_t ghost_cells = view_count * (cells + 2UL) * (cells + 2UL);
    *mesh = (Mesh){.cells = cells};
    MeshBuilder builder = {.mesh = mesh,
                           .site = site,
                           .field = field,
                           .wall_cost = wall_cost,
                           .cell_size = scenario_cell(site->scenario),
                           .key = site_tile_key(site, tile),
                           .tile = site->site_data.tiles + tile,
                           .views = site_view(site, tile, 0),
                           .view_count = view_count,
                           .view_walls = NEW(WallList, view_count),
                           .ghost_node = NEW(uint16_t, ghost_cells)};
    for (size_t c = 0; c < ghost_cells; c++) {
        builder.ghost_node[c] = UNBUILT;
    }
    for (int v = 0; v < view_count; v++) {
        gather_view(&builder, v);
    }
    place_own_nodes(&builder);
    bool has_goal = goal_is_near(site, builder.key, field);
    for (int32_t node = 0; node < cells * cells; node++) {
        if (mesh->nodes.items[node].cost > 0) {
            join_node(&builder, (uint16_t)node, (Cell){node % cells, node / cells});
            barriers_mark(&builder, (uint16_t)node);
            (has_goal ? seed_at_goal : seed_node)(&builder, (uint16_t)node);
        }
    }
    free_builder(&builder);
}

void mesh_free(Mesh *mesh) {
    free(mesh->nodes.items);
    free(mesh->ghosts.items);
    free(mesh->seeds.items);
}
