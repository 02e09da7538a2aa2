#include "site/world.h"

static_assert((int)SCENARIO_MAX_NEIGHBOURS <= (int)MAX_NEIGHBOURS, "kernels hold every neighbour");

KernelContext context_of_site(const Site *site) {
    const Scenario *scenario = site->scenario;
    const ModelOptions *options = &scenario->model;
    return (KernelContext){.terrain = site->terrain,
                           .avoidance = {(float)options->range, options->neighbours,
                                         (float)options->horizon, (float)options->wall_horizon,
                                         (float)options->max_speed,
                                         (float)(1 - options->min_girth)},
                           .pace = scenario->paces[options->name],
                           .model = EVERY_MODEL,
                           .seed = (uint32_t)(scenario->seed * 0x9E3779B97F4A7C15U >> 32),
                           .duration = (float)scenario->step};
}

void context_point_at(KernelContext *context, const Crowd *crowd) {
    context->people = crowd->people;
    context->scratch = crowd->scratch;
    context->neighbour_data = crowd->neighbour_data;
    context->bin_start = crowd->bin_start;
}

static bool is_shared(const World *world) {
    return world->context.duration > 0;
}

void world_share_site(World *world) {
    assert(!is_shared(world));
    const Site *site = &world->site;
    world->context = context_of_site(site);
    for (size_t a = 0; a < site->terrain_arrays.count; a++) {
        TerrainArray array = site->terrain_arrays.items[a];
        void **pointer = terrain_pointer(&world->context.terrain, array);
        *pointer = backend_share(world->backend, *pointer, array.bytes);
    }
}

void world_release_site(World *world) {
    for (size_t a = 0; is_shared(world) && a < world->site.terrain_arrays.count; a++) {
        TerrainArray array = world->site.terrain_arrays.items[a];
        backend_unshare(world->backend, *terrain_pointer(&world->context.terrain, array));
    }
    world->context = (KernelContext){0};
}

void world_copy_terrain(World *world, size_t member, CopyKind kind) {
    Backend *backend = world->backend;
    for (size_t a = 0; a < world->site.terrain_arrays.count && !backend->on_host; a++) {
        TerrainArray array = world->site.terrain_arrays.items[a];
        void *host = *terrain_pointer(&world->site.terrain, array);
        void *shared = *terrain_pointer(&world->context.terrain, array);
        if (array.member == member && array.bytes > 0) {
            backend->calls->copy(backend, kind == COPY_IN ? shared : host,
                                 kind == COPY_IN ? host : shared, array.bytes, kind);
        }
    }
    backend->calls->wait(backend);
}

const KernelContext *world_context(World *world) {
    assert(is_shared(world));
    KernelContext *context = &world->context;
    context_point_at(context, &world->crowd);
    context->number = (int32_t)world->steps;
    context->time = (float)world_time(world);
    context->anyone_waits = context->time < world->longest_delay;
    return context;
}
