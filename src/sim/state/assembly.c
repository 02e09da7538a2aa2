#include "sim/state/assembly.h"

#include "sim/parts.h"

void create_crowd(World *world, Backend *backend) {
    const Site *site = &world->site;
    Extent tiles = {site->domain.border, site->domain.own, site->domain.count};
    crowd_create(&world->crowd, backend, tiles, site->site_data.tile_size,
                 field_list(requested_fields(world->scenario)));
}

void attach_to_tiles(Simulation *sim) {
    World *world = &sim->world;
    assert(sim->statistics.backend == world->backend && world->crowd.backend == world->backend);
    world_share_site(world);
    world->context.tally = statistics_tally(&sim->statistics);
    routing_attach(&sim->router, world);
    models_create(&sim->models, world);
    exchange_create(&sim->exchange, &world->crowd, &world->site.domain);
    stalls_create(&sim->stalls, &world->site);
}

void detach_from_tiles(Simulation *sim) {
    World *world = &sim->world;
    world_release_site(world);
    map_recorder_free(&sim->maps);
    stalls_free(&sim->stalls, world->backend);
    exchange_free(&sim->exchange);
    models_destroy(&sim->models);
    routing_detach(&sim->router, world);
    crowd_free(&world->crowd);
}

void archive_attached(Simulation *sim, Sections *sections, bool with_routes) {
    if (with_routes) {
        potential_solver_archive(&sim->router.solver, sections_open(sections, "potential"));
    }
    models_archive(&sim->models, sections);
    ARCHIVE(sections_open(sections, "stalls"), sim->stalls.checked_at);
}
