#include "routing/choice/set_store.h"

#include <string.h>

#include "core/base/memory_guard.h"
#include "routing/choice/encoding.h"
#include "routing/static/march.h"
#include "routing/static/rims.h"
#include "routing/static/steering_points.h"

// A tile that is being stored, one label at a time.
typedef struct {
    const SetSolution *solution;
    int32_t tile;
    Mesh mesh;
    float *values;   // the label's, by node
    int8_t *slots;   // where each node has it, or -1
    int32_t *points; // its steering points, where they are not simply downhill
} TileStore;

// Returns the words of the set's first slot in one of the tile's own cells.
static int32_t *cell_words(const SetSolution *solution, int32_t tile, int32_t node) {
    const SiteData *site_data = &solution->site->site_data;
    int32_t cells = site_data->tile_cells;
    size_t cell =
        tile * (cells + 2UL) * (cells + 2UL) + grid_place(cells, node % cells, node / cells);
    return site_data->alternatives +
           2 * (cell * site_data->slot_count + solution->set->data.slots.first);
}

static void extract_label(TileStore *store, uint16_t passage) {
    for (size_t node = 0; node < store->mesh.nodes.count; node++) {
        const Label *labels = labels_at(store->solution, store->tile, (uint16_t)node);
        int32_t slot = store->solution->slots - 1;
        while (slot >= 0 && labels[slot].passage != passage) {
            slot--;
        }
        store->slots[node] = (int8_t)slot;
        store->values[node] = slot < 0 ? INFINITY : labels[slot].value;
        store->points[node] = STEERING_UNKNOWN;
    }
}

static int32_t steer_downhill(const TileStore *store, uint16_t node) {
    return encode_steering(store->solution->site, &store->mesh, node,
                           descent(&store->mesh, store->values, node), FURTHEST_STEERING);
}

// For one node, the steps through the passage are open, and lead to the values beyond it.
static void steer_through(TileStore *store, const Cut *cuts, size_t count, uint16_t passage) {
    Node *node = store->mesh.nodes.items + cuts->node;
    uint8_t barred = node->barred;
    float kept[DIRECTIONS];
    for (size_t c = 0; c < count; c++) {
        float *beyond = store->values + node->next[cuts[c].direction];
        kept[c] = *beyond;
        if (cuts[c].passage == passage) {
            *beyond = cuts[c].onward;
            node->barred &= (uint8_t) ~(1 << cuts[c].direction);
        }
    }
    if (node->barred != barred) {
        store->points[cuts->node] = steer_downhill(store, cuts->node);
    }
    for (size_t c = 0; c < count; c++) {
        store->values[node->next[cuts[c].direction]] = kept[c];
    }
    node->barred = barred;
}

static void steer_at_ends(TileStore *store, uint16_t passage) {
    const CutList *cuts = &store->solution->tiles[store->tile].cuts;
    for (size_t first = 0, end = 0; first < cuts->count; first = end) {
        while (end < cuts->count && cuts->items[end].node == cuts->items[first].node) {
            end++;
        }
        steer_through(store, cuts->items + first, end - first, passage);
    }
    for (size_t s = 0; s < store->mesh.seeds.count; s++) {
        const Seed *seed = store->mesh.seeds.items + s;
        if (seed_passage(store->solution, seed) == passage) {
            store->points[seed->node] = steering_of_seed(store->solution->site, &store->mesh, seed);
        }
    }
}

// Cells just past a passage do not offer it, which is how people notice that they have passed.
static void store_label(TileStore *store, const GraphNode *target) {
    const Site *site = store->solution->site;
    const ChoicePlan *plan = store->solution->plan;
    int32_t cells = store->mesh.cells;
    extract_label(store, (uint16_t)target->passage);
    steer_at_ends(store, (uint16_t)target->passage);
    for (uint16_t node = 0; node < (uint16_t)(cells * cells); node++) {
        if (store->slots[node] < 0 ||
            is_just_past(site, plan, target->passage, store->tile,
                         node_position(site, store->tile, &store->mesh, node))) {
            continue;
        }
        int32_t point = store->points[node] ? store->points[node] : steer_downhill(store, node);
        float time = (float)(store->values[node] / plan->speed) - target->walk_on;
        int32_t *words = cell_words(store->solution, store->tile, node) + 2L * store->slots[node];
        words[0] = point == STEERING_UNKNOWN ? 0 : alternative_of(target->passage, time);
        words[1] = point;
    }
}

static void store_tile(const SetSolution *solution, int32_t tile, const RouteGraph *graph,
                       const int32_t *node_of) {
    Mesh mesh = cut_mesh(solution, tile);
    TileStore store = {solution,
                       tile,
                       mesh,
                       NEW(float, mesh.nodes.count),
                       NEW(int8_t, mesh.nodes.count),
                       NEW(int32_t, mesh.nodes.count)};
    for (int32_t node = 0; node < mesh.cells * mesh.cells; node++) {
        memset(cell_words(solution, tile, node), 0, sizeof(int32_t) * 2 * solution->slots);
    }
    bool *is_stored = NEW(bool, passage_count(solution->plan));
    const Label *labels = labels_at(solution, tile, 0);
    for (int32_t l = 0; l < mesh.cells * mesh.cells * solution->slots; l++) {
        uint16_t passage = labels[l].passage;
        if (passage != UNLABELLED && !is_stored[passage]) {
            is_stored[passage] = true;
            store_label(&store, graph->nodes.items + node_of[passage]);
        }
    }
    free(is_stored);
    free(store.values);
    free(store.slots);
    free(store.points);
    free(mesh.nodes.items);
}

void set_store(const SetSolution *solution, RouteGraph *graph) {
    const int32_t *node_of = route_graph_add(graph, solution);
    MemoryGuard guard = memory_guard_for_threads();
#pragma omp parallel for schedule(dynamic, 4)
    for (int32_t tile = 0; tile < solution->site->domain.own; tile++) {
        MEMORY_GUARD(&guard, store_tile(solution, tile, graph, node_of));
    }
    memory_guard_pass_on(&guard);
}

void sets_fill_rims(const Site *site) {
    size_t side = site->site_data.tile_cells + 2UL;
    int32_t words = 2 * site->slot_count;
    fill_rims(site, (TileGrids){site->site_data.alternatives, side * side * words, words, NULL});
}
