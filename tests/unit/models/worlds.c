#include "worlds.h"

#include "partition/comm/job.h"
#include "routing/cells.h"

Simulation *sim;

void start(const Scenario *scenario) {
    Error error = {0};
    sim = simulation_create(
        comm_world(), scenario,
        &(SimulationOptions){.threads = 1, .backend = BACKEND_CPU, .skips_maps = true}, &error);
    assert_string_equal(error.message, "");
}

void take_steps(int count) {
    for (int step = 0; step < count; step++) {
        assert_true(simulation_step(sim, &(Error){0}));
    }
}

int32_t node_count(void) {
    return sim->world.site.domain.own * sim->world.site.site_data.tile_cells *
           sim->world.site.site_data.tile_cells;
}

GridCell place_of(int32_t node) {
    int32_t cells = sim->world.site.site_data.tile_cells;
    return (GridCell){node / (cells * cells),
                      grid_place(cells, node % cells, node / cells % cells)};
}

double solved(int32_t layer, GridCell place) {
    const Potential *potential = &sim->router.solver.potential;
    int64_t patch = (int64_t)place.tile * potential->layer_count + layer;
    return potential->values[patch * grid_size(&sim->world.site.site_data) + place.cell];
}
