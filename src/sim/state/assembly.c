#include "sim/state/assembly.h"

#include "models/calibration.h"
#include "sim/start/populate.h"
#include "sim/start/start_checks.h"

static Terrain share_terrain(Backend *backend, const Site *site) {
    Terrain shared = site->terrain;
    for (size_t a = 0; a < site->terrain_arrays.count; a++) {
        TerrainArray array = site->terrain_arrays.items[a];
        void **pointer = terrain_pointer(&shared, array);
        *pointer = backend_share(backend, *pointer, array.bytes);
    }
    return shared;
}

void sim_create_crowd(Simulation *sim, Backend *backend) {
    const Site *site = &sim->site;
    Extent tiles = {site->domain.border, site->domain.own, site->domain.count};
    crowd_create(&sim->crowd, backend, tiles, site->terrain.tile_size, sim_columns(sim->scenario));
}

void sim_equip(Simulation *sim) {
    const Scenario *scenario = sim->scenario;
    Backend *backend = sim->backend;
    sim->step = (KernelContext){.terrain = share_terrain(backend, &sim->site),
                                .duration = (float)scenario->step,
                                .model = EVERY_MODEL};
    calibrate(scenario, &sim->step);
    potential_solver_create(&sim->potential_solver, backend, &sim->site);
    lookahead_grids_create(&sim->foresight, backend, &sim->site);
    sim->step.potential.law = sim->potential_solver.potential.law;
    sim->step.lookahead = sim->foresight.lookahead;
    exchange_create(&sim->exchange, &sim->crowd, &sim->site.domain);
    if (scenario_uses_model(scenario, MODEL_IMPLICIT)) {
        solver_create(&sim->solver, scenario, &sim->crowd, &sim->site.domain);
    }
    stalls_create(&sim->stalls, &sim->site);
}

void sim_strip(Simulation *sim) {
    for (size_t a = 0; a < sim->site.terrain_arrays.count && sim->step.duration > 0; a++) {
        backend_unshare(sim->backend,
                        *terrain_pointer(&sim->step.terrain, sim->site.terrain_arrays.items[a]));
    }
    sim->step = (KernelContext){0};
    map_recorder_free(&sim->map_recorder);
    solver_free(&sim->solver);
    stalls_free(&sim->stalls, sim->backend);
    potential_solver_free(&sim->potential_solver);
    lookahead_grids_free(&sim->foresight);
    exchange_free(&sim->exchange);
    crowd_free(&sim->crowd);
}

void sim_archive_equipment(Simulation *sim, Archive *archive) {
    potential_solver_archive(&sim->potential_solver, archive);
    ARCHIVE(archive, sim->solver.record);
    ARCHIVE(archive, sim->stalls.looked_at);
}

bool sim_build(Simulation *sim, Error *error) {
    Site *site = &sim->site;
    if (!site_build(site, error)) {
        return false;
    }
    sim->inside = sim->scenario->people;
    sim_create_crowd(sim, &sim->cpu);
    Population population = {.site = site, .crowd = &sim->crowd};
    bool populated = populate(&population, error) && check_start(site, &sim->crowd, error) &&
                     sources_create(&sim->sources, site, error);
    if (populated) {
        if (sim->backend != &sim->cpu) {
            crowd_move(&sim->crowd, sim->backend);
        }
        sim_equip(sim);
        statistics_create(&sim->statistics, sim->backend, sim->scenario);
        statistics_add_early(&sim->statistics, &population.early);
        sim->longest_delay = population.longest_delay;
        sim->flow_caps = flow_caps_create(sim->scenario);
        sim_between_steps(sim);
    }
    free(population.early.items);
    return populated && sim_check(sim, error);
}

void sim_free(Simulation *sim) {
    sim_strip(sim);
    sources_free(&sim->sources, sim->backend);
    free(sim->flow_caps.items);
    buffer_free(sim->backend, &sim->conditions);
    statistics_free(&sim->statistics);
    site_free(&sim->site);
    backend_close(&sim->gpu);
    backend_close(&sim->cpu);
}
