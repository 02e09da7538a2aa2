#include "models/lookahead/keys.h"

#include "scenario/schema/loader.h"

#define FURTHEST_TILE 32 // that the last level may reach

static const Key ROWS[] = {
    {WHOLE(LookaheadOptions, levels), RANGE(0, LOOKAHEAD_MAX_LEVELS, ""), .fallback = "4",
     .about =
         "People look into this many bands of distance, the furthest of which may reach " TEXT_OF(
             FURTHEST_TILE) " tiles."},
    {NUMBER(LookaheadOptions, interval), RANGE(0.001, 100, "s"), .fallback = "1",
     .about = "The first level lies this far ahead, and each further one twice as far."},
    {NUMBER(LookaheadOptions, refresh), RANGE(0.001, 100, "s"), .fallback = "0.3",
     .about = "People look ahead anew at this interval."},
    {NUMBER(LookaheadOptions, coarsening), RANGE(1, 8, ""), .fallback = "2",
     .about = "Cells grow and radii shrink by this factor from level to level."},
    {NUMBER(LookaheadOptions, separation), RANGE(0, 100, "m"), .fallback = "1.5",
     .about = "No gap within a cluster of people is wider than this."},
    {NUMBER(LookaheadOptions, max_inconsistency), RANGE(0, 1e4, "m/s²"), .fallback = "8",
     .about = "People look less far as the crowd's motion grows erratic, and not at all at this "
              "inconsistency, while 0 turns that off."},
    {PAIR(LookaheadOptions, blend_density), RANGE(0, 1000, "per m²"), .fallback = "[2, 4]",
     .about = "Between these densities, `hybrid` turns into the continuum."},
    {PAIR(LookaheadOptions, blend_variation), RANGE(0, 1000, ""), .fallback = "[1, 2]",
     .about = "Between these ratios of the velocities' spread to their mean, `hybrid` turns back."},
    {0}};
static const Keys KEYS = {.place = "under 'lookahead'", .rows = ROWS};

double scenario_band_edge(const Scenario *scenario, int level) {
    double ahead = level > 0 ? ldexp(lookahead_options(scenario)->interval, level - 1) : 0;
    return scenario->model.range + 2 * scenario->model.max_speed * ahead;
}

static bool check_reach(const Section *top) {
    const Scenario *scenario = top->loader->scenario;
    double reach = scenario_band_edge(scenario, lookahead_options(scenario)->levels);
    return !scenario_looks_ahead(scenario) || reach <= FURTHEST_TILE * scenario->tile ||
           refuse(top, node_find(top->node, "lookahead"),
                  "lookahead reaches %.0f m, and the limit is %d tiles of %g m; lower "
                  "lookahead.levels or lookahead.interval, or widen grid.tile",
                  reach, FURTHEST_TILE, scenario->tile);
}

const Extension lookahead_section = {
    .key = {"lookahead", &SECTION_TYPE, .keys = &KEYS,
            .about =
                "These keys are for the models `lookahead`, `continuum-lookahead` and `hybrid`."},
    .storage_size = sizeof(LookaheadOptions),
    .check = check_reach};

const ModelTraits lookahead_traits = {.name = "lookahead",
                                      .about = "People avoid those nearby as in `orca`, and also "
                                               "where clusters of people further off will be.",
                                      .section = &lookahead_section};
const ModelTraits continuum_lookahead_traits = {
    .name = "continuum-lookahead",
    .about = "People take their speed and heading from the density, both now and as it will be.",
    .section = &lookahead_section,
    .is_unyielding = true};
const ModelTraits hybrid_traits = {.name = "hybrid",
                                   .about = "People blend `lookahead` into `continuum-lookahead` "
                                            "where the crowd is dense and moves as one.",
                                   .section = &lookahead_section};
