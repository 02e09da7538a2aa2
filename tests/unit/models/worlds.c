#include "worlds.h"

#include "routing/cells.h"

Simulation sim;

void start(const Scenario *scenario) {
    Error error = {0};
    start_sim(&sim, scenario, &(RunOptions){.threads = 1, .backend = BACKEND_CPU}, &error);
    assert_string_equal(error.message, "");
}

void take_steps(int count) {
    for (int step = 0; step < count; step++) {
        sim_advance(&sim);
        sim_settle(&sim);
    }
}

int32_t node_count(void) {
    return sim.site.domain.own * sim.site.terrain.tile_cells * sim.site.terrain.tile_cells;
}

Place place_of(int32_t node) {
    int32_t cells = sim.site.terrain.tile_cells;
    return (Place){node / (cells * cells), grid_place(cells, node % cells, node / cells % cells)};
}

double solved(int32_t layer, Place place) {
    const Potential *potential = &sim.potential_solver.potential;
    int64_t patch = (int64_t)place.tile * potential->layer_count + layer;
    return potential->values[patch * grid_size(&sim.site.terrain) + place.cell];
}
