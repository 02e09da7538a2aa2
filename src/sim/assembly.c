#include "sim/assembly.h"

#include "models/calibration.h"
#include "sim/populate.h"
#include "sim/start_checks.h"

static Terrain share_terrain(Backend *backend, const Site *site) {
    Terrain shared = site->terrain;
    for (size_t a = 0; a < site->terrain_arrays.count; a++) {
        TerrainArray array = site->terrain_arrays.items[a];
        void **pointer = terrain_pointer(&shared, array);
        *pointer = backend_share(backend, *pointer, array.bytes);
    }
    return shared;
}

void world_create_crowd(World *world, Backend *backend) {
    const Site *site = &world->site;
    Extent tiles = {site->domain.border, site->domain.own, site->domain.count};
    crowd_create(&world->crowd, backend, tiles, site->terrain.tile_size,
                 world_columns(world->scenario));
}

void world_equip(World *world) {
    const Scenario *scenario = world->scenario;
    Backend *backend = world->backend;
    world->step = (Step){.terrain = share_terrain(backend, &world->site),
                         .duration = (float)scenario->step,
                         .model = EVERY_MODEL};
    calibrate(scenario, &world->step);
    planner_create(&world->planner, backend, &world->site);
    foresight_create(&world->foresight, backend, &world->site);
    world->step.potential.law = world->planner.potential.law;
    world->step.lookahead = world->foresight.lookahead;
    exchange_create(&world->exchange, &world->crowd, &world->site.domain);
    if (scenario_uses_model(scenario, MODEL_IMPLICIT)) {
        solver_create(&world->solver, scenario, &world->crowd, &world->site.domain);
    }
    stalls_create(&world->stalls, &world->site);
}

void world_strip(World *world) {
    for (size_t a = 0; a < world->site.terrain_arrays.count && world->step.duration > 0; a++) {
        backend_unshare(world->backend, *terrain_pointer(&world->step.terrain,
                                                         world->site.terrain_arrays.items[a]));
    }
    world->step = (Step){0};
    mapper_free(&world->mapper);
    solver_free(&world->solver);
    stalls_free(&world->stalls, world->backend);
    planner_free(&world->planner);
    foresight_free(&world->foresight);
    exchange_free(&world->exchange);
    crowd_free(&world->crowd);
}

void world_archive_equipment(World *world, Archive *archive) {
    planner_archive(&world->planner, archive);
    ARCHIVE(archive, world->solver.record);
    ARCHIVE(archive, world->stalls.looked_at);
}

bool world_build(World *world, Problem *problem) {
    Site *site = &world->site;
    if (!site_build(site, problem)) {
        return false;
    }
    world->inside = world->scenario->people;
    world_create_crowd(world, &world->cpu);
    Population population = {.site = site, .crowd = &world->crowd};
    bool populated = populate(&population, problem) && check_start(site, &world->crowd, problem) &&
                     sources_create(&world->sources, site, problem);
    if (populated) {
        if (world->backend != &world->cpu) {
            crowd_move(&world->crowd, world->backend);
        }
        world_equip(world);
        ledger_create(&world->ledger, world->backend, world->scenario);
        ledger_add_early(&world->ledger, &population.early);
        world->longest_delay = population.longest_delay;
        world->turnstiles = turnstiles_create(world->scenario);
        world_between_steps(world);
    }
    free(population.early.items);
    return populated && world_check(world, problem);
}

void world_free(World *world) {
    world_strip(world);
    sources_free(&world->sources, world->backend);
    free(world->turnstiles.items);
    buffer_free(world->backend, &world->traffic);
    ledger_free(&world->ledger);
    site_free(&world->site);
    backend_close(&world->gpu);
    backend_close(&world->cpu);
}
