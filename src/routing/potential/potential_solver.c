#include "routing/potential/potential_solver.h"

#include <string.h>

#include "partition/comm/comm.h"
#include "routing/cells.h"
#include "routing/guidance/guidance_field.h"

// A round takes the patches up to this far behind the front: tiles, and a share of its value. More
// sweeps patches before their neighbours are done; less takes more rounds.
#define WINDOW_TILES 2.0F
#define WINDOW_SHARE 0.02F

static CrowdLaw law_of(const PotentialOptions *options) {
    double peak = (options->falloff + 1) * (options->falloff + 2) /
                  (2 * M_PI * options->spread * options->spread);
    return (CrowdLaw){.length_weight = (float)options->length,
                      .time_weight = (float)options->time,
                      .discomfort_weight = (float)options->discomfort,
                      .spread = (float)options->spread,
                      .falloff = options->falloff,
                      .peak = (float)peak,
                      .min_density = (float)options->density[0],
                      .max_density = (float)options->density[1],
                      .min_speed = (float)options->slowest,
                      .keep_right = (float)options->keep_right,
                      .foresight = (float)options->foresight,
                      .foresight_discomfort = (float)options->foresight_discomfort};
}

static void connect_sources(Ghosts *ghosts, PotentialMesh *mesh) {
    for (size_t t = 0; t < mesh->taps.count; t++) {
        ghosts_want(ghosts, mesh->taps.items[t].source);
    }
    for (size_t i = 0; i < mesh->inlets.count; i++) {
        ghosts_want(ghosts, mesh->inlets.items[i].source);
    }
    ghosts_connect(ghosts);
    for (size_t t = 0; t < mesh->taps.count; t++) {
        mesh->taps.items[t].source = ghosts_find(ghosts, mesh->taps.items[t].source);
    }
    for (size_t i = 0; i < mesh->inlets.count; i++) {
        mesh->inlets.items[i].source = ghosts_find(ghosts, mesh->inlets.items[i].source);
    }
}

static void hold_mesh(PotentialSolver *potential_solver, const PotentialMesh *mesh, int32_t tiles) {
    DeviceArena *arena = &potential_solver->arena;
    Potential *potential = &potential_solver->potential;
    Patch *by_tile = NEW(Patch, potential_solver->patch_count);
    potential_solver->first_inlet = NEW(int32_t, potential_solver->patch_count + 1);
    for (int32_t patch = 0; patch < potential_solver->patch_count; patch++) {
        potential_solver->first_inlet[patch + 1] =
            potential_solver->first_inlet[patch] + mesh->patches.items[patch].inlets.count;
        by_tile[patch] =
            mesh->patches
                .items[patch % potential->layer_count * tiles + patch / potential->layer_count];
    }
    potential->patches = arena_copy(arena, by_tile, potential_solver->patch_count, sizeof *by_tile);
    free(by_tile);
    potential->layers = ARENA_COPY_LIST(arena, mesh->layers);
    potential->shapes = ARENA_COPY_LIST(arena, mesh->shapes);
    potential->wall_costs = ARENA_COPY_LIST(arena, mesh->wall_costs);
    potential->inlets = ARENA_COPY_LIST(arena, mesh->inlets);
    potential->tile_taps = ARENA_COPY_LIST(arena, mesh->tile_taps);
    potential->taps = ARENA_COPY_LIST(arena, mesh->taps);
}

// Costs and values of zero make the first solve find everything spoilt.
static void hold_state(PotentialSolver *potential_solver, const Site *site) {
    DeviceArena *arena = &potential_solver->arena;
    Potential *potential = &potential_solver->potential;
    size_t size = grid_size(&site->terrain);
    if (scenario_splat_reach(site->scenario) > 0) {
        potential->crowd = arena_zeroed(arena, site->domain.own * size * PLANES, sizeof(float));
    }
    potential->step_costs =
        arena_zeroed(arena, potential_solver->patch_count * size * COST_WORDS, sizeof(int32_t));
    potential->transposed =
        arena_zeroed(arena, potential_solver->patch_count * size * TRANSPOSED_WORDS, sizeof(float));
    potential->values = arena_zeroed(arena, potential_solver->patch_count * size, sizeof(float));
    potential->inlet_values = arena_zeroed(arena, site->potential.inlets.count, sizeof(float));
    potential->pending = arena_zeroed(arena, potential_solver->patch_count, sizeof(int64_t));
    potential->swept = arena_zeroed(arena, potential_solver->patch_count, sizeof(int32_t));
    buffer_reserve(arena->backend, &potential_solver->spoilt,
                   potential->layer_count * sizeof(int64_t), 0);
    buffer_reserve(arena->backend, &potential_solver->front, sizeof(int64_t), 0);
    potential->spoilt = (int64_t *)potential_solver->spoilt.memory;
    potential->front = (int64_t *)potential_solver->front.memory;
}

void potential_solver_create(PotentialSolver *potential_solver, Backend *backend, Site *site) {
    PotentialMesh *mesh = &site->potential;
    int32_t layers = (int32_t)mesh->layers.count;
    *potential_solver = (PotentialSolver){
        .scenario = site->scenario,
        .site = site,
        .solved_at = -1,
        .guidance_changes = -1,
        .arena.backend = backend,
        .ghosts = {.backend = backend, .domain = &site->domain},
        .potential = {.law = law_of(&site->scenario->potential), .layer_count = layers},
        .patch_count = site->domain.own * layers};
    if (layers > 0) {
        connect_sources(&potential_solver->ghosts, mesh);
        hold_mesh(potential_solver, mesh, site->domain.own);
        hold_state(potential_solver, site);
        potential_solver->goals = NEW(Point, layers);
        potential_solver->layers =
            memcpy(NEW(Layer, layers), mesh->layers.items, layers * sizeof(Layer));
    }
    potential_mesh_free(mesh);
}

void potential_solver_free(PotentialSolver *potential_solver) {
    buffer_free(potential_solver->arena.backend, &potential_solver->spoilt);
    buffer_free(potential_solver->arena.backend, &potential_solver->front);
    buffer_free(potential_solver->arena.backend, &potential_solver->guidance_field);
    ghosts_free(&potential_solver->ghosts);
    arena_free(&potential_solver->arena);
    free(potential_solver->first_inlet);
    free(potential_solver->goals);
    free(potential_solver->layers);
    *potential_solver = (PotentialSolver){0};
}

static bool goal_has_moved(PotentialSolver *potential_solver, int32_t layer, double time) {
    const Layer *own = potential_solver->layers + layer;
    Point before = potential_solver->goals[layer];
    if (own->goal_moves) {
        potential_solver->goals[layer] =
            path_at(potential_solver->site->fields.items[own->field].goal, time).point;
    }
    return distance2_between(before, potential_solver->goals[layer]) > 0;
}

// Finds the new costs, and agrees with the other ranks on how much of each layer they spoil.
static void update_costs(PotentialSolver *potential_solver, const KernelContext *step, double time,
                         bool afresh) {
    Backend *backend = potential_solver->arena.backend;
    int32_t layers = potential_solver->potential.layer_count;
    int32_t rows = step->terrain.tile_cells;
    if (scenario_splat_reach(potential_solver->scenario) > 0) {
        backend_launch_rows(backend, KERNEL_SPLAT, step, step->terrain.tile_count, rows);
    }
    if (afresh) { // or costs within the tolerance would remember earlier guidance
        backend->calls->clear(backend, potential_solver->potential.step_costs,
                              potential_solver->patch_count * grid_size(&step->terrain) *
                                  COST_WORDS * sizeof(int32_t));
    }
    backend->calls->clear(backend, potential_solver->spoilt.memory, layers * sizeof(int64_t));
    backend_launch_rows(backend, KERNEL_COST_FIELD, step, potential_solver->patch_count, rows);
    int64_t *spoilt = buffer_fetch(backend, &potential_solver->spoilt, 0, layers * sizeof(int64_t));
    for (int32_t layer = 0; layer < layers; layer++) {
        // Under guidance a value may rest on a higher one, so none is safe from a rise.
        bool whole = goal_has_moved(potential_solver, layer, time) || afresh ||
                     (potential_solver->potential.guidance_field && spoilt[layer] > 0);
        spoilt[layer] = whole ? urgency_of(0) : spoilt[layer];
    }
    comm_highest(spoilt, layers);
    buffer_upload(backend, &potential_solver->spoilt, layers * sizeof(int64_t));
}

// Returns the lowest value that any patch of any rank has yet to pass on.
static float listen(PotentialSolver *potential_solver, KernelContext *step) {
    Backend *backend = potential_solver->arena.backend;
    int32_t size = (int32_t)grid_size(&step->terrain);
    int32_t layers = potential_solver->potential.layer_count;
    step->potential.ghosts =
        ghosts_fetch(&potential_solver->ghosts, (Grid){potential_solver->potential.values,
                                                       (int64_t)layers * size, layers, size});
    backend->calls->clear(backend, potential_solver->front.memory, sizeof(int64_t));
    backend_launch_rows(backend, KERNEL_EIKONAL_HALO, step, potential_solver->patch_count, 1);
    int64_t front =
        *(const int64_t *)buffer_fetch(backend, &potential_solver->front, 0, sizeof front);
    comm_highest(&front, 1);
    return value_of_urgency(front);
}

// False if the last solution holds as it is.
static bool solve(PotentialSolver *potential_solver, KernelContext *step) {
    Backend *backend = potential_solver->arena.backend;
    backend->calls->clear(backend, potential_solver->potential.swept,
                          potential_solver->patch_count * sizeof(int32_t));
    backend_launch_rows(backend, KERNEL_REOPEN, step, potential_solver->patch_count, 1);
    float front = listen(potential_solver, step);
    while (front < UNREACHED) {
        step->potential.round++;
        step->potential.limit = front * (1 + WINDOW_SHARE) + WINDOW_TILES * step->terrain.tile_size;
        backend_launch_rows(backend, KERNEL_SWEEP, step, potential_solver->patch_count, 1);
        front = listen(potential_solver, step);
    }
    return step->potential.round > 0;
}

static void aim(PotentialSolver *potential_solver, KernelContext *step) {
    Backend *backend = potential_solver->arena.backend;
    const Terrain *terrain = &step->terrain;
    backend_launch_rows(backend, KERNEL_DIRECTION_FIELD, step, potential_solver->patch_count,
                        terrain->tile_cells);
    if (potential_solver->scenario->link_count > 0) {
        int32_t size = (int32_t)grid_size(terrain);
        Grid aims = {terrain->aims, (int64_t)terrain->field_count * size, terrain->field_count,
                     size};
        step->potential.ghosts = ghosts_fetch(&potential_solver->ghosts, aims);
        backend_launch_rows(backend, KERNEL_DIRECTION_RIMS, step, potential_solver->patch_count, 1);
    }
}

// Whether anything but guidance can change the costs or the goals.
static bool is_lively(const PotentialSolver *potential_solver) {
    bool lively = scenario_splat_reach(potential_solver->scenario) > 0 ||
                  potential_solver->scenario->mover_count > 0;
    for (int32_t layer = 0; layer < potential_solver->potential.layer_count; layer++) {
        lively = lively || potential_solver->layers[layer].goal_moves;
    }
    return lively;
}

static void lay_guidance(PotentialSolver *potential_solver) {
    potential_solver->potential.guidance_field = NULL;
    if (potential_solver->scenario->guidance.count > 0) {
        guidance_field_upload(potential_solver->arena.backend, &potential_solver->guidance_field,
                              potential_solver->site, potential_solver->layers,
                              potential_solver->potential.layer_count, potential_solver->guided_at);
        potential_solver->potential.guidance_field =
            (const int32_t *)potential_solver->guidance_field.memory;
    }
}

// True if the guidance is not that of the last solve.
static bool take_guidance(PotentialSolver *potential_solver, double time) {
    int changes = guidance_changes(potential_solver->scenario, time);
    if (changes == potential_solver->guidance_changes) {
        return false;
    }
    potential_solver->guidance_changes = changes;
    potential_solver->guided_at = time;
    lay_guidance(potential_solver);
    return true;
}

void potential_solver_archive(PotentialSolver *potential_solver, Archive *archive) {
    ARCHIVE(archive, potential_solver->solves);
    ARCHIVE(archive, potential_solver->solved_at);
    ARCHIVE(archive, potential_solver->guidance_changes);
    ARCHIVE(archive, potential_solver->guided_at);
    ARCHIVE_ARRAY(archive, potential_solver->goals, potential_solver->potential.layer_count);
    if (archive->is_reading && potential_solver->guidance_changes >= 0) {
        lay_guidance(potential_solver);
    }
}

void potential_solver_update(PotentialSolver *potential_solver, const KernelContext *step,
                             int64_t number) {
    if (potential_solver->potential.layer_count == 0) {
        return;
    }
    const Scenario *scenario = potential_solver->scenario;
    double time = (double)number * scenario->step;
    int64_t steps = scenario_steps_in(scenario, scenario->potential.interval);
    bool afresh = take_guidance(potential_solver, time);
    if (!afresh && (number % steps != 0 || number == potential_solver->solved_at ||
                    !is_lively(potential_solver))) {
        return;
    }
    potential_solver->solved_at = number;
    double interval = (double)steps * scenario->step;
    // The first splats count alike, so that the mean does not start from an empty site.
    double memory =
        smaller(scenario->potential.memory, (double)potential_solver->solves++ * interval);
    KernelContext own = *step;
    own.potential = potential_solver->potential;
    own.potential.law.kept = (float)(memory / (memory + interval));
    update_costs(potential_solver, &own, time, afresh);
    if (solve(potential_solver, &own)) {
        aim(potential_solver, &own);
    }
}
