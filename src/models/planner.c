#include "models/planner.h"

#include <string.h>

#include "kernels/cells.h"
#include "models/winds.h"
#include "partition/comm.h"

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

static void hold_mesh(Planner *planner, const PotentialMesh *mesh, int32_t tiles) {
    Holdings *holdings = &planner->holdings;
    Potential *potential = &planner->potential;
    Patch *by_tile = NEW(Patch, planner->patch_count);
    planner->first_inlet = NEW(int32_t, planner->patch_count + 1);
    for (int32_t patch = 0; patch < planner->patch_count; patch++) {
        planner->first_inlet[patch + 1] =
            planner->first_inlet[patch] + mesh->patches.items[patch].inlets.count;
        by_tile[patch] =
            mesh->patches
                .items[patch % potential->layer_count * tiles + patch / potential->layer_count];
    }
    potential->patches = hold_copy(holdings, by_tile, planner->patch_count, sizeof *by_tile);
    free(by_tile);
    potential->layers = HOLD_LIST(holdings, mesh->layers);
    potential->shapes = HOLD_LIST(holdings, mesh->shapes);
    potential->wall_costs = HOLD_LIST(holdings, mesh->wall_costs);
    potential->inlets = HOLD_LIST(holdings, mesh->inlets);
    potential->tile_taps = HOLD_LIST(holdings, mesh->tile_taps);
    potential->taps = HOLD_LIST(holdings, mesh->taps);
}

// Costs and values of zero make the first solve find everything spoilt.
static void hold_state(Planner *planner, const Site *site) {
    Holdings *holdings = &planner->holdings;
    Potential *potential = &planner->potential;
    size_t size = grid_size(&site->terrain);
    if (scenario_splat_reach(site->scenario) > 0) {
        potential->crowd = hold_zeroed(holdings, site->domain.own * size * PLANES, sizeof(float));
    }
    potential->prices =
        hold_zeroed(holdings, planner->patch_count * size * PRICE_WORDS, sizeof(int32_t));
    potential->turned =
        hold_zeroed(holdings, planner->patch_count * size * TURNED_WORDS, sizeof(float));
    potential->values = hold_zeroed(holdings, planner->patch_count * size, sizeof(float));
    potential->inlet_values = hold_zeroed(holdings, site->potential.inlets.count, sizeof(float));
    potential->pending = hold_zeroed(holdings, planner->patch_count, sizeof(int64_t));
    potential->swept = hold_zeroed(holdings, planner->patch_count, sizeof(int32_t));
    buffer_reserve(holdings->backend, &planner->spoilt, potential->layer_count * sizeof(int64_t),
                   0);
    buffer_reserve(holdings->backend, &planner->front, sizeof(int64_t), 0);
    potential->spoilt = (int64_t *)planner->spoilt.memory;
    potential->front = (int64_t *)planner->front.memory;
}

void planner_create(Planner *planner, Backend *backend, Site *site) {
    PotentialMesh *mesh = &site->potential;
    int32_t layers = (int32_t)mesh->layers.count;
    *planner =
        (Planner){.scenario = site->scenario,
                  .site = site,
                  .solved_at = -1,
                  .guidance_changes = -1,
                  .holdings.backend = backend,
                  .ghosts = {.backend = backend, .domain = &site->domain},
                  .potential = {.law = law_of(&site->scenario->potential), .layer_count = layers},
                  .patch_count = site->domain.own * layers};
    if (layers > 0) {
        connect_sources(&planner->ghosts, mesh);
        hold_mesh(planner, mesh, site->domain.own);
        hold_state(planner, site);
        planner->goals = NEW(Point, layers);
        planner->layers = memcpy(NEW(Layer, layers), mesh->layers.items, layers * sizeof(Layer));
    }
    potential_mesh_free(mesh);
}

void planner_free(Planner *planner) {
    buffer_free(planner->holdings.backend, &planner->spoilt);
    buffer_free(planner->holdings.backend, &planner->front);
    buffer_free(planner->holdings.backend, &planner->winds);
    ghosts_free(&planner->ghosts);
    holdings_free(&planner->holdings);
    free(planner->first_inlet);
    free(planner->goals);
    free(planner->layers);
    *planner = (Planner){0};
}

static bool goal_has_moved(Planner *planner, int32_t layer, double time) {
    const Layer *own = planner->layers + layer;
    Point before = planner->goals[layer];
    if (own->goal_moves) {
        planner->goals[layer] = path_at(planner->site->fields.items[own->field].goal, time).point;
    }
    return distance2_between(before, planner->goals[layer]) > 0;
}

// Finds the new costs, and agrees with the other ranks on how much of each layer they spoil.
static void reprice(Planner *planner, const Step *step, double time, bool afresh) {
    Backend *backend = planner->holdings.backend;
    int32_t layers = planner->potential.layer_count;
    int32_t rows = step->terrain.tile_cells;
    if (scenario_splat_reach(planner->scenario) > 0) {
        backend_launch_rows(backend, KERNEL_SPLAT, step, step->terrain.tile_count, rows);
    }
    if (afresh) { // or costs within the tolerance would remember earlier guidance
        backend->calls->clear(backend, planner->potential.prices,
                              planner->patch_count * grid_size(&step->terrain) * PRICE_WORDS *
                                  sizeof(int32_t));
    }
    backend->calls->clear(backend, planner->spoilt.memory, layers * sizeof(int64_t));
    backend_launch_rows(backend, KERNEL_PRICE, step, planner->patch_count, rows);
    int64_t *spoilt = buffer_fetch(backend, &planner->spoilt, 0, layers * sizeof(int64_t));
    for (int32_t layer = 0; layer < layers; layer++) {
        // Under guidance a value may rest on a higher one, so none is safe from a rise.
        bool whole = goal_has_moved(planner, layer, time) || afresh ||
                     (planner->potential.winds && spoilt[layer] > 0);
        spoilt[layer] = whole ? urgency_of(0) : spoilt[layer];
    }
    comm_highest(spoilt, layers);
    buffer_upload(backend, &planner->spoilt, layers * sizeof(int64_t));
}

// Returns the lowest value that any patch of any rank has yet to pass on.
static float listen(Planner *planner, Step *step) {
    Backend *backend = planner->holdings.backend;
    int32_t size = (int32_t)grid_size(&step->terrain);
    int32_t layers = planner->potential.layer_count;
    step->potential.ghosts = ghosts_fetch(
        &planner->ghosts, (Grid){planner->potential.values, (int64_t)layers * size, layers, size});
    backend->calls->clear(backend, planner->front.memory, sizeof(int64_t));
    backend_launch_rows(backend, KERNEL_LISTEN, step, planner->patch_count, 1);
    int64_t front = *(const int64_t *)buffer_fetch(backend, &planner->front, 0, sizeof front);
    comm_highest(&front, 1);
    return value_of_urgency(front);
}

// False if the last solution holds as it is.
static bool solve(Planner *planner, Step *step) {
    Backend *backend = planner->holdings.backend;
    backend->calls->clear(backend, planner->potential.swept,
                          planner->patch_count * sizeof(int32_t));
    backend_launch_rows(backend, KERNEL_REOPEN, step, planner->patch_count, 1);
    float front = listen(planner, step);
    while (front < UNREACHED) {
        step->potential.round++;
        step->potential.limit = front * (1 + WINDOW_SHARE) + WINDOW_TILES * step->terrain.tile_size;
        backend_launch_rows(backend, KERNEL_SWEEP, step, planner->patch_count, 1);
        front = listen(planner, step);
    }
    return step->potential.round > 0;
}

static void aim(Planner *planner, Step *step) {
    Backend *backend = planner->holdings.backend;
    const Terrain *terrain = &step->terrain;
    backend_launch_rows(backend, KERNEL_AIM, step, planner->patch_count, terrain->tile_cells);
    if (planner->scenario->link_count > 0) {
        int32_t size = (int32_t)grid_size(terrain);
        Grid aims = {terrain->aims, (int64_t)terrain->field_count * size, terrain->field_count,
                     size};
        step->potential.ghosts = ghosts_fetch(&planner->ghosts, aims);
        backend_launch_rows(backend, KERNEL_AIM_RIMS, step, planner->patch_count, 1);
    }
}

// Whether anything but guidance can change the costs or the goals.
static bool is_lively(const Planner *planner) {
    bool lively = scenario_splat_reach(planner->scenario) > 0 || planner->scenario->mover_count > 0;
    for (int32_t layer = 0; layer < planner->potential.layer_count; layer++) {
        lively = lively || planner->layers[layer].goal_moves;
    }
    return lively;
}

static void lay_guidance(Planner *planner) {
    planner->potential.winds = NULL;
    if (planner->scenario->guidance.count > 0) {
        winds_lay(planner->holdings.backend, &planner->winds, planner->site, planner->layers,
                  planner->potential.layer_count, planner->guided_at);
        planner->potential.winds = (const int32_t *)planner->winds.memory;
    }
}

// True if the guidance is not that of the last solve.
static bool take_guidance(Planner *planner, double time) {
    int changes = guidance_changes(planner->scenario, time);
    if (changes == planner->guidance_changes) {
        return false;
    }
    planner->guidance_changes = changes;
    planner->guided_at = time;
    lay_guidance(planner);
    return true;
}

void planner_archive(Planner *planner, Archive *archive) {
    ARCHIVE(archive, planner->solves);
    ARCHIVE(archive, planner->solved_at);
    ARCHIVE(archive, planner->guidance_changes);
    ARCHIVE(archive, planner->guided_at);
    ARCHIVE_ARRAY(archive, planner->goals, planner->potential.layer_count);
    if (archive->is_reading && planner->guidance_changes >= 0) {
        lay_guidance(planner);
    }
}

void planner_update(Planner *planner, const Step *step, int64_t number) {
    if (planner->potential.layer_count == 0) {
        return;
    }
    const Scenario *scenario = planner->scenario;
    double time = (double)number * scenario->step;
    int64_t steps = scenario_steps_in(scenario, scenario->potential.interval);
    bool afresh = take_guidance(planner, time);
    if (!afresh && (number % steps != 0 || number == planner->solved_at || !is_lively(planner))) {
        return;
    }
    planner->solved_at = number;
    double interval = (double)steps * scenario->step;
    // The first splats count alike, so that the mean does not start from an empty site.
    double memory = smaller(scenario->potential.memory, (double)planner->solves++ * interval);
    Step own = *step;
    own.potential = planner->potential;
    own.potential.law.kept = (float)(memory / (memory + interval));
    reprice(planner, &own, time, afresh);
    if (solve(planner, &own)) {
        aim(planner, &own);
    }
}
