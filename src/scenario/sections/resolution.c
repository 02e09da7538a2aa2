// Sizes the tiles and the route cells for the people and the model.
#include <math.h>

#include "scenario/sections/sections.h"

#define MIN_TILE 2.0  // m
#define MAX_TILE 64.0 // m
// In radii. With wider cells, two clear cell centres could lie on either side of a thin wall.
#define WIDEST_CELL 1.6
// The tolerance when a typed number is compared with a limit that was computed or held in a float.
#define ROUNDING 1e-6
#define USUAL_RADIUS 0.25 // m; up to here the default range serves
// s of step for each metre from the origin. Rounding is then at most 2% of a stride at 1 m/s.
#define STEP_A_METRE 3e-6
enum { MIN_CELLS = 4, MAX_CELLS = 128 };

static const Key ROWS[] = {
    {"tile", &NUMBER_TYPE, RANGE(MIN_TILE, MAX_TILE, "m"), .fallback = "8",
     .default_note =
         "more for a longer `model.range`, and less if it would be over 128 cells across",
     .about = "A tile is this wide, which must cover `model.range` and the reach of a splat of the "
              "potential."},
    {"cell", &NUMBER_TYPE, RANGE(MIN_TILE / MAX_CELLS, MAX_TILE, "m"), .fallback = "0.25",
     .default_note = "less for small bodies",
     .about = "A cell is at most this wide, and no wider than " TEXT_OF(
         WIDEST_CELL) " times the smallest radius, or it could span a thin wall."},
    {0}};
const Keys GRID_KEYS = {"under 'grid'", ROWS,
                        .about = "The defaults suit most scenarios. Cells shrink so that a whole "
                                 "number of them, from 4 to 128, spans a tile."};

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

static double speed_headroom(const Scenario *scenario) {
    double headroom = 1;
    for (int m = 0; m < scenario->catalogue->model_count; m++) {
        const ModelTraits *model = scenario->catalogue->models[m];
        headroom = fmax(headroom, scenario_uses_model(scenario, model) ? model->speed_headroom : 1);
    }
    return headroom;
}

static bool read_max_speed(const Section *model) {
    Scenario *scenario = model->loader->scenario;
    const Key *key = key_of(model, "max_speed");
    double top_speed = model->loader->top_speed;
    for (int f = 0; f < scenario->stair_count; f++) {
        const Stair *stair = scenario->stairs + f;
        double belt = stair->kind == STAIR_ESCALATOR ? fmax(stair->speed_up, stair->speed_down) : 0;
        top_speed = fmax(top_speed, belt);
    }
    scenario->speed_headroom =
        has_key(model, "max_speed") ? 0 : highest_factor(scenario) * speed_headroom(scenario);
    top_speed = top_speed * highest_factor(scenario) * speed_headroom(scenario);
    return read_number_or(model, key, fmin(fmax(top_speed, key->range.min), key->range.max),
                          &scenario->model.max_speed);
}

static double two_strides(const Scenario *scenario) {
    return 2 * (scenario->model.max_speed * scenario->step + scenario->max_radius);
}

// Two people must see each other before one step can bring them together. Larger bodies than the
// default's get a longer range, so that the gap at which they first see each other is the same.
static bool fit_range(const Section *model) {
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
    const char *hint = top->loader->substep_hint;
    double shortest = ceil(1000 * STEP_A_METRE * furthest) / 1000;
    return scenario->step >= shortest - ROUNDING ||
           refuse(top, node_find(node_find(top->node, "time"), "step"),
                  "on a site %.0f m across, steps of %g s would be lost to rounding; make "
                  "time.step at least %g%s",
                  2 * furthest, scenario->step, shortest,
                  hint ? pool_format(&top->loader->scratch, ", and %s until that needs no substeps",
                                     hint)
                       : "");
}

static bool read_cell(const Section *grid, double *cell) {
    double radius = grid->loader->scenario->min_radius;
    double usual = fmin(default_number(grid, "cell"), WIDEST_CELL * radius);
    if (!read_number_or(grid, key_of(grid, "cell"), usual, cell)) {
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

static double default_tile(const Section *grid, double cell) {
    const Scenario *scenario = grid->loader->scenario;
    double tile = fmax(default_number(grid, "tile"), ceil(smallest_tile(scenario)));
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

bool read_resolution(const Section *top, const Section *model) {
    Scenario *scenario = top->loader->scenario;
    Section grid;
    double cell = 0;
    if (!read_max_speed(model) || !fit_range(model) || !check_step(top) ||
        !open_section(top, "grid", &grid) || !read_cell(&grid, &cell)) {
        return false;
    }
    if (!read_number_or(&grid, key_of(&grid, "tile"), default_tile(&grid, cell), &scenario->tile)) {
        return false;
    }
    scenario->cells_per_tile = (int)fmax(MIN_CELLS, ceil(scenario->tile / cell - 1e-9));
    return check_tile(&grid, model, cell);
}
