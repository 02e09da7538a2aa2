// The top-level keys, and the settings that are not about a place, a person or a model.
#include "core/base/path.h"
#include "scenario/formats/words.h"
#include "scenario/schema/units.h"
#include "scenario/sections/sections.h"

enum { FORMAT_VERSION = 1 };

#define FINEST_MAP_CELL 0.25 // m

static const Key TIME_ROWS[] = {
    {NUMBER(Scenario, step), RANGE(0.001, 1, "s"), .fallback = "0.1",
     .about = "Each step lasts this long, which because of rounding must be at least 0.0015 s for "
              "each km that the site is across."},
    {NUMBER(Scenario, limit), RANGE(0.001, 1e6, "s"), .fallback = "3600",
     .about = "The run ends at this time, with status 3 if anyone is still inside."},
    {0}};
static const Keys TIME_KEYS = {.place = "under 'time'", .rows = TIME_ROWS};

static bool read_map_cell(const Section *output, const Key *key, const Node *node, void *target) {
    double *cell = &((Scenario *)target)->map_cell;
    return NUMBER_TYPE.read(output, key, node, cell) &&
           (*cell == 0 || *cell >= FINEST_MAP_CELL ||
            refuse(output, node, "'map_cell' must be from %g to %g m, or 0 for no maps, not %g",
                   FINEST_MAP_CELL, key->range.max, *cell));
}

static const Key OUTPUT_ROWS[] = {
    {RATE(Scenario, fps), RANGE(0, 100, "frames a second"), .fallback = "2",
     .about =
         "The trajectory has frames at this rate, interpolated between steps, and 0 writes none."},
    // With wider cells, a jam could lie between two probes.
    {"map_cell", &NUMBER_TYPE, RANGE(0, 2, "m"), .read = read_map_cell, .fallback = "1",
     .rules = "{anyOf: [{const: 0}, {minimum: " TEXT_OF(FINEST_MAP_CELL) "}]}",
     .about = "The report's maps have cells about this wide, at least " TEXT_OF(
         FINEST_MAP_CELL) " m, and 0 makes no maps."},
    {NUMBER(Scenario, map_interval), RANGE(0.1, 60, "s"), .fallback = "1",
     .about = "The maps sample the crowd at this interval."},
    {0}};
static const Keys OUTPUT_KEYS = {.place = "under 'output'", .rows = OUTPUT_ROWS};

// A double cannot hold every seed.
static bool read_seed(const Section *top, const Key *key, const Node *node, void *target) {
    int64_t seed = 0;
    if (!parse_natural(node->text, &seed)) {
        return refuse(top, node, "'seed' must be a whole number from 0 to 2^63 - 1, not %s",
                      describe(top, node));
    }
    *(uint64_t *)target = (uint64_t)seed;
    json_object_set_new(top->echo, key->name, json_integer(seed));
    return true;
}

static const KeyType SEED_TYPE = {.name = "whole number, 0 to 2⁶³ − 1",
                                  .schema =
                                      "{type: integer, minimum: 0, maximum: 9223372036854775807}",
                                  .read = read_seed};

// In the order of the enum.
static const char *const ROUTINGS[] = {"shortest", "congestion", "potential", NULL};

static const Key TOP_ROWS[] = {
    {"version", &WHOLE_TYPE, RANGE(1, FORMAT_VERSION, ""), .fallback = "1",
     .about = "The file follows this version of the scenario format."},
    {"name", &NAME_TYPE, .default_note = "the file's name without its ending",
     .about = "The results and the report show this name."},
    {"seed", &SEED_TYPE, .fallback = "1", .about = "The seed decides every random draw."},
    {"units", &CHOICE_TYPE, .choices = UNITS, .noun = "unit", .fallback = FIRST_CHOICE,
     .about = "Every x and y in the scenario is in this unit, while heights, radii and widths stay "
              "in metres."},
    {"file_units", &CHOICE_TYPE, .choices = UNITS, .noun = "unit", .default_note = "as `units`",
     .about = "Every x and y in the files that the scenario names is in this unit."},
    {"time", &SECTION_TYPE, .keys = &TIME_KEYS,
     .about = "These keys set the time step and the time limit."},
    {"model", &SECTION_TYPE, .keys = &MODEL_KEYS,
     .about = "The model decides how people avoid each other."},
    {"routing", &CHOICE_TYPE, .choices = ROUTINGS, .fallback = FIRST_CHOICE,
     .about = "People take the way that would be quickest with nobody else there (`shortest`), the "
              "quickest with the waits in its queues (`congestion`), or the one that the dynamic "
              "potential finds round dense crowds (`potential`)."},
    {"floors", &LIST_TYPE, .keys = &FLOOR_KEYS, .is_required = true,
     .rules = "{type: array, minItems: 1}", .about = "Floors are where people can walk."},
    {"links", &LIST_TYPE, .keys = &LINK_KEYS,
     .about = "Links are lines across which people walk from one floor to another."},
    {"stairs", &LIST_TYPE, .keys = &STAIR_KEYS,
     .about = "Stairs, ramps and escalators make a floor, or a part of one, rise evenly."},
    {"zones", &LIST_TYPE, .keys = &ZONE_KEYS,
     .about = "Zones are areas that change people's speed, or that people dislike."},
    {"exits", &LIST_TYPE, .keys = &EXIT_KEYS,
     .about = "Exits are where people leave, and are needed unless everyone has a goal."},
    {"groups", &LIST_TYPE, .keys = &GROUP_KEYS,
     .about = "Groups are the people who are there at the start."},
    {"profiles", &LIST_TYPE, .keys = &PROFILE_KEYS,
     .about = "Profiles are kinds of people, which add to the built-in ones or replace them."},
    {"signs", &LIST_TYPE, .keys = &SIGN_KEYS,
     .about = "Signs tell people of exits that they did not know."},
    {"guidance", &LIST_TYPE, .keys = &GUIDE_KEYS,
     .about = "Guides stand for signs, stewards and one-way systems, and make some ways cheaper."},
    {"measure", &SECTION_TYPE, .keys = &MEASURE_KEYS,
     .about = "These keys say what `flows.csv` and `areas.csv` record."},
    {"output", &SECTION_TYPE, .keys = &OUTPUT_KEYS,
     .about = "These keys say how much a run writes."},
    {"grid", &SECTION_TYPE, .keys = &GRID_KEYS,
     .about = "The site is cut into square tiles, which the ranks share out, and each tile into "
              "cells, on which routes are solved."},
    {"pace", &SECTION_TYPE, .keys = &PACE_KEYS,
     .about = "The pace rule decides people's speeds and distances under every model."},
    {"choice", &SECTION_TYPE, .keys = &CHOICE_KEYS,
     .about = "These keys say how people choose among routes."},
    {"potential", &SECTION_TYPE, .keys = &POTENTIAL_KEYS,
     .about = "The dynamic potential gives the routes that are solved anew during the run."},
    {0}};
const Keys TOP_KEYS = {"at the top level", TOP_ROWS,
                       .about = "A scenario needs `floors`, and someone in `groups` or `sources`.",
                       .rules = "{anyOf: [{required: [groups]}, {required: [sources]}]}"};

static bool read_version(const Section *top) {
    Key any_version = *key_of(top, "version");
    any_version.range.max = 1e9;
    int version = 0;
    return read_key_by(top, &any_version, &version) &&
           (version == FORMAT_VERSION ||
            refuse(top, node_find(top->node, "version"),
                   "scenario version %d is not available in this version of Throng, which reads "
                   "version %d; use a newer Throng",
                   version, FORMAT_VERSION));
}

bool read_options(const Section *top, Section *model) {
    Scenario *scenario = top->loader->scenario;
    const char *stem = pool_keep(&top->loader->scratch, path_stem(scenario->path));
    // The version comes first, since a newer one explains unknown keys.
    return read_version(top) && check_keys(top, top->node, top->keys) &&
           read_name(top, stem, &scenario->name) && read_key(top, "seed", &scenario->seed) &&
           read_section(top, "time", scenario) && read_model(top, model) &&
           read_key(top, "routing", &scenario->routing) && read_section(top, "output", scenario);
}
