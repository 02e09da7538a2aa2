#include "sim/simulation.h"

#include "models/model.h"
#include "partition/comm/comm.h"
#include "sim/timetable.h"

int32_t sim_columns(const Scenario *scenario) {
    if (scenario_looks_ahead(scenario)) {
        return STATE_COLUMNS;
    }
    if (scenario->waypoint_count > 0) {
        return WAYPOINT_COLUMNS;
    }
    return scenario_has_roadmaps(scenario) ? ROADMAP_COLUMNS : BASIC_COLUMNS;
}

int64_t sim_tile_bytes(const Simulation *sim) {
    return site_tile_grid_bytes(&sim->site) + lookahead_grids_tile_bytes(sim->scenario);
}

KernelContext *sim_step(Simulation *sim) {
    KernelContext *step = &sim->step;
    float frame_share = step->tally.frame_share;
    crowd_show(&sim->crowd, step);
    step->tally = statistics_tally(&sim->statistics);
    step->tally.frame_share = frame_share;
    step->tally.space_model = MODEL_PERSONAL_SPACE;
    step->number = (int32_t)sim->steps;
    step->time = (float)((double)sim->steps * sim->scenario->step);
    step->anyone_waits = step->time < fmaxf(sim->longest_delay, sim->sources.longest_delay);
    return step;
}

void sim_between_steps(Simulation *sim) {
    sources_release(&sim->sources, &sim->crowd, sim_step(sim));
    stalls_look(&sim->stalls, &sim->crowd, sim_step(sim));
}

bool sim_check(Simulation *sim, Error *error) {
    if (backend_failed(sim->backend)) {
        error_failure(error, "%s", sim->backend->error.message);
    }
    return comm_agree(error);
}

void sim_launch(Simulation *sim, Kernel kernel) {
    backend_launch(sim->backend, kernel, sim_step(sim), crowd_own(&sim->crowd));
}

static void route_part(Simulation *sim, Part part) {
    const KernelContext *step = sim_step(sim);
    backend_enter(sim->backend, PHASE_ROUTE);
    if (step->terrain.waypoints) {
        backend_launch(sim->backend, KERNEL_WAYPOINTS, step, part);
    }
    if (step->terrain.roadmaps) {
        backend_launch(sim->backend, KERNEL_REPLAN, step, part);
    }
    backend_launch(sim->backend, KERNEL_ROUTE, step, part);
    backend_enter(sim->backend, PHASE_AVOID);
}

static bool solves_for_all(const Simulation *sim) {
    return sim->solver.crowd != NULL;
}

static void advance_part(Simulation *sim, Part part) {
    Backend *backend = sim->backend;
    const KernelContext *step = sim_step(sim);
    if (!solves_for_all(sim)) {
        route_part(sim, part);
        models_avoid(sim->scenario, backend, step, part);
        if (step->conditions.mover_count > 0) {
            backend_launch(backend, KERNEL_MAKE_WAY, step, part);
        }
    }
    backend_enter(backend, PHASE_MOVE);
    backend_launch(backend, KERNEL_MOVE, step, part);
    backend_enter(backend, PHASE_EXCHANGE);
}

// Between the site's array of that member and the backend's copy, if it has one.
static void copy_terrain(Simulation *sim, size_t member, CopyKind kind) {
    Backend *backend = sim->backend;
    for (size_t a = 0; a < sim->site.terrain_arrays.count && !backend->on_host; a++) {
        TerrainArray array = sim->site.terrain_arrays.items[a];
        void *host = *terrain_pointer(&sim->site.terrain, array);
        void *shared = *terrain_pointer(&sim->step.terrain, array);
        if (array.member == member && array.bytes > 0) {
            backend->calls->copy(backend, kind == COPY_IN ? shared : host,
                                 kind == COPY_IN ? host : shared, array.bytes, kind);
        }
    }
    backend->calls->wait(backend);
}

// Doors change seldom, so this takes the way of the start-up. The aims go to the host first,
// since those who are cut off keep theirs.
static void reroute(Simulation *sim, double time) {
    copy_terrain(sim, offsetof(Terrain, aims), COPY_OUT);
    site_reroute(&sim->site, time);
    copy_terrain(sim, offsetof(Terrain, aims), COPY_IN);
    copy_terrain(sim, offsetof(Terrain, uses_exit), COPY_IN);
    potential_solver_free(&sim->potential_solver);
    potential_solver_create(&sim->potential_solver, sim->backend, &sim->site);
}

void sim_plan_routes(Simulation *sim) {
    double time = timetable_time(sim->scenario, sim->steps);
    if (site_is_outdated(&sim->site, time)) {
        reroute(sim, time);
    }
    sim->step.conditions =
        conditions_at(&sim->site, &sim->flow_caps, sim->steps, sim->backend, &sim->conditions);
    potential_solver_update(&sim->potential_solver, sim_step(sim), sim->steps);
}

// All that must see everyone before anyone moves.
static void plan(Simulation *sim) {
    backend_enter(sim->backend, PHASE_PLAN);
    sim_plan_routes(sim);
    if (sim->step.terrain.waypoints) {
        backend_launch(sim->backend, KERNEL_NEXT_LEG, sim_step(sim),
                       (Part){.people = {0, sim->crowd.count.all}});
    }
    lookahead_grids_update(&sim->foresight, sim_step(sim), &sim->crowd);
}

// The border goes first, so that the interior computes while the border's people travel.
void sim_advance(Simulation *sim) {
    plan(sim);
    if (solves_for_all(sim)) {
        route_part(sim, crowd_own(&sim->crowd));
        solver_run(&sim->solver, sim_step(sim), sim->inside);
    }
    Extent people = sim->crowd.count;
    Extent tiles = sim->crowd.tiles;
    advance_part(sim, (Part){{0, people.border}, {0, tiles.border}});
    exchange_send(&sim->exchange, &sim->crowd, people.border);
    advance_part(sim, (Part){{people.border, people.own - people.border},
                             {tiles.border, tiles.own - tiles.border}});
    exchange_receive(&sim->exchange);
}

void sim_settle(Simulation *sim) {
    backend_enter(sim->backend, PHASE_MEASURE);
    statistics_expect(&sim->statistics, sim->crowd.count.own);
    sim_launch(sim, KERNEL_ARRIVALS);
    backend_enter(sim->backend, PHASE_EXCHANGE);
    exchange_unpack(&sim->exchange, &sim->crowd);
    backend_enter(sim->backend, PHASE_SORT);
    crowd_sort(&sim->crowd);
    sim->steps++;
    backend_enter(sim->backend, PHASE_MEASURE);
    sim_between_steps(sim);
}

bool sim_is_at_limit(const Simulation *sim) {
    return timetable_time(sim->scenario, sim->steps) >= sim->scenario->limit;
}
