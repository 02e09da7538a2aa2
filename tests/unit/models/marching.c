// It finds neighbours by their coordinates and the best step by search, so that it shares neither
// the rims nor the closed form with the solver.
#include "marching.h"

#include "routing/potential/patch.h"
#include "routing/potential/step_costs.h"

static const int EASTWARD[] = {1, 1, 0, -1, -1, -1, 0, 1};
static const int NORTHWARD[] = {0, 1, 1, 1, 0, -1, -1, -1};

typedef struct {
    const Site *site;
    const Potential *potential;
    int32_t layer, side, size;
    double *values;
    bool *is_open;
    LIST(int32_t) open;
} March;

static int64_t patch_of(const March *march, int32_t node) {
    return (int64_t)(node / march->size) * march->potential->layer_count + march->layer;
}

static StepCosts step_costs_of(const March *march, int32_t node) {
    return read_step_costs(march->potential->step_costs +
                               patch_of(march, node) * march->size * COST_WORDS,
                           march->size, (Batch){node % march->size, 1, NO_TILE});
}

static double cost_of(StepCosts step_costs, double east, double north) {
    east *= cost_towards(step_costs, east < 0 ? 2 : 0);
    north *= cost_towards(step_costs, north < 0 ? 3 : 1);
    return sqrt(east * east + north * north);
}

// -1 where there is no tile.
static int32_t neighbour(const March *march, int32_t node, int eighth) {
    int32_t cells = march->side - 2;
    int32_t column = node % march->size % march->side - 1 + EASTWARD[eighth] + cells;
    int32_t row = node % march->size / march->side - 1 + NORTHWARD[eighth] + cells;
    TileKey key = site_tile_key(march->site, node / march->size);
    key.column += column / cells - 1;
    key.row += row / cells - 1;
    int32_t tile = tiling_find(&march->site->tiling, key);
    return tile == NO_TILE ? -1
                           : march->site->domain.local[tile] * march->size +
                                 (row % cells + 1) * march->side + column % cells + 1;
}

static void offer(March *march, int32_t node, double value) {
    if (value < march->values[node] - 1e-6) {
        march->values[node] = value;
        if (!march->is_open[node]) {
            LIST_PUSH(march->open, node);
        }
        march->is_open[node] = true;
    }
}

// The cheapest step to the line between two neighbours. The cost along it is convex.
static double best_between(const March *march, int32_t node, int first, int second) {
    StepCosts step_costs = step_costs_of(march, node);
    double ends[2] = {march->values[neighbour(march, node, first)], UNREACHED};
    if (is_joined(step_costs, second)) {
        ends[1] = march->values[neighbour(march, node, second)];
    }
    double best = ends[0] + cost_of(step_costs, EASTWARD[first], NORTHWARD[first]);
    double range[2] = {0, 1};
    while (ends[1] < UNREACHED && range[1] - range[0] > 0.002) {
        double share[2];
        double way[2];
        for (int k = 0; k < 2; k++) {
            share[k] = range[0] + (0.49 + 0.02 * k) * (range[1] - range[0]);
            way[k] = ends[0] + share[k] * (ends[1] - ends[0]) +
                     cost_of(step_costs,
                             EASTWARD[first] + share[k] * (EASTWARD[second] - EASTWARD[first]),
                             NORTHWARD[first] + share[k] * (NORTHWARD[second] - NORTHWARD[first]));
        }
        int worse = way[0] < way[1];
        range[worse] = share[worse];
        best = fmin(best, way[!worse]);
    }
    return best;
}

// From a node through links, or from the exits if it is -1.
static void offer_outlets(March *march, int32_t from) {
    for (int32_t tile = 0; tile < march->site->domain.own; tile++) {
        Span span = march->potential->patches[patch_of(march, tile * march->size)].outlets;
        for (int32_t i = span.first; i < span.first + span.count; i++) {
            const Outlet *outlet = march->potential->outlets + i;
            GridCell source = outlet->source;
            if (from == (source.tile == NO_TILE ? -1 : source.tile * march->size + source.cell)) {
                int32_t node = tile * march->size + outlet->cell;
                offer(march, node,
                      (from < 0 ? 0 : march->values[from]) +
                          cost_of(step_costs_of(march, node), outlet->east, outlet->north));
            }
        }
    }
}

static int32_t take_lowest(March *march) {
    int32_t *lowest = march->open.items;
    for (int32_t *node = lowest; node < march->open.items + march->open.count; node++) {
        lowest = march->values[*node] < march->values[*lowest] ? node : lowest;
    }
    int32_t node = *lowest;
    *lowest = march->open.items[--march->open.count];
    march->is_open[node] = false;
    return node;
}

// Where costs differ much by direction a node can fall after it is taken, and is then taken again.
double *march_layer(const Simulation *sim, int32_t layer) {
    March march = {.site = &sim->world.site,
                   .potential = &sim->router.solver.potential,
                   .layer = layer,
                   .side = grid_side(&sim->world.site.site_data),
                   .size = (int32_t)grid_size(&sim->world.site.site_data)};
    size_t count = (size_t)sim->world.site.domain.own * march.size;
    march.values = NEW(double, count);
    march.is_open = NEW(bool, count);
    for (size_t node = 0; node < count; node++) {
        march.values[node] = UNREACHED;
    }
    offer_outlets(&march, -1);
    while (march.open.count > 0) {
        int32_t taken = take_lowest(&march);
        offer_outlets(&march, taken);
        for (int eighth = 0; eighth < 8; eighth++) {
            int32_t node = neighbour(&march, taken, (eighth + 4) % 8);
            if (node >= 0 && is_joined(step_costs_of(&march, node), eighth) &&
                march.values[node] > march.values[taken]) {
                offer(&march, node, best_between(&march, node, eighth, (eighth + 1) % 8));
                offer(&march, node, best_between(&march, node, eighth, (eighth + 7) % 8));
            }
        }
    }
    free(march.open.items);
    free(march.is_open);
    return march.values;
}
