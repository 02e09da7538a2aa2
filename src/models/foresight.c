#include "models/foresight.h"

#include <assert.h>

#include "site/sight_lines.h"

static_assert((int)SCENARIO_MAX_LEVELS <= (int)MAX_LEVELS, "kernels hold every level");

#define PRESENT_CELL 1.0 // m: what level 0 resolves, and the pyramid's cells grow from

enum { SIGHT_BYTES = TILE_LEAVES * TILE_LEAVES * SECTORS };

static Lookahead lookahead_of(const Scenario *scenario) {
    const LookaheadOptions *options = &scenario->lookahead;
    Lookahead lookahead = {
        .levels = options->levels,
        .separation = (float)options->separation,
        .max_inconsistency =
            options->max_inconsistency > 0 ? (float)options->max_inconsistency : INFINITY,
        .density = {(float)options->blend_density[0], (float)options->blend_density[1]},
        .variation = {(float)options->blend_variation[0], (float)options->blend_variation[1]}};
    lookahead.level[0] = (Level){.edge = (float)scenario->model.range, .shrink = 1};
    double growth = 1;
    for (int level = 1; level <= options->levels; level++) {
        growth *= options->coarsening;
        int32_t cells = (int32_t)larger(round(scenario->tile / (PRESENT_CELL * growth)), 1);
        lookahead.level[level] = (Level){(float)ldexp(options->interval, level - 1),
                                         (float)scenario_band_edge(scenario, level),
                                         (float)(1 / growth), lookahead.pyramid_cells, cells};
        lookahead.pyramid_cells += cells * cells;
    }
    const Level *last = lookahead.level + options->levels;
    double furthest_cell = 1.01 * scenario->model.max_speed * last->ahead + scenario->tile;
    lookahead.window = (int32_t)ceil(larger(last->edge, furthest_cell) / scenario->tile);
    lookahead.sight_unit = last->edge / (UINT8_MAX - 1);
    return lookahead;
}

static bool is_needed(const Scenario *scenario) {
    return scenario_looks_ahead(scenario) && scenario->lookahead.levels > 0;
}

int64_t foresight_tile_bytes(const Scenario *scenario) {
    if (!is_needed(scenario)) {
        return 0;
    }
    Lookahead lookahead = lookahead_of(scenario);
    int64_t side = 2L * lookahead.window + 1;
    int64_t words = side * side + TREE_NODES + 2L * lookahead.pyramid_cells;
    return words * (int64_t)sizeof(int32_t) + SIGHT_BYTES + TREE_NODES * (int64_t)sizeof(Cluster);
}

static void hold_windows(Foresight *foresight, const Site *site) {
    int32_t window = foresight->lookahead.window;
    LIST(int32_t) records = {0};
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        TileKey key = site_tile_key(site, tile);
        for (int32_t row = key.row - window; row <= key.row + window; row++) {
            for (int32_t column = key.column - window; column <= key.column + window; column++) {
                int32_t other = tiling_find(&site->tiling, (TileKey){key.floor, row, column});
                LIST_PUSH(records, other);
                ghosts_want(&foresight->ghosts, (Place){other, 0});
            }
        }
    }
    ghosts_connect(&foresight->ghosts);
    for (size_t r = 0; r < records.count; r++) {
        Place place = ghosts_find(&foresight->ghosts, (Place){records.items[r], 0});
        records.items[r] = place.tile == GHOST ? site->domain.own + place.cell : place.tile;
    }
    foresight->lookahead.records = HOLD_LIST(&foresight->holdings, records);
    free(records.items);
}

static void mark_walled(const WallList *walls, Box box, int32_t node, int32_t *walled) {
    walled[node] = any_wall_in(walls, box);
    double half = (box.high.x - box.low.x) / 2;
    for (int child = 0; child < 4 && node < FIRST_LEAF && walled[node]; child++) {
        Point low = {box.low.x + (child & 1) * half, box.low.y + (child >> 1) * half};
        mark_walled(walls, (Box){low, {low.x + half, low.y + half}}, 4 * node + 1 + child, walled);
    }
}

// A cell takes from, and is read by, everyone within one cell of its centre. If a wall runs there,
// it could carry density from one side to the other.
static void close_cells(const Lookahead *lookahead, const WallList *walls, Box tile,
                        int32_t *pyramid) {
    for (const Level *level = lookahead->level + 1; level <= lookahead->level + lookahead->levels;
         level++) {
        double size = (tile.high.x - tile.low.x) / level->cells;
        for (int32_t cell = 0; cell < level->cells * level->cells; cell++) {
            int32_t row = cell / level->cells;
            Point centre = {tile.low.x + (cell % level->cells + 0.5) * size,
                            tile.low.y + (row + 0.5) * size};
            pyramid[level->first_cell + cell] =
                any_wall_in(walls, box_around(centre, size)) ? CLOSED_CELL : 0;
        }
    }
}

static void hold_walls(Foresight *foresight, const Site *site, size_t records) {
    Lookahead *lookahead = &foresight->lookahead;
    size_t tiles = site->domain.own;
    uint8_t *sight = NEW(uint8_t, tiles * SIGHT_BYTES);
    int32_t *walled = NEW(int32_t, tiles * TREE_NODES);
    int32_t *pyramids = NEW(int32_t, records * lookahead->pyramid_cells);
#pragma omp parallel for schedule(dynamic)
    for (size_t tile = 0; tile < tiles; tile++) {
        TileKey key = site_tile_key(site, (int32_t)tile);
        Box box = tile_box(key.column, key.row, site->tiling.size);
        WallList walls =
            walls_around(site, key, lookahead->level[lookahead->levels].edge + site->tiling.size);
        find_sight_lines(&walls, box, lookahead->sight_unit, sight + tile * SIGHT_BYTES);
        mark_walled(&walls, box, 0, walled + tile * TREE_NODES);
        close_cells(lookahead, &walls, box, pyramids + tile * lookahead->pyramid_cells);
        free(walls.items);
    }
    lookahead->sight = hold_copy(&foresight->holdings, sight, tiles, SIGHT_BYTES);
    lookahead->walled = hold_copy(&foresight->holdings, walled, tiles * TREE_NODES, sizeof *walled);
    if (foresight->shares_pyramids) {
        size_t cells = records * lookahead->pyramid_cells;
        foresight->empty_pyramids =
            hold_copy(&foresight->holdings, pyramids, cells, sizeof *pyramids);
        lookahead->pyramids = hold_zeroed(&foresight->holdings, cells, sizeof *pyramids);
    }
    free(pyramids);
    free(walled);
    free(sight);
}

void foresight_create(Foresight *foresight, Backend *backend, const Site *site) {
    const Scenario *scenario = site->scenario;
    bool blends = scenario_uses_model(scenario, MODEL_HYBRID);
    *foresight = (Foresight){
        .holdings.backend = backend,
        .ghosts = {.backend = backend, .domain = &site->domain},
        .lookahead = lookahead_of(scenario),
        .shares_clusters = blends || scenario_uses_model(scenario, MODEL_LOOKAHEAD),
        .shares_pyramids = blends || scenario_uses_model(scenario, MODEL_CONTINUUM_LOOKAHEAD)};
    if (is_needed(scenario)) {
        foresight->steps = scenario_steps_in(scenario, scenario->lookahead.refresh);
        hold_windows(foresight, site);
        size_t records = site->domain.own + foresight->ghosts.wants.count;
        hold_walls(foresight, site, records);
        foresight->lookahead.clusters =
            hold_zeroed(&foresight->holdings, records * TREE_NODES, sizeof(Cluster));
    }
}

void foresight_free(Foresight *foresight) {
    ghosts_free(&foresight->ghosts);
    holdings_free(&foresight->holdings);
    *foresight = (Foresight){0};
}

// The ghosts' records follow those of the rank's own tiles.
static void *ghost_records(const Step *step, Grid grid) {
    return (int32_t *)grid.memory + step->terrain.tile_count * grid.tile_words;
}

static void share_records(Foresight *foresight, const Step *step, Grid grid) {
    Backend *backend = foresight->holdings.backend;
    const int32_t *words = ghosts_fetch(&foresight->ghosts, grid);
    backend->calls->copy(backend, ghost_records(step, grid), words,
                         foresight->ghosts.wants.count * grid.words * sizeof *words, COPY_WITHIN);
}

// People's futures may lie in another rank's tiles, so the sums go there before they come back.
static void build_pyramids(Foresight *foresight, const Step *step, const Crowd *crowd) {
    Backend *backend = foresight->holdings.backend;
    int32_t cells = foresight->lookahead.pyramid_cells;
    Grid grid = {foresight->lookahead.pyramids, cells, cells, 1};
    size_t records = step->terrain.tile_count + foresight->ghosts.wants.count;
    backend->calls->copy(backend, grid.memory, foresight->empty_pyramids,
                         records * cells * sizeof(int32_t), COPY_WITHIN);
    backend_launch(backend, KERNEL_DEPOSIT, step, crowd_own(crowd));
    ghosts_return(&foresight->ghosts, grid, ghost_records(step, grid));
    share_records(foresight, step, grid);
}

void foresight_update(Foresight *foresight, Step *step, const Crowd *crowd) {
    step->lookahead.due = foresight->steps > 0 && step->number % foresight->steps == 0;
    if (!step->lookahead.due) {
        return;
    }
    backend_launch_rows(foresight->holdings.backend, KERNEL_CLUSTER, step, step->terrain.tile_count,
                        1);
    if (foresight->shares_clusters) {
        int32_t words = TREE_NODES * sizeof(Cluster) / sizeof(int32_t);
        share_records(foresight, step, (Grid){foresight->lookahead.clusters, words, words, 1});
    }
    if (foresight->shares_pyramids) {
        build_pyramids(foresight, step, crowd);
    }
}
