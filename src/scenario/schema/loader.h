// What the readers of a scenario's parts share. Each returns false once it has recorded an error.
#pragma once

#include <jansson.h>

#include "scenario/geometry/geometry.h"
#include "scenario/geometry/locator.h"
#include "scenario/schema/budget.h"
#include "scenario/schema/keys.h"

typedef struct {
    Scenario *scenario;
    Error *error;
    Pool *store;  // lives as long as the scenario
    Pool scratch; // lives while loading
    Geos geos;
    const GEOSGeometry **walkable;    // for each floor
    Locator **locators;               // for each floor, once someone is listed on it
    const char **floor_names;         // ends in NULL
    const char **exit_names;          // ends in NULL
    const char **group_names;         // ends in NULL
    json_t *exit_echoes;              // the exits' names, which all groups' echoes share
    const char **waypoint_names;      // ends in NULL
    const char **profile_names;       // ends in NULL: the scenario's, then the built-in ones
    Profile *profiles;                // by those; a value that is the group's has a NAN `max`
    double top_speed;                 // m/s, the highest free speed that anyone can have
    double per_metre, file_per_metre; // units of the coordinates in the scenario, and in its files
    bool knows_units;                 // the scenario names them
    bool has_plan_file;               // some floor's outline is in a file
    const Budget *limits;
    Budget spent;
} Loader;

// A map of the scenario. What is read from it goes into `echo`, defaults included.
typedef struct {
    Loader *loader;
    const Node *node; // NULL where the map was left out
    json_t *echo;
    SourceLine source;
    const char *label; // starts its messages: "group 'fans': "
    char *name;        // of an item of a list
} Section;

typedef struct {
    double min, max;
    const char *unit; // with a space before it
    bool whole;
} Range;

extern const Range MOMENT; // a time in the run

// section.c

// Records bad input at `node`, or at the section where that is NULL.
bool refuse(const Section *section, const Node *node, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
const char *describe(const Section *section, const Node *node);
// A local point as the user would write it.
const char *describe_point(Loader *loader, Point point);
// NULL after refusing a key that is missing. `example` shows a value.
const Node *require(const Section *section, const char *key, const char *example);

bool open_section(const Section *parent, const char *key, const Keys *keys, Section *section);
// Opens and names every item of a list. NULL on an error.
Section *open_list(const Section *parent, const char *key, const Keys *keys, int *count);

// `what` names the node in messages.
bool read_number_node(const Section *section, const Node *node, const char *what, Range range,
                      double *number);
// `*number` holds the default, and keeps it where the key is absent.
bool read_number(const Section *section, const char *key, Range range, double *number);
bool read_whole(const Section *section, const char *key, int min, int max, int *whole);
// A list of exactly `count` numbers, which `form` spells out for messages.
bool read_numbers(const Section *section, const Node *node, const char *form, Range range,
                  int count, double *numbers);
// Two numbers, the second above the first. `pair` holds the default.
bool read_rising_pair(const Section *section, const char *key, Range range, double *pair);
bool read_flag(const Section *section, const char *key, bool *flag);
bool read_name(const Section *section, const char *fallback, char **name);
// The place in `names`, which ends in NULL, of the name at `node`. `noun` says what they are.
bool read_reference(const Section *section, const Node *node, const char *noun,
                    const char *const *names, int *index);
// One of `words`, which ends in NULL. `*index` holds the default.
bool read_choice(const Section *section, const char *key, const char *noun,
                 const char *const *words, int *index);
// Like read_number, but an absent key stays out of the echo too.
bool read_if_given(const Section *section, const char *key, Range range, double *number);
// Refuses `key` if the section has it.
bool forbid(const Section *section, const char *key, const char *reason);
// The path of a file that the scenario names.
const char *resolve_path(Loader *loader, const char *written);
// Copies a node into the echo as it was written.
void echo_node(const Section *section, const Node *node);
json_t *echo_number(double number);

// budget.c

bool spend(Loader *loader, BudgetKind kind, double amount, SourceLine source);
// The path of the file that a node names, once its size is paid for. NULL on an error.
const char *claim_file(Loader *loader, const Node *name);
bool check_grid_size(Loader *loader);

// The parts of a scenario, in the order in which they are read.

bool read_options(const Section *top, Section *model);
bool read_floors(const Section *top);
bool read_heights(const Section *item, Floor *floor);
bool read_stairs(const Section *top);
// The keys that an exit, a link and a door share.
bool read_control(const Section *item, Control *control);
bool read_links(const Section *top);
bool read_zones(const Section *top);
bool read_smoke(const Section *top);
bool read_gates(const Section *top);
bool read_movers(const Section *top);
bool read_exits(const Section *top);
bool read_profiles(const Section *top);
bool read_waypoints(const Section *top);
bool read_groups(const Section *top);
bool read_group_model(const Section *item, ModelName *model);
// From the user's coordinates. Refuses a point that is far from the site.
bool make_local(const Section *item, const Node *node, Point *point);
// One point, or stops with their times.
bool read_path(const Section *item, const Node *node, TimedPath *path);
bool read_guidance(const Section *top);
bool read_measures(const Section *top);
bool read_doors(const Section *top);
bool read_pace(const Section *top);
bool read_planning(const Section *top);
bool read_power_law(const Section *top);
bool read_steering(const Section *top);
// What depends on the people: the model's top speed and the grid.
bool read_resolution(const Section *top, const Section *model);
