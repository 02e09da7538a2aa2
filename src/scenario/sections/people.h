// What the readers of groups and of listed people share.
#pragma once

#include "scenario/schema/loader.h"

// Ids are 32-bit and count from 1.
enum { MAX_PEOPLE = INT32_MAX - 1 };

// Something that may differ from person to person.
typedef struct {
    const char *key;
    Range range;
    double deviations; // how far from its mean a distribution reaches without `min` and `max`
    Value fallback;
} Trait;

extern const Trait SPEED, RADIUS, DELAY;

bool read_trait(const Section *group, const Trait *trait, Value *value);
// The share of a normal or lognormal distribution that lies between `min` and `max`.
double value_share_kept(const Value *value);

// Fills in one for each entry of the map. They add up to 1.
bool read_shares(const Section *item, const Node *map, const char *noun, const char *const *names,
                 Portion *shares);

// The parts of a group or a source, in the order in which they are read.
bool read_group_profiles(const Section *item, Group *group);
bool read_destination(const Section *item, Group *group);
// Of a source, after any listed people.
bool read_release(const Section *item, Group *source);
bool read_roadmap(const Section *item, Group *group);
bool check_way_out(const Section *item, const Group *group);

// One listed person in the user's coordinates. NAN stands for what was not given.
typedef struct {
    SourceLine source;
    Point place, goal;
    double speed, radius, delay, time;
} Row;

typedef bool (*RowTaker)(const Row *row, void *context);

// Hands each row of `group->positions_file` to `take`, until that returns false.
bool read_positions_csv(Loader *loader, const Group *group, SourceLine named_at, RowTaker take,
                        void *context);
const Locator *floor_locator(Loader *loader, int floor);
// Fills in `positions`, `positions_file` and `count`. The group's floor and exits are known.
bool read_positions(const Section *item, const Node *node, Group *group);
// Refuses two listed people on one spot.
bool check_people_apart(Loader *loader);
