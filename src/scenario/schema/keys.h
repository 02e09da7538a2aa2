// Which keys may stand where in a scenario.
#pragma once

#include "scenario/formats/node.h"

typedef struct {
    const char *place; // for messages: "under 'time'"
    const char *keys[40];
    const char *list; // for the items of a list: its dotted path,
    const char *noun; // and what one of them is called
} Keys;

extern const Keys TOP_KEYS, TIME_KEYS, MODEL_KEYS, GRID_KEYS, OUTPUT_KEYS, MEASURE_KEYS;
extern const Keys FLOOR_KEYS, LINK_KEYS, ZONE_KEYS, EXIT_KEYS, GROUP_KEYS, LINE_KEYS, AREA_KEYS;
extern const Keys LOOKAHEAD_KEYS, POTENTIAL_KEYS, POWER_LAW_KEYS, HEIGHT_KEYS, GATE_KEYS,
    MOVER_KEYS;
extern const Keys SOCIAL_FORCE_KEYS, RVO_KEYS, PERSONAL_SPACE_KEYS, GUIDE_KEYS;
extern const Keys DOOR_KEYS, STAIR_KEYS, SMOKE_KEYS, PROFILE_KEYS, WAYPOINT_KEYS, SOURCE_KEYS;
extern const Keys VALUE_KEYS, SHAPE_KEYS, PACE_KEYS;

// Refuses the first key of `map` that is not one of `keys`.
bool keys_check(const Node *map, const Keys *keys, Pool *pool, Error *error);
// NULL unless `path` is that of a list of named items.
const Keys *keys_of_list(const char *path);
// The name of an item that has none, such as "group-1" at index 0.
const char *keys_default_name(Pool *pool, const Keys *keys, int index);
// "did you mean 'a'?", or else "use one of: a, b". `words` ends in NULL.
const char *suggest_word(Pool *pool, const char *typed, const char *const *words);
