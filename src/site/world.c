#include "site/world.h"

static_assert((int)SCENARIO_MAX_NEIGHBOURS <= (int)MAX_NEIGHBOURS, "kernels hold every neighbour");

KernelContext context_of_site(const Site *site) {
    const Scenario *scenario = site->scenario;
    const ModelOptions *options = &scenario->model;
    return (KernelContext){.site_data = site->site_data,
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
    for (size_t a = 0; a < site->arrays.count; a++) {
        SiteArray array = site->arrays.items[a];
        void **pointer = site_array_pointer(&world->context.site_data, array);
        *pointer = backend_share(world->backend, *pointer, array.bytes);
    }
}

void world_release_site(World *world) {
    for (size_t a = 0; is_shared(world) && a < world->site.arrays.count; a++) {
        SiteArray array = world->site.arrays.items[a];
        backend_unshare(world->backend, *site_array_pointer(&world->context.site_data, array));
    }
    world->context = (KernelContext){0};
}

void world_copy_site_array(World *world, size_t member, CopyKind kind) {
    Backend *backend = world->backend;
    for (size_t a = 0; a < world->site.arrays.count && !backend->on_host; a++) {
        SiteArray array = world->site.arrays.items[a];
        void *host = *site_array_pointer(&world->site.site_data, array);
        void *shared = *site_array_pointer(&world->context.site_data, array);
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
