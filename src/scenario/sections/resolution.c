// Sizes the tiles and the route cells for the people and the model.
#include <math.h>

#include "scenario/schema/loader.h"

#define MIN_TILE 2.0      // m
#define MAX_TILE 64.0     // m
#define DEFAULT_TILE 8.0  // m
#define DEFAULT_CELL 0.25 // m
// In radii. With wider cells, two clear cell centres could lie on either side of a thin wall.
#define WIDEST_CELL 1.6
// Forgives a limit that was computed, or passed through a float, for missing the typed number.
#define ROUNDING 1e-6
#define USUAL_RADIUS 0.25 // m; up to here the default range serves
// s of step for each metre from the origin. Rounding is then at most 2% of a stride at 1 m/s.
#define STEP_A_METRE 3e-6
#define DODGING_SPEED 1.3 // times the free speed: under the power law, people hurry out of the way
enum { MIN_CELLS = 4, MAX_CELLS = 128 };
enum { FURTHEST_TILE = 32 }; // that lookahead reaches

// The most that zones, slopes and movers can raise a speed.
static double highest_factor(const Scenario *scenario) {
    double zone = 1;
    double slope = 1;
    double mover = 1;
    for (int i = 0; i < scenario->zone_count; i++) {
        zone = fmax(zone, scenario->zones[i].speed_factor);
    }
    for (int i = 0; i < scenario->floor_count; i++) {
        const Heightfield *field = &scenario->floors[i].height;
        slope = fmax(slope, field->heights ? 2 - field->slowest : 1);
    }
    for (int i = 0; i < scenario->mover_count; i++) {
        mover = fmax(mover, scenario->movers[i].speed_factor);
    }
    return zone * slope * mover;
}

static bool read_max_speed(const Section *model) {
    Scenario *scenario = model->loader->scenario;
    const Range range = {0.01, 100, " m/s", false};
    double spare = scenario_has_power_law(scenario) ? DODGING_SPEED : 1;
    double top_speed = model->loader->top_speed;
    for (int f = 0; f < scenario->stair_count; f++) {
        const Stair *stair = scenario->stairs + f;
        double belt = stair->kind == STAIR_ESCALATOR ? fmax(stair->speed_up, stair->speed_down) : 0;
        top_speed = fmax(top_speed, belt);
    }
    scenario->model.max_speed =
        fmin(fmax(top_speed * highest_factor(scenario) * spare, range.min), range.max);
    return read_number(model, "max_speed", range, &scenario->model.max_speed);
}

static double two_strides(const Scenario *scenario) {
    return 2 * (scenario->model.max_speed * scenario->step + scenario->max_radius);
}

// Two people must see each other before one step can bring them together. Larger bodies than the
// default's get a longer range, so that the gap at which they first see each other is the same.
static bool settle_range(const Section *model) {
    Scenario *scenario = model->loader->scenario;
    ModelOptions *options = &scenario->model;
    double needed = two_strides(scenario);
    const Node *given = node_find(model->node, "range");
    if (!given) {
        options->range =
            fmax(options->range + 2 * fmax(scenario->max_radius - USUAL_RADIUS, 0), needed);
        json_object_set_new(model->echo, "range", echo_number(options->range));
    }
    return options->range >= needed - ROUNDING ||
           refuse(
               model, given,
               "with a range of %g m, two people could meet within a step without having seen each "
               "other; make 'range' at least %g, or shorten time.step",
               options->range, needed);
}

static bool check_step(const Section *top) {
    const Scenario *scenario = top->loader->scenario;
    double furthest = 0;
    for (int i = 0; i < scenario->floor_count; i++) {
        Box box = scenario->floors[i].walkable.bounds;
        furthest = fmax(furthest, fmax(fmax(-box.low.x, box.high.x), fmax(-box.low.y, box.high.y)));
    }
    double shortest = ceil(1000 * STEP_A_METRE * furthest) / 1000;
    return scenario->step >= shortest - ROUNDING ||
           refuse(top, node_find(node_find(top->node, "time"), "step"),
                  "on a site %.0f m across, steps of %g s would be lost to rounding; make "
                  "time.step at least %g%s",
                  2 * furthest, scenario->step, shortest,
                  scenario->substeps > 1
                      ? ", and lower social_force.stiffness until that needs no substeps"
                      : "");
}

static bool read_cell(const Section *grid, double *cell) {
    double radius = grid->loader->scenario->min_radius;
    *cell = fmin(DEFAULT_CELL, WIDEST_CELL * radius);
    if (!read_number(grid, "cell", (Range){MIN_TILE / MAX_CELLS, MAX_TILE, " m", false}, cell)) {
        return false;
    }
    return *cell <= WIDEST_CELL * radius + ROUNDING ||
           refuse(grid, node_find(grid->node, "cell"),
                  "a cell of %g m could span a thin wall; with a smallest radius of %g m, make "
                  "'cell' at most %g",
                  *cell, radius, WIDEST_CELL * radius);
}

// Whatever a person sees must lie in their tile or the next. The range is at least two strides.
static double smallest_tile(const Scenario *scenario) {
    return fmax(MIN_TILE, fmax(scenario->model.range, scenario_splat_reach(scenario)));
}

static double default_tile(const Scenario *scenario, double cell) {
    double tile = fmax(DEFAULT_TILE, ceil(smallest_tile(scenario)));
    double largest = fmin(MAX_TILE, MAX_CELLS * cell);
    if (tile <= largest) {
        return tile;
    }
    return floor(largest) >= smallest_tile(scenario) ? floor(largest) : smallest_tile(scenario);
}

static bool check_tile(const Section *grid, const Section *model, double cell) {
    const Scenario *scenario = grid->loader->scenario;
    const Node *tile = node_find(grid->node, "tile");
    double needed = smallest_tile(scenario);
    bool by_range =
        node_find(model->node, "range") || scenario->model.range > two_strides(scenario);
    const char *cause = by_range ? "model.range" : "one time step at model.max_speed";
    const char *lower = by_range ? "model.range" : "time.step or the speeds";
    if (scenario_splat_reach(scenario) > scenario->model.range) {
        cause = lower = "potential.spread with potential.foresight";
    }
    if (tile && scenario->tile < needed - ROUNDING && needed <= MAX_TILE) {
        return refuse(grid, tile, "a tile of %g m is too small for %s; make 'tile' at least %g",
                      scenario->tile, cause, needed);
    }
    const Node *at = node_find(grid->node, "cell");
    if (needed > MAX_TILE || needed / cell - 1e-9 > MAX_CELLS) {
        return refuse(grid, at ? at : model->node,
                      "%s needs tiles of %g m, but they are at most %g m and %d cells of %g m "
                      "across; lower %s%s",
                      cause, needed, MAX_TILE, MAX_CELLS, cell, lower,
                      at ? ", or widen 'cell'" : "");
    }
    return scenario->cells_per_tile <= MAX_CELLS ||
           refuse(grid, tile,
                  "a tile of %g m is %d cells of %g m across, and the limit is %d; make 'tile' at "
                  "most %g",
                  scenario->tile, scenario->cells_per_tile, cell, MAX_CELLS, MAX_CELLS * cell);
}

static bool check_lookahead(const Section *top) {
    const Scenario *scenario = top->loader->scenario;
    double reach = scenario_band_edge(scenario, scenario->lookahead.levels);
    return !scenario_looks_ahead(scenario) || reach <= FURTHEST_TILE * scenario->tile ||
           refuse(top, node_find(top->node, "lookahead"),
                  "lookahead reaches %.0f m, and the limit is %d tiles of %g m; lower "
                  "lookahead.levels or lookahead.interval, or widen grid.tile",
                  reach, FURTHEST_TILE, scenario->tile);
}

bool read_resolution(const Section *top, const Section *model) {
    Scenario *scenario = top->loader->scenario;
    Section grid;
    double cell = 0;
    if (!read_max_speed(model) || !settle_range(model) || !check_step(top) ||
        !open_section(top, "grid", &GRID_KEYS, &grid) || !read_cell(&grid, &cell)) {
        return false;
    }
    scenario->tile = default_tile(scenario, cell);
    if (!read_number(&grid, "tile", (Range){MIN_TILE, MAX_TILE, " m", false}, &scenario->tile)) {
        return false;
    }
    scenario->cells_per_tile = (int)fmax(MIN_CELLS, ceil(scenario->tile / cell - 1e-9));
    return check_tile(&grid, model, cell) && check_lookahead(top);
}
