#include "sim/measure/queues/walk_graph.h"

#include <string.h>

#include "core/base/memory_guard.h"
#include "partition/comm/redistribute.h"
#include "routing/static/route_field.h"

// A tile's part of what the ranks send.
typedef struct GraphTile {
    int32_t tile; // in the whole site
    Span patches, steps;
    int32_t first_patch; // in the graph
} GraphTile;

typedef struct {
    LIST(GraphTile) tiles;
    LIST(uint16_t) labels;
    LIST(FloorPatch) patches;
    LIST(PatchStep) steps;
} Pieces;

#define APPEND(list, from, added)                                               \
    (LIST_RESERVE(list, (list).count + (added) + 1),                            \
     memcpy((list).items + (list).count, from, (added) * sizeof *(list).items), \
     (list).count += (added))
#define GATHER(comm, own, all) \
    ((all).items =             \
         gather_on_first(comm, (own).items, sizeof *(own).items, (own).count, &(all).count))

static size_t cells_of(const Site *site) {
    return (size_t)site->site_data.tile_cells * site->site_data.tile_cells;
}

static void pieces_free(Pieces *pieces) {
    free(pieces->tiles.items);
    free(pieces->labels.items);
    free(pieces->patches.items);
    free(pieces->steps.items);
}

// Returns the mesh that all tiles of open floor share, or an empty one if the rank has none.
static Mesh plain_mesh(const Site *site, const FieldSpec *spec) {
    Mesh mesh = {0};
    int32_t tile = 0;
    while (tile < site->domain.own && !mesh_is_plain(site, tile, spec)) {
        tile++;
    }
    if (tile < site->domain.own) {
        mesh_create(&mesh, site, tile, spec, ROUTE_WALL_COST);
    }
    return mesh;
}

static TilePatches cut_tile(const Site *site, const Site *open, int32_t tile, const FieldSpec *spec,
                            const Mesh *plain) {
    if (mesh_is_plain(site, tile, spec)) {
        return patches_cut(site, tile, plain);
    }
    Mesh mesh;
    mesh_create(&mesh, open, tile, spec, ROUTE_WALL_COST);
    TilePatches patches = patches_cut(site, tile, &mesh);
    mesh_free(&mesh);
    return patches;
}

// Which exits and doors someone may pass depends on the group and the time, so the search decides.
static TilePatches *cut_with_doors_open(const Site *site, const bool *wanted, double radius) {
    Site open = *site;
    open.barred = NEW(int32_t, counter_count(site->scenario));
    size_t exits = site->scenario->exit_count;
    bool *every_exit = memset(NEW(bool, exits), true, exits);
    FieldSpec spec = {.uses_exit = every_exit, .radius = radius};
    TilePatches *cuts = NEW(TilePatches, site->domain.own);
    Mesh plain = plain_mesh(&open, &spec);
    MemoryGuard guard = memory_guard_for_threads();
#pragma omp parallel for schedule(dynamic)
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        if (wanted[tile]) {
            MEMORY_GUARD(&guard, cuts[tile] = cut_tile(site, &open, tile, &spec, &plain));
        }
    }
    memory_guard_pass_on(&guard);
    mesh_free(&plain);
    free(every_exit);
    free(open.barred);
    return cuts;
}

static Pieces own_pieces(const Site *site, const bool *wanted, double radius) {
    Pieces pieces = {0};
    TilePatches *cuts = cut_with_doors_open(site, wanted, radius);
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        TilePatches *cut = cuts + tile;
        if (cut->steps.count > 0) {
            LIST_PUSH(pieces.tiles, (GraphTile){.tile = site->domain.global[tile],
                                                .patches.count = (int32_t)cut->patches.count,
                                                .steps.count = (int32_t)cut->steps.count});
            APPEND(pieces.labels, cut->labels, cells_of(site));
            APPEND(pieces.patches, cut->patches.items, cut->patches.count);
            APPEND(pieces.steps, cut->steps.items, cut->steps.count);
        }
        patches_free(cut);
    }
    free(cuts);
    return pieces;
}

static void index_tiles(WalkGraph *graph, size_t count) {
    int32_t site_tiles = graph->site->tiling.count;
    graph->place = NEW(int32_t, site_tiles);
    for (int32_t tile = 0; tile < site_tiles; tile++) {
        graph->place[tile] = NO_TILE;
    }
    int32_t patches = 0;
    int32_t steps = 0;
    for (size_t t = 0; t < count; t++) {
        GraphTile *tile = graph->tiles + t;
        graph->place[tile->tile] = (int32_t)t;
        tile->patches.first = patches;
        tile->steps.first = steps;
        patches += tile->patches.count;
        steps += tile->steps.count;
    }
}

// They go by the tiles' order in the site, and not by the order in which the ranks sent them.
static void number_patches(WalkGraph *graph, const Pieces *all) {
    for (int32_t number = 0; number < graph->site->tiling.count; number++) {
        if (graph->place[number] == NO_TILE) {
            continue;
        }
        GraphTile *tile = graph->tiles + graph->place[number];
        tile->first_patch = (int32_t)graph->patches.count;
        for (int32_t p = 0; p < tile->patches.count; p++) {
            FloorPatch patch = all->patches.items[tile->patches.first + p];
            patch.steps.first += tile->steps.first;
            LIST_PUSH(graph->patches, patch);
        }
    }
}

static int32_t patch_at(const WalkGraph *graph, int32_t tile, int32_t cell) {
    int32_t place = tile == NO_TILE ? NO_TILE : graph->place[tile];
    if (place == NO_TILE) {
        return NO_PATCH;
    }
    uint16_t label = graph->labels[place * cells_of(graph->site) + cell];
    return label == NO_LABEL ? NO_PATCH : graph->tiles[place].first_patch + label;
}

static bool has_edge(const WalkGraph *graph, size_t first, WalkEdge edge) {
    for (size_t e = first; e < graph->edges.count; e++) {
        if (graph->edges.items[e].to == edge.to && graph->edges.items[e].opening == edge.opening) {
            return true;
        }
    }
    return false;
}

static float length_of(const WalkGraph *graph, const FloorPatch *from, WalkEdge edge) {
    if (edge.to != NO_PATCH) {
        Point to = patch_place(graph->patches.items + edge.to);
        return (float)sqrt(distance2_between(patch_place(from), to));
    }
    const Exit *exit = graph->site->scenario->exits + edge.opening;
    return exit->is_area ? 0
                         : (float)sqrt(distance2_to_edge(edge_of(exit->line), patch_place(from)));
}

static void add_edges(WalkGraph *graph, FloorPatch *patch, const PatchStep *steps) {
    size_t first = graph->edges.count;
    for (int32_t s = patch->steps.first; s < patch->steps.first + patch->steps.count; s++) {
        PatchStep step = steps[s];
        WalkEdge edge = {patch_at(graph, step.tile, step.cell), step.opening, step.side, 0};
        if ((edge.to != NO_PATCH || step.tile == NO_TILE) && !has_edge(graph, first, edge)) {
            edge.length = length_of(graph, patch, edge);
            LIST_PUSH(graph->edges, edge);
        }
    }
    patch->steps = (Span){(int32_t)first, (int32_t)(graph->edges.count - first)};
}

WalkGraph walk_graph_create(const Site *site, const bool *wanted, double radius) {
    Pieces own = own_pieces(site, wanted, radius);
    Pieces all = {0};
    GATHER(site->comm, own.tiles, all.tiles);
    GATHER(site->comm, own.labels, all.labels);
    GATHER(site->comm, own.patches, all.patches);
    GATHER(site->comm, own.steps, all.steps);
    pieces_free(&own);

    WalkGraph graph = {.site = site, .tiles = all.tiles.items, .labels = all.labels.items};
    LIST_RESERVE(graph.edges, 1);
    index_tiles(&graph, all.tiles.count);
    number_patches(&graph, &all);
    for (size_t p = 0; p < graph.patches.count; p++) {
        add_edges(&graph, graph.patches.items + p, all.steps.items);
    }
    free(all.patches.items);
    free(all.steps.items);
    return graph;
}

void walk_graph_free(WalkGraph *graph) {
    free(graph->patches.items);
    free(graph->edges.items);
    free(graph->tiles);
    free(graph->place);
    free(graph->labels);
}

static int32_t patch_under(const WalkGraph *graph, int32_t floor, double x, double y) {
    const Site *site = graph->site;
    int32_t cells = site->site_data.tile_cells;
    TileKey key = {floor, floor_div(y, site->tiling.size), floor_div(x, site->tiling.size)};
    Point corner = tile_box(key.column, key.row, site->tiling.size).low;
    int32_t column = (int32_t)smaller((x - corner.x) / site->site_data.cell_size, cells - 1);
    int32_t row = (int32_t)smaller((y - corner.y) / site->site_data.cell_size, cells - 1);
    return patch_at(graph, tiling_find(&site->tiling, key), row * cells + column);
}

// Someone close to a wall may be in a cell without a node. The cells that are tried instead lie
// within their body, and so not behind the wall.
int32_t walk_graph_locate(const WalkGraph *graph, int32_t floor, float x, float y) {
    double reach = graph->site->site_data.cell_size / 2;
    int32_t patch = patch_under(graph, floor, x, y);
    for (int d = 0; d < DIRECTIONS && patch == NO_PATCH; d++) {
        patch = patch_under(graph, floor, x + EAST[d] * reach, y + NORTH[d] * reach);
    }
    return patch;
}
