#include "sim/world.h"

#include "models/model.h"
#include "partition/comm.h"
#include "sim/timetable.h"

int32_t world_columns(const Scenario *scenario) {
    if (scenario_looks_ahead(scenario)) {
        return STATE_COLUMNS;
    }
    if (scenario->waypoint_count > 0) {
        return HALT_COLUMNS;
    }
    return scenario_has_roadmaps(scenario) ? ROADMAP_COLUMNS : BASIC_COLUMNS;
}

int64_t world_tile_bytes(const World *world) {
    return site_tile_grid_bytes(&world->site) + foresight_tile_bytes(world->scenario);
}

Step *world_step(World *world) {
    Step *step = &world->step;
    float frame_share = step->tally.frame_share;
    crowd_show(&world->crowd, step);
    step->tally = ledger_tally(&world->ledger);
    step->tally.frame_share = frame_share;
    step->tally.space_model = MODEL_PERSONAL_SPACE;
    step->number = (int32_t)world->steps;
    step->time = (float)((double)world->steps * world->scenario->step);
    step->anyone_waits = step->time < fmaxf(world->longest_delay, world->sources.longest_delay);
    return step;
}

void world_between_steps(World *world) {
    sources_release(&world->sources, &world->crowd, world_step(world));
    stalls_look(&world->stalls, &world->crowd, world_step(world));
}

bool world_check(World *world, Problem *problem) {
    if (backend_failed(world->backend)) {
        problem_failure(problem, "%s", world->backend->problem.message);
    }
    return comm_agree(problem);
}

void world_launch(World *world, Kernel kernel) {
    backend_launch(world->backend, kernel, world_step(world), crowd_own(&world->crowd));
}

static void route_part(World *world, Part part) {
    const Step *step = world_step(world);
    backend_enter(world->backend, PHASE_ROUTE);
    if (step->terrain.halts) {
        backend_launch(world->backend, KERNEL_HALT, step, part);
    }
    if (step->terrain.roadmaps) {
        backend_launch(world->backend, KERNEL_REPLAN, step, part);
    }
    backend_launch(world->backend, KERNEL_ROUTE, step, part);
    backend_enter(world->backend, PHASE_AVOID);
}

static bool solves_for_all(const World *world) {
    return world->solver.crowd != NULL;
}

static void advance_part(World *world, Part part) {
    Backend *backend = world->backend;
    const Step *step = world_step(world);
    if (!solves_for_all(world)) {
        route_part(world, part);
        models_avoid(world->scenario, backend, step, part);
        if (step->traffic.obstacle_count > 0) {
            backend_launch(backend, KERNEL_MAKE_WAY, step, part);
        }
    }
    backend_enter(backend, PHASE_MOVE);
    backend_launch(backend, KERNEL_MOVE, step, part);
    backend_enter(backend, PHASE_EXCHANGE);
}

// Between the site's array of that member and the backend's copy, if it has one.
static void copy_terrain(World *world, size_t member, CopyKind kind) {
    Backend *backend = world->backend;
    for (size_t a = 0; a < world->site.terrain_arrays.count && !backend->on_host; a++) {
        TerrainArray array = world->site.terrain_arrays.items[a];
        void *host = *terrain_pointer(&world->site.terrain, array);
        void *shared = *terrain_pointer(&world->step.terrain, array);
        if (array.member == member && array.bytes > 0) {
            backend->calls->copy(backend, kind == COPY_IN ? shared : host,
                                 kind == COPY_IN ? host : shared, array.bytes, kind);
        }
    }
    backend->calls->wait(backend);
}

// Doors change seldom, so this takes the way of the start-up. The aims go to the host first,
// since those who are cut off keep theirs.
static void reroute(World *world, double time) {
    copy_terrain(world, offsetof(Terrain, aims), COPY_OUT);
    site_reroute(&world->site, time);
    copy_terrain(world, offsetof(Terrain, aims), COPY_IN);
    copy_terrain(world, offsetof(Terrain, uses_exit), COPY_IN);
    planner_free(&world->planner);
    planner_create(&world->planner, world->backend, &world->site);
}

void world_plan_routes(World *world) {
    double time = timetable_time(world->scenario, world->steps);
    if (site_is_outdated(&world->site, time)) {
        reroute(world, time);
    }
    world->step.traffic =
        traffic_at(&world->site, &world->turnstiles, world->steps, world->backend, &world->traffic);
    planner_update(&world->planner, world_step(world), world->steps);
}

// All that must see everyone before anyone moves.
static void plan(World *world) {
    backend_enter(world->backend, PHASE_PLAN);
    world_plan_routes(world);
    if (world->step.terrain.halts) {
        backend_launch(world->backend, KERNEL_NEXT_LEG, world_step(world),
                       (Part){.people = {0, world->crowd.count.all}});
    }
    foresight_update(&world->foresight, world_step(world), &world->crowd);
}

// The border goes first, so that the interior computes while the border's people travel.
void world_advance(World *world) {
    plan(world);
    if (solves_for_all(world)) {
        route_part(world, crowd_own(&world->crowd));
        solver_run(&world->solver, world_step(world), world->inside);
    }
    Extent people = world->crowd.count;
    Extent tiles = world->crowd.tiles;
    advance_part(world, (Part){{0, people.border}, {0, tiles.border}});
    exchange_send(&world->exchange, &world->crowd, people.border);
    advance_part(world, (Part){{people.border, people.own - people.border},
                               {tiles.border, tiles.own - tiles.border}});
    exchange_receive(&world->exchange);
}

void world_settle(World *world) {
    backend_enter(world->backend, PHASE_MEASURE);
    ledger_expect(&world->ledger, world->crowd.count.own);
    world_launch(world, KERNEL_ARRIVALS);
    backend_enter(world->backend, PHASE_EXCHANGE);
    exchange_unpack(&world->exchange, &world->crowd);
    backend_enter(world->backend, PHASE_SORT);
    crowd_sort(&world->crowd);
    world->steps++;
    backend_enter(world->backend, PHASE_MEASURE);
    world_between_steps(world);
}

bool world_is_at_limit(const World *world) {
    return timetable_time(world->scenario, world->steps) >= world->scenario->limit;
}
