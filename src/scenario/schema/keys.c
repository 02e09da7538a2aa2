#include "scenario/schema/keys.h"

#include <ctype.h>
#include <string.h>

#include "scenario/formats/words.h"

const Keys TOP_KEYS = {
    .place = "at the top level",
    .keys = {"version",   "name",      "seed",      "time",         "model",   "routing",
             "lookahead", "potential", "power_law", "social_force", "rvo",     "personal_space",
             "grid",      "floors",    "links",     "zones",        "gates",   "movers",
             "exits",     "groups",    "guidance",  "measure",      "output",  "stairs",
             "doors",     "smoke",     "profiles",  "waypoints",    "sources", "pace",
             "units",     "file_units"}};
const Keys TIME_KEYS = {.place = "under 'time'", .keys = {"step", "limit"}};
const Keys MODEL_KEYS = {.place = "under 'model'",
                         .keys = {"name", "calibration", "range", "neighbours", "horizon",
                                  "wall_horizon", "max_speed", "min_girth"}};
const Keys PACE_KEYS = {.place = "under 'pace'",
                        .keys = {"standstill",   "time_gap",     "sideways",     "creep",
                                 "relaxation",   "spread",       "spread_range", "dodge",
                                 "give_way",     "give_way_gap", "wall_gap",     "max_squeeze",
                                 "overtake",     "walk_on",      "walk_on_time", "worthwhile",
                                 "opposed_room", "wall_push",    "wariness",     "elbow_room",
                                 "patience"}};
const Keys LOOKAHEAD_KEYS = {.place = "under 'lookahead'",
                             .keys = {"levels", "interval", "refresh", "coarsening", "separation",
                                      "max_inconsistency", "blend_density", "blend_variation"}};
const Keys POTENTIAL_KEYS = {.place = "under 'potential'",
                             .keys = {"interval", "memory", "length_weight", "time_weight",
                                      "discomfort_weight", "spread", "falloff", "flow_density",
                                      "min_speed", "foresight", "foresight_discomfort",
                                      "keep_right"}};
const Keys POWER_LAW_KEYS = {.place = "under 'power_law'",
                             .keys = {"strength", "exponent", "cutoff", "goal_rate", "smoothing",
                                      "barrier", "iterations", "memory", "tolerance"}};
const Keys SOCIAL_FORCE_KEYS = {
    .place = "under 'social_force'",
    .keys = {"strength", "falloff", "stiffness", "friction", "mass", "relaxation"}};
const Keys RVO_KEYS = {.place = "under 'rvo'", .keys = {"caution", "samples"}};
const Keys PERSONAL_SPACE_KEYS = {
    .place = "under 'personal_space'",
    .keys = {"idle_radius", "moving_radius", "stretch", "pull", "resistance", "variety"}};
const Keys HEIGHT_KEYS = {.place = "under a floor's 'height'",
                          .keys = {"values", "box", "steepest", "slowest"}};
const Keys GRID_KEYS = {.place = "under 'grid'", .keys = {"tile", "cell"}};
const Keys OUTPUT_KEYS = {.place = "under 'output'", .keys = {"fps", "map_cell", "map_interval"}};
const Keys MEASURE_KEYS = {.place = "under 'measure'", .keys = {"interval", "lines", "areas"}};
const Keys VALUE_KEYS = {.place = "in a distribution",
                         .keys = {"uniform", "normal", "lognormal", "min", "max"}};
const Keys SHAPE_KEYS = {.place = "in a shape", .keys = {"box"}};

const Keys FLOOR_KEYS = {
    "in a floor", {"name", "elevation", "walkable", "obstacles", "height"}, "floors", "floor"};
const Keys LINK_KEYS = {"in a link",
                        {"name", "between", "line", "one_way", "shut", "reroute", "max_flow"},
                        "links",
                        "link"};
const Keys DOOR_KEYS = {"in a door",
                        {"name", "floor", "line", "one_way", "shut", "reroute", "max_flow"},
                        "doors",
                        "door"};
const Keys STAIR_KEYS = {
    "in a stair",
    {"name", "floor", "bottom", "top", "area", "kind", "speed_up", "speed_down"},
    "stairs",
    "stair"};
const Keys SMOKE_KEYS = {
    "in smoke", {"name", "floor", "area", "extinction", "begin"}, "smoke", "smoke"};
const Keys PROFILE_KEYS = {"in a profile",
                           {"name", "radius", "speed", "delay", "stair_up", "stair_down"},
                           "profiles",
                           "profile"};
const Keys WAYPOINT_KEYS = {"in a waypoint",
                            {"name", "floor", "point", "radius", "wait", "until"},
                            "waypoints",
                            "waypoint"};
const Keys ZONE_KEYS = {
    "in a zone", {"name", "floor", "area", "speed_factor", "discomfort"}, "zones", "zone"};
const Keys GATE_KEYS = {"in a gate", {"name", "floor", "area", "period", "open"}, "gates", "gate"};
const Keys MOVER_KEYS = {
    "in a mover",
    {"name", "floor", "path", "repeat", "radius", "ahead", "discomfort", "speed_factor"},
    "movers",
    "mover"};
const Keys EXIT_KEYS = {"in an exit",
                        {"name", "floor", "line", "area", "shut", "reroute", "max_flow"},
                        "exits",
                        "exit"};
const Keys GROUP_KEYS = {"in a group",
                         {"name",      "floor",       "area",     "count",      "density",
                          "positions", "speed",       "radius",   "delay",      "exits",
                          "goal",      "goal_radius", "roadmap",  "claim",      "model",
                          "begin",     "profiles",    "stair_up", "stair_down", "route"},
                         "groups",
                         "group"};
const Keys SOURCE_KEYS = {
    "in a source",
    {"name",        "floor", "area",  "count",    "positions", "rate",       "times",
     "begin",       "end",   "speed", "radius",   "delay",     "exits",      "goal",
     "goal_radius", "claim", "model", "profiles", "stair_up",  "stair_down", "route"},
    "sources",
    "source"};
const Keys GUIDE_KEYS = {"in guidance",
                         {"name", "floor", "stroke", "lanes", "vortex", "uniform", "flow", "width",
                          "decay", "clockwise", "strength", "weight", "area", "groups", "begin",
                          "end"},
                         "guidance",
                         "guide"};
const Keys LINE_KEYS = {"in a measuring line", {"name", "floor", "line"}, "measure.lines", "line"};
const Keys AREA_KEYS = {"in a measuring area", {"name", "floor", "area"}, "measure.areas", "area"};

static const Keys *const ALL_KEYS[] = {
    &TOP_KEYS,       &TIME_KEYS,         &MODEL_KEYS,   &GRID_KEYS,           &OUTPUT_KEYS,
    &FLOOR_KEYS,     &LINK_KEYS,         &ZONE_KEYS,    &EXIT_KEYS,           &GROUP_KEYS,
    &LINE_KEYS,      &AREA_KEYS,         &MEASURE_KEYS, &VALUE_KEYS,          &SHAPE_KEYS,
    &LOOKAHEAD_KEYS, &POTENTIAL_KEYS,    &HEIGHT_KEYS,  &GATE_KEYS,           &MOVER_KEYS,
    &POWER_LAW_KEYS, &SOCIAL_FORCE_KEYS, &RVO_KEYS,     &PERSONAL_SPACE_KEYS, &GUIDE_KEYS,
    &PACE_KEYS,      &DOOR_KEYS,         &STAIR_KEYS,   &SMOKE_KEYS,          &PROFILE_KEYS,
    &WAYPOINT_KEYS,  &SOURCE_KEYS,       NULL};

const Keys *keys_of_list(const char *path) {
    for (const Keys *const *keys = ALL_KEYS; *keys; keys++) {
        if ((*keys)->list && strcmp((*keys)->list, path) == 0) {
            return *keys;
        }
    }
    return NULL;
}

const char *keys_default_name(Pool *pool, const Keys *keys, int index) {
    return pool_format(pool, "%s-%d", keys->noun, index + 1);
}

const char *suggest_word(Pool *pool, const char *typed, const char *const *words) {
    enum { MOST_LISTED = 20 };
    const char *nearest = guess_among(typed, words);
    if (nearest) {
        return pool_format(pool, "did you mean '%s'?", nearest);
    }
    const char *text = "use one of:";
    int i = 0;
    for (; words[i] && i < MOST_LISTED; i++) {
        text = pool_format(pool, "%s%s %s", text, i ? "," : "", words[i]);
    }
    return words[i] ? pool_format(pool, "%s, ...", text) : text;
}

// Where else `key` may stand, or NULL.
static const char *other_places(Pool *pool, const char *key) {
    const char *places = NULL;
    for (const Keys *const *keys = ALL_KEYS; *keys; keys++) {
        if (word_index(key, (*keys)->keys) >= 0) {
            places =
                places ? pool_format(pool, "%s or %s", places, (*keys)->place) : (*keys)->place;
        }
    }
    return places;
}

static const char *mend_key(Pool *pool, const Node *entry, const Keys *keys) {
    if (entry->kind == NODE_EMPTY && isdigit((unsigned char)entry->key[0])) {
        return "write numbers with a decimal point and no commas";
    }
    if (entry->kind == NODE_EMPTY && strpbrk(entry->key, ":=")) {
        return "write 'key: value', with a space after the colon";
    }
    const char *places = other_places(pool, entry->key);
    const char *suggestion = suggest_word(pool, entry->key, keys->keys);
    if (places && guess_among(entry->key, keys->keys)) {
        return pool_format(pool, "it belongs %s, or %s", places, suggestion);
    }
    return places ? pool_format(pool, "it belongs %s", places) : suggestion;
}

bool keys_check(const Node *map, const Keys *keys, Pool *pool, Error *error) {
    FOR_CHILDREN(entry, map) {
        if (word_index(entry->key, keys->keys) < 0) {
            const Node key = {.kind = NODE_TEXT, .text = entry->key};
            return error_input(error, entry->key_source, "unknown key %s %s; %s",
                               node_describe(pool, &key), keys->place, mend_key(pool, entry, keys));
        }
    }
    return true;
}
