#include "routing/potential/potential_solver.h"

#include <string.h>

#include "partition/comm/comm.h"
#include "routing/guidance/guidance_field.h"
#include "routing/potential/patch.h"

extern const Kernel KERNEL_SPLAT, KERNEL_COST_FIELD, KERNEL_REOPEN, KERNEL_SWEEP,
    KERNEL_EIKONAL_HALO, KERNEL_DIRECTION_FIELD, KERNEL_DIRECTION_RIMS;

// A round takes the patches up to this far behind the front, in tiles plus a share of the front's
// value. A wider window sweeps patches before their neighbours are done, and a narrower one takes
// more rounds.
#define WINDOW_TILES 2.0F
#define WINDOW_SHARE 0.02F

CrowdLaw crowd_law_of(const PotentialOptions *options) {
    double peak = (options->falloff + 1) * (options->falloff + 2) /
                  (2 * M_PI * options->spread * options->spread);
    return (CrowdLaw){.length_weight = (float)options->length_weight,
                      .time_weight = (float)options->time_weight,
                      .discomfort_weight = (float)options->discomfort_weight,
                      .spread = (float)options->spread,
                      .falloff = options->falloff,
                      .peak = (float)peak,
                      .min_density = (float)options->flow_density[0],
                      .max_density = (float)options->flow_density[1],
                      .min_speed = (float)options->min_speed,
                      .keep_right = (float)options->keep_right,
                      .foresight = (float)options->foresight,
                      .foresight_discomfort = (float)options->foresight_discomfort};
}

static void connect_sources(Ghosts *ghosts, PotentialMesh *mesh) {
    for (size_t t = 0; t < mesh->rim_cells.count; t++) {
        ghosts_request(ghosts, mesh->rim_cells.items[t].source);
    }
    for (size_t i = 0; i < mesh->outlets.count; i++) {
        ghosts_request(ghosts, mesh->outlets.items[i].source);
    }
    ghosts_connect(ghosts);
    for (size_t t = 0; t < mesh->rim_cells.count; t++) {
        mesh->rim_cells.items[t].source = ghosts_find(ghosts, mesh->rim_cells.items[t].source);
    }
    for (size_t i = 0; i < mesh->outlets.count; i++) {
        mesh->outlets.items[i].source = ghosts_find(ghosts, mesh->outlets.items[i].source);
    }
}

static void upload_mesh(PotentialSolver *solver, const PotentialMesh *mesh, int32_t tiles) {
    DeviceArena *arena = &solver->arena;
    Potential *potential = &solver->potential;
    Patch *by_tile = NEW(Patch, solver->patch_count);
    solver->first_outlet = NEW(int32_t, solver->patch_count + 1);
    for (int32_t patch = 0; patch < solver->patch_count; patch++) {
        solver->first_outlet[patch + 1] =
            solver->first_outlet[patch] + mesh->patches.items[patch].outlets.count;
        by_tile[patch] =
            mesh->patches
                .items[patch % potential->layer_count * tiles + patch / potential->layer_count];
    }
    potential->patches = arena_copy(arena, by_tile, solver->patch_count, sizeof *by_tile);
    free(by_tile);
    potential->layers = ARENA_COPY_LIST(arena, mesh->layers);
    potential->shapes = ARENA_COPY_LIST(arena, mesh->shapes);
    potential->wall_costs = ARENA_COPY_LIST(arena, mesh->wall_costs);
    potential->outlets = ARENA_COPY_LIST(arena, mesh->outlets);
    potential->tile_rims = ARENA_COPY_LIST(arena, mesh->tile_rims);
    potential->rim_cells = ARENA_COPY_LIST(arena, mesh->rim_cells);
}

// Costs and values start at zero, so the first solve finds that every cost has risen.
static void allocate_grids(PotentialSolver *solver, const Site *site, size_t outlets) {
    DeviceArena *arena = &solver->arena;
    Potential *potential = &solver->potential;
    size_t size = grid_size(&site->site_data);
    if (scenario_splat_reach(site->scenario) > 0) {
        potential->crowd = arena_zeroed(arena, site->domain.own * size * PLANES, sizeof(float));
    }
    potential->step_costs =
        arena_zeroed(arena, solver->patch_count * size * COST_WORDS, sizeof(int32_t));
    potential->transposed =
        arena_zeroed(arena, solver->patch_count * size * TRANSPOSED_WORDS, sizeof(float));
    potential->values = arena_zeroed(arena, solver->patch_count * size, sizeof(float));
    potential->outlet_values = arena_zeroed(arena, outlets, sizeof(float));
    potential->pending = arena_zeroed(arena, solver->patch_count, sizeof(int64_t));
    potential->swept = arena_zeroed(arena, solver->patch_count, sizeof(int32_t));
    buffer_reserve(arena->backend, &solver->invalid_from, potential->layer_count * sizeof(int64_t),
                   0);
    buffer_reserve(arena->backend, &solver->front, sizeof(int64_t), 0);
    potential->invalid_from = (int64_t *)solver->invalid_from.memory;
    potential->front = (int64_t *)solver->front.memory;
}

void potential_solver_create(PotentialSolver *solver, Backend *backend, const Site *site,
                             PotentialMesh *mesh) {
    int32_t layers = (int32_t)mesh->layers.count;
    *solver = (PotentialSolver){
        .scenario = site->scenario,
        .site = site,
        .solved_at = -1,
        .guidance_changes = -1,
        .arena.backend = backend,
        .ghosts = {.backend = backend, .domain = &site->domain},
        .potential = {.law = crowd_law_of(&site->scenario->potential), .layer_count = layers},
        .patch_count = site->domain.own * layers};
    if (layers > 0) {
        connect_sources(&solver->ghosts, mesh);
        upload_mesh(solver, mesh, site->domain.own);
        allocate_grids(solver, site, mesh->outlets.count);
        solver->goals = NEW(Point, layers);
        solver->layers = memory_copy(mesh->layers.items, layers, sizeof(Layer));
    }
    potential_mesh_free(mesh);
}

void potential_solver_free(PotentialSolver *solver) {
    buffer_free(solver->arena.backend, &solver->invalid_from);
    buffer_free(solver->arena.backend, &solver->front);
    buffer_free(solver->arena.backend, &solver->guidance_field);
    ghosts_free(&solver->ghosts);
    arena_free(&solver->arena);
    free(solver->first_outlet);
    free(solver->goals);
    free(solver->layers);
    *solver = (PotentialSolver){0};
}

static bool goal_has_moved(PotentialSolver *solver, int32_t layer, double time) {
    const Layer *own = solver->layers + layer;
    Point before = solver->goals[layer];
    if (own->goal_moves) {
        solver->goals[layer] = path_at(solver->site->fields.items[own->field].goal, time).point;
    }
    return distance2_between(before, solver->goals[layer]) > 0;
}

static void launch_over_patches(PotentialSolver *solver, const Kernel *kernel,
                                const PotentialArguments *arguments, int32_t rows) {
    LAUNCH(solver->arena.backend, kernel, arguments,
           part_of_tile_rows(solver->site->domain.own, solver->potential.layer_count, rows));
}

// Finds the new costs, and agrees with the other ranks on how much of each layer they invalidate.
static void update_costs(PotentialSolver *solver, const PotentialArguments *arguments, double time,
                         bool afresh) {
    Backend *backend = solver->arena.backend;
    int32_t layers = solver->potential.layer_count;
    int32_t rows = arguments->context.site_data.tile_cells;
    if (scenario_splat_reach(solver->scenario) > 0) {
        LAUNCH(backend, &KERNEL_SPLAT, arguments,
               part_of_tile_rows(solver->site->domain.own, 1, rows));
    }
    if (afresh) { // Otherwise costs within the tolerance would keep earlier guidance.
        backend->calls->clear(backend, solver->potential.step_costs,
                              solver->patch_count * grid_size(&arguments->context.site_data) *
                                  COST_WORDS * sizeof(int32_t));
    }
    backend->calls->clear(backend, solver->invalid_from.memory, layers * sizeof(int64_t));
    launch_over_patches(solver, &KERNEL_COST_FIELD, arguments, rows);
    int64_t *invalid_from =
        buffer_fetch(backend, &solver->invalid_from, 0, layers * sizeof(int64_t));
    for (int32_t layer = 0; layer < layers; layer++) {
        // Under guidance a value may depend on a higher one, so any rise invalidates them all.
        bool whole = goal_has_moved(solver, layer, time) || afresh ||
                     (solver->potential.guidance_field && invalid_from[layer] > 0);
        invalid_from[layer] = whole ? priority_of(0) : invalid_from[layer];
    }
    comm_highest(solver->site->comm, invalid_from, layers);
    buffer_upload(backend, &solver->invalid_from, layers * sizeof(int64_t));
}

// Returns the lowest value that any patch of any rank has yet to pass on.
static float exchange_rims(PotentialSolver *solver, PotentialArguments *arguments) {
    Backend *backend = solver->arena.backend;
    int32_t size = (int32_t)grid_size(&arguments->context.site_data);
    int32_t layers = solver->potential.layer_count;
    arguments->potential.ghosts = ghosts_fetch(
        &solver->ghosts, (Grid){solver->potential.values, (int64_t)layers * size, layers, size});
    backend->calls->clear(backend, solver->front.memory, sizeof(int64_t));
    launch_over_patches(solver, &KERNEL_EIKONAL_HALO, arguments, 1);
    int64_t front = *(const int64_t *)buffer_fetch(backend, &solver->front, 0, sizeof front);
    comm_highest(solver->site->comm, &front, 1);
    return value_of_priority(front);
}

// Returns false if the last solution holds as it is.
static bool solve(PotentialSolver *solver, PotentialArguments *arguments) {
    Backend *backend = solver->arena.backend;
    backend->calls->clear(backend, solver->potential.swept, solver->patch_count * sizeof(int32_t));
    launch_over_patches(solver, &KERNEL_REOPEN, arguments, 1);
    float front = exchange_rims(solver, arguments);
    while (front < UNREACHED) {
        arguments->potential.round++;
        arguments->potential.limit =
            front * (1 + WINDOW_SHARE) + WINDOW_TILES * arguments->context.site_data.tile_size;
        launch_over_patches(solver, &KERNEL_SWEEP, arguments, 1);
        front = exchange_rims(solver, arguments);
    }
    return arguments->potential.round > 0;
}

static void update_directions(PotentialSolver *solver, PotentialArguments *arguments) {
    const SiteData *site_data = &arguments->context.site_data;
    launch_over_patches(solver, &KERNEL_DIRECTION_FIELD, arguments, site_data->tile_cells);
    if (solver->scenario->link_count > 0) {
        int32_t size = (int32_t)grid_size(site_data);
        Grid steering = {site_data->steering, (int64_t)site_data->field_count * size,
                         site_data->field_count, size};
        arguments->potential.ghosts = ghosts_fetch(&solver->ghosts, steering);
        launch_over_patches(solver, &KERNEL_DIRECTION_RIMS, arguments, 1);
    }
}

// Whether anything but guidance can change the costs or the goals.
static bool can_change(const PotentialSolver *solver) {
    bool varies = scenario_splat_reach(solver->scenario) > 0 || solver->scenario->mover_count > 0;
    for (int32_t layer = 0; layer < solver->potential.layer_count; layer++) {
        varies = varies || solver->layers[layer].goal_moves;
    }
    return varies;
}

static void upload_guidance(PotentialSolver *solver) {
    solver->potential.guidance_field = NULL;
    if (solver->scenario->guidance.count > 0) {
        guidance_field_upload(solver->arena.backend, &solver->guidance_field, solver->site,
                              solver->layers, solver->potential.layer_count, solver->guided_at);
        solver->potential.guidance_field = (const int32_t *)solver->guidance_field.memory;
    }
}

// Returns true if the guidance has changed since the last solve.
static bool take_guidance(PotentialSolver *solver, double time) {
    int changes = guidance_changes(solver->scenario, time);
    if (changes == solver->guidance_changes) {
        return false;
    }
    solver->guidance_changes = changes;
    solver->guided_at = time;
    upload_guidance(solver);
    return true;
}

void potential_solver_archive(PotentialSolver *solver, Archive *archive) {
    ARCHIVE(archive, solver->solves);
    ARCHIVE(archive, solver->solved_at);
    ARCHIVE(archive, solver->guidance_changes);
    ARCHIVE(archive, solver->guided_at);
    ARCHIVE_ARRAY(archive, solver->goals, solver->potential.layer_count);
    if (archive->is_reading && solver->guidance_changes >= 0) {
        upload_guidance(solver);
    }
}

void potential_solver_update(PotentialSolver *solver, const KernelContext *context,
                             int64_t number) {
    if (solver->potential.layer_count == 0) {
        return;
    }
    const Scenario *scenario = solver->scenario;
    double time = (double)number * scenario->step;
    int64_t steps = scenario_steps_in(scenario, scenario->potential.interval);
    bool afresh = take_guidance(solver, time);
    if (!afresh && (number % steps != 0 || number == solver->solved_at || !can_change(solver))) {
        return;
    }
    solver->solved_at = number;
    double interval = (double)steps * scenario->step;
    // The first splats count alike, so that the mean does not start from an empty site.
    double memory = smaller(scenario->potential.memory, (double)solver->solves++ * interval);
    PotentialArguments own = {*context, solver->potential};
    own.potential.law.kept = (float)(memory / (memory + interval));
    update_costs(solver, &own, time, afresh);
    if (solve(solver, &own)) {
        update_directions(solver, &own);
    }
}
