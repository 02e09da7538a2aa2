#include "models/lookahead/lookahead_grids.h"

#include <assert.h>

#include "core/base/memory_guard.h"
#include "models/lookahead/keys.h"
#include "models/lookahead/sight_lines.h"

static_assert((int)LOOKAHEAD_MAX_LEVELS <= (int)MAX_LEVELS, "kernels hold every level");

extern const Kernel KERNEL_CLUSTER, KERNEL_DEPOSIT;

#define PRESENT_CELL 1.0 // m: what level 0 resolves, and the pyramid's cells grow from

enum { SIGHT_BYTES = TILE_LEAVES * TILE_LEAVES * SECTORS };

static Lookahead lookahead_settings(const Scenario *scenario) {
    const LookaheadOptions *options = lookahead_options(scenario);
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
    return lookahead_options(scenario)->levels > 0;
}

int64_t lookahead_grids_tile_bytes(const Scenario *scenario) {
    if (!is_needed(scenario)) {
        return 0;
    }
    Lookahead lookahead = lookahead_settings(scenario);
    int64_t side = 2L * lookahead.window + 1;
    int64_t words = side * side + TREE_NODES + 2L * lookahead.pyramid_cells;
    return words * (int64_t)sizeof(int32_t) + SIGHT_BYTES + TREE_NODES * (int64_t)sizeof(Cluster);
}

static void upload_windows(LookaheadGrids *grids, const Site *site) {
    int32_t window = grids->lookahead.window;
    LIST(int32_t) records = {0};
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        TileKey key = site_tile_key(site, tile);
        for (int32_t row = key.row - window; row <= key.row + window; row++) {
            for (int32_t column = key.column - window; column <= key.column + window; column++) {
                int32_t other = tiling_find(&site->tiling, (TileKey){key.floor, row, column});
                LIST_PUSH(records, other);
                ghosts_request(&grids->ghosts, (GridCell){other, 0});
            }
        }
    }
    ghosts_connect(&grids->ghosts);
    for (size_t r = 0; r < records.count; r++) {
        GridCell place = ghosts_find(&grids->ghosts, (GridCell){records.items[r], 0});
        records.items[r] = place.tile == GHOST ? site->domain.own + place.cell : place.tile;
    }
    grids->lookahead.records = ARENA_COPY_LIST(&grids->arena, records);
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

// A cell is written and read by everyone within one cell of its centre. If a wall runs there, the
// cell could carry density from one side to the other, so it is closed.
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

static void survey_tile(const Lookahead *lookahead, const Site *site, int32_t tile, uint8_t *sight,
                        int32_t *walled, int32_t *pyramid) {
    TileKey key = site_tile_key(site, tile);
    Box box = tile_box(key.column, key.row, site->tiling.size);
    WallList walls =
        walls_around(site, key, lookahead->level[lookahead->levels].edge + site->tiling.size);
    find_sight_lines(&walls, box, lookahead->sight_unit, sight);
    mark_walled(&walls, box, 0, walled);
    close_cells(lookahead, &walls, box, pyramid);
    free(walls.items);
}

static void upload_walls(LookaheadGrids *grids, const Site *site, size_t records) {
    Lookahead *lookahead = &grids->lookahead;
    size_t tiles = site->domain.own;
    uint8_t *sight = NEW(uint8_t, tiles * SIGHT_BYTES);
    int32_t *walled = NEW(int32_t, tiles * TREE_NODES);
    int32_t *pyramids = NEW(int32_t, records * lookahead->pyramid_cells);
    MemoryGuard guard = memory_guard_for_threads();
#pragma omp parallel for schedule(dynamic)
    for (size_t tile = 0; tile < tiles; tile++) {
        MEMORY_GUARD(&guard, survey_tile(lookahead, site, (int32_t)tile, sight + tile * SIGHT_BYTES,
                                         walled + tile * TREE_NODES,
                                         pyramids + tile * lookahead->pyramid_cells));
    }
    memory_guard_pass_on(&guard);
    lookahead->sight = arena_copy(&grids->arena, sight, tiles, SIGHT_BYTES);
    lookahead->walled = arena_copy(&grids->arena, walled, tiles * TREE_NODES, sizeof *walled);
    if (grids->shares_pyramids) {
        size_t cells = records * lookahead->pyramid_cells;
        grids->empty_pyramids = arena_copy(&grids->arena, pyramids, cells, sizeof *pyramids);
        lookahead->pyramids = arena_zeroed(&grids->arena, cells, sizeof *pyramids);
    }
    free(pyramids);
    free(walled);
    free(sight);
}

void lookahead_grids_create(LookaheadGrids *grids, Backend *backend, const Site *site) {
    const Scenario *scenario = site->scenario;
    bool blends = scenario_uses_model(scenario, &hybrid_traits);
    *grids = (LookaheadGrids){
        .arena.backend = backend,
        .ghosts = {.backend = backend, .domain = &site->domain},
        .lookahead = lookahead_settings(scenario),
        .shares_clusters = blends || scenario_uses_model(scenario, &lookahead_traits),
        .shares_pyramids = blends || scenario_uses_model(scenario, &continuum_lookahead_traits)};
    if (is_needed(scenario)) {
        grids->steps = scenario_steps_in(scenario, lookahead_options(scenario)->refresh);
        upload_windows(grids, site);
        size_t records = site->domain.own + grids->ghosts.requests.count;
        upload_walls(grids, site, records);
        grids->lookahead.clusters =
            arena_zeroed(&grids->arena, records * TREE_NODES, sizeof(Cluster));
    }
}

void lookahead_grids_free(LookaheadGrids *grids) {
    ghosts_free(&grids->ghosts);
    arena_free(&grids->arena);
    *grids = (LookaheadGrids){0};
}

// The ghosts' records follow those of the rank's own tiles.
static void *ghost_records(const KernelContext *context, Grid grid) {
    return (int32_t *)grid.memory + context->site_data.tile_count * grid.tile_words;
}

static void share_records(LookaheadGrids *grids, const KernelContext *context, Grid grid) {
    Backend *backend = grids->arena.backend;
    const int32_t *words = ghosts_fetch(&grids->ghosts, grid);
    backend->calls->copy(backend, ghost_records(context, grid), words,
                         grids->ghosts.requests.count * grid.words * sizeof *words, COPY_WITHIN);
}

// People's future positions may lie in another rank's tiles, so the sums go to that rank before
// they are fetched back.
static void build_pyramids(LookaheadGrids *grids, const KernelContext *context,
                           const Crowd *crowd) {
    Backend *backend = grids->arena.backend;
    int32_t cells = grids->lookahead.pyramid_cells;
    Grid grid = {grids->lookahead.pyramids, cells, cells, 1};
    size_t records = context->site_data.tile_count + grids->ghosts.requests.count;
    backend->calls->copy(backend, grid.memory, grids->empty_pyramids,
                         records * cells * sizeof(int32_t), COPY_WITHIN);
    LookaheadArguments arguments = {*context, grids->lookahead};
    LAUNCH(backend, &KERNEL_DEPOSIT, &arguments, crowd_own(crowd));
    ghosts_add_to_owners(&grids->ghosts, grid, ghost_records(context, grid));
    share_records(grids, context, grid);
}

void lookahead_grids_update(LookaheadGrids *grids, const KernelContext *context,
                            const Crowd *crowd) {
    grids->lookahead.due = grids->steps > 0 && context->number % grids->steps == 0;
    if (!grids->lookahead.due) {
        return;
    }
    LookaheadArguments arguments = {*context, grids->lookahead};
    LAUNCH(grids->arena.backend, &KERNEL_CLUSTER, &arguments,
           part_of_tile_rows(context->site_data.tile_count, 1, 1));
    if (grids->shares_clusters) {
        int32_t words = TREE_NODES * sizeof(Cluster) / sizeof(int32_t);
        share_records(grids, context, (Grid){grids->lookahead.clusters, words, words, 1});
    }
    if (grids->shares_pyramids) {
        build_pyramids(grids, context, crowd);
    }
}
