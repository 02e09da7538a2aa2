#include "sim/measure/queues/patches.h"

#include <string.h>

#define PATCH_SIDE 2.0  // m
#define SLIVER_AREA 0.6 // m² in which a body's centre can be
#define SLOW_COST 1.5   // of a metre; stairs cost about 2
#define ROOMINESS 5.0   // m from the middle that a metre of clearance is worth

typedef struct {
    const Site *site;
    int32_t tile;
    const Mesh *mesh;
    Point corner;
    uint16_t *squares; // by cell
    LineList doors;
    LIST(uint16_t) members; // the cells, patch after patch
    TilePatches cut;
} Cutter;

static Point place_of(const Cutter *cutter, uint16_t node) {
    const Node *own = cutter->mesh->nodes.items + node;
    return (Point){cutter->corner.x + own->x, cutter->corner.y + own->y};
}

static int32_t side_at(Edge line, Point point) {
    return side_of(line, point) >= 0 ? BARS_LEFT : BARS_RIGHT;
}

static void find_squares(Cutter *cutter) {
    int32_t cells = cutter->mesh->cells;
    int32_t across = (int32_t)ceil(cutter->site->tiling.size / PATCH_SIDE);
    cutter->squares = NEW(uint16_t, cells * cells);
    for (int32_t cell = 0; cell < cells * cells; cell++) {
        cutter->squares[cell] =
            (uint16_t)(cell / cells * across / cells * across + cell % cells * across / cells);
    }
}

static void find_doors(Cutter *cutter) {
    Span lines = site_view(cutter->site, cutter->tile, 0)->lines;
    for (int32_t l = lines.first; l < lines.first + lines.count; l++) {
        const CrossingLine *line = cutter->site->site_data.lines + l;
        if (line->counter >= first_door(cutter->site->scenario)) {
            LIST_PUSH(cutter->doors, *line);
        }
    }
}

// Returns NULL if the step passes no door.
static const CrossingLine *door_between(const Cutter *cutter, uint16_t from, uint16_t to) {
    for (size_t d = 0; d < cutter->doors.count; d++) {
        if (edges_cross(cutter->doors.items[d].edge,
                        edge_between(place_of(cutter, from), place_of(cutter, to)))) {
            return cutter->doors.items + d;
        }
    }
    return NULL;
}

// Labels a new patch, and returns its members.
static Span flood(Cutter *cutter, uint16_t start) {
    const Mesh *mesh = cutter->mesh;
    uint16_t *labels = cutter->cut.labels;
    size_t first = LIST_PUSH(cutter->members, start);
    labels[start] = (uint16_t)cutter->cut.patches.count;
    for (size_t m = first; m < cutter->members.count; m++) {
        uint16_t node = cutter->members.items[m];
        for (int d = 0; d < DIRECTIONS; d++) {
            uint16_t next = mesh->nodes.items[node].next[d];
            if (next < mesh->cells * mesh->cells && labels[next] == NO_LABEL &&
                cutter->squares[next] == cutter->squares[node] &&
                !door_between(cutter, node, next)) {
                labels[next] = labels[start];
                LIST_PUSH(cutter->members, next);
            }
        }
    }
    return (Span){(int32_t)first, (int32_t)(cutter->members.count - first)};
}

// The roomiest node stands for a patch, so that a gangway is not taken for the seat rows beside it.
static uint16_t central_node(const Cutter *cutter, const uint16_t *members, int32_t count) {
    Point middle = {0, 0};
    for (int32_t m = 0; m < count; m++) {
        Point place = place_of(cutter, members[m]);
        middle = (Point){middle.x + place.x / count, middle.y + place.y / count};
    }
    uint16_t best = members[0];
    double best_score = -INFINITY;
    for (int32_t m = 0; m < count; m++) {
        double score = ROOMINESS * cutter->mesh->nodes.items[members[m]].clearance -
                       sqrt(distance2_between(place_of(cutter, members[m]), middle));
        best = score > best_score ? members[m] : best;
        best_score = larger(score, best_score);
    }
    return best;
}

// Until add_steps replaces them, the patch's `steps` are its members.
static void add_patch(Cutter *cutter, uint16_t start) {
    Span members = flood(cutter, start);
    uint16_t centre = central_node(cutter, cutter->members.items + members.first, members.count);
    const Node *node = cutter->mesh->nodes.items + centre;
    Point place = place_of(cutter, centre);
    double cell = cutter->site->site_data.cell_size;
    LIST_PUSH(cutter->cut.patches,
              (FloorPatch){.floor = site_view(cutter->site, cutter->tile, 0)->floor,
                           .x = (float)place.x,
                           .y = (float)place.y,
                           .cost = node->cost,
                           .is_slow = node->cost > SLOW_COST * node->wall_cost,
                           .is_sliver = members.count * cell * cell < SLIVER_AREA,
                           .steps = members});
}

static PatchStep step_between(const Cutter *cutter, uint16_t from, uint16_t to) {
    const int32_t *global = cutter->site->domain.global;
    const Ghost *ghost = mesh_ghost(cutter->mesh, to);
    const View *view = site_view(cutter->site, cutter->tile, ghost ? ghost->view : 0);
    PatchStep step = {global[ghost ? view->around[ghost->neighbour] : cutter->tile],
                      ghost ? ghost->cell : to, NO_OPENING, 0};
    const CrossingLine *door = door_between(cutter, from, to);
    if (ghost && ghost->view > 0) {
        step.opening = view->counter;
        step.side = view->on_left ? BARS_LEFT : BARS_RIGHT;
    } else if (door) {
        step.opening = door->counter;
        step.side = side_at(door->edge, place_of(cutter, from));
    }
    return step;
}

// One step to each patch of the tile is enough. The labels of other tiles are not known here.
static void add_step(Cutter *cutter, size_t first, PatchStep step) {
    TilePatches *cut = &cutter->cut;
    bool stays = step.tile == cutter->site->domain.global[cutter->tile];
    for (size_t s = cut->steps.count; s-- > first;) {
        const PatchStep *other = cut->steps.items + s;
        if (other->tile == step.tile && other->opening == step.opening &&
            (stays ? cut->labels[other->cell] == cut->labels[step.cell]
                   : other->cell == step.cell)) {
            return;
        }
    }
    LIST_PUSH(cut->steps, step);
}

// Several exits may share a doorway, so every one that a seed's step ends on counts.
static void add_exits(Cutter *cutter, size_t first, const Seed *seed) {
    const SiteData *site_data = &cutter->site->site_data;
    Point end = {cutter->corner.x + seed->x, cutter->corner.y + seed->y};
    for (int v = 0; v < site_data->tiles[cutter->tile].views.count; v++) {
        Span lines = site_view(cutter->site, cutter->tile, v)->lines;
        for (int32_t l = lines.first; l < lines.first + lines.count; l++) {
            const CrossingLine *line = site_data->lines + l;
            if (line->kind == LINE_EXIT &&
                distance2_to_edge(line->edge, end) < SCENARIO_SNAP * SCENARIO_SNAP) {
                int32_t side = side_at(line->edge, place_of(cutter, seed->node));
                add_step(cutter, first, (PatchStep){NO_TILE, 0, line->counter, side});
            }
        }
    }
}

static void add_steps(Cutter *cutter, uint16_t label) {
    const Mesh *mesh = cutter->mesh;
    TilePatches *cut = &cutter->cut;
    Span members = cut->patches.items[label].steps;
    size_t first = cut->steps.count;
    for (int32_t m = members.first; m < members.first + members.count; m++) {
        uint16_t node = cutter->members.items[m];
        for (int d = 0; d < DIRECTIONS; d++) {
            uint16_t next = node_beyond(mesh->nodes.items + node, d);
            if (next != NO_NODE && (mesh_ghost(mesh, next) || cut->labels[next] != label)) {
                add_step(cutter, first, step_between(cutter, node, next));
            }
        }
    }
    for (size_t s = 0; s < mesh->seeds.count; s++) {
        if (cut->labels[mesh->seeds.items[s].node] == label) {
            add_exits(cutter, first, mesh->seeds.items + s);
        }
    }
    cut->patches.items[label].steps = (Span){(int32_t)first, (int32_t)(cut->steps.count - first)};
}

TilePatches patches_cut(const Site *site, int32_t tile, const Mesh *mesh) {
    TileKey key = site_tile_key(site, tile);
    size_t cells = (size_t)mesh->cells * mesh->cells;
    Cutter cutter = {.site = site,
                     .tile = tile,
                     .mesh = mesh,
                     .corner = tile_box(key.column, key.row, site->tiling.size).low,
                     .cut.labels = memset(NEW(uint16_t, cells), 0xFF, cells * sizeof(uint16_t))};
    find_squares(&cutter);
    find_doors(&cutter);
    for (size_t cell = 0; cell < cells; cell++) {
        if (mesh->nodes.items[cell].cost > 0 && cutter.cut.labels[cell] == NO_LABEL) {
            add_patch(&cutter, (uint16_t)cell);
        }
    }
    for (size_t label = 0; label < cutter.cut.patches.count; label++) {
        add_steps(&cutter, (uint16_t)label);
    }
    free(cutter.squares);
    free(cutter.doors.items);
    free(cutter.members.items);
    return cutter.cut;
}

void patches_free(TilePatches *cut) {
    free(cut->labels);
    free(cut->patches.items);
    free(cut->steps.items);
}
