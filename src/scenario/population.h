// Who is in a scenario, and where they are going.
#pragma once

#include "core/base/error.h"
#include "scenario/basics.h"
#include "scenario/settings.h"

// One listed person. NAN stands for "as the group says", and for no goal.
typedef struct {
    float x, y;
    float speed, radius, delay;
    float goal_x, goal_y;
    float time;   // s after its `begin` at which a source is to release them
    int32_t line; // in `Group.positions_file`
} Position;

// What a share of a group's people are like.
typedef struct {
    const char *name; // empty for a group without profiles
    double share;
    Value speed, radius, delay;
    double stair_up, stair_down; // the factors on the free speed
    double spacing;              // the factor on the gaps that they keep; 1 is an adult's
} Profile;

typedef struct {
    int index;
    double share;
} Portion;

typedef struct {
    char *name;
    SourceLine source;
    int floor;
    TimedPath place; // of one stop
    double radius;   // m
    Value wait;      // s
    double until;    // s before which nobody goes on
} Waypoint;

// People who are there from the start, or whom a source releases.
typedef struct {
    char *name;
    SourceLine source;
    int floor;
    int32_t first_id; // ids count from 1, group after group, listed people in their order
    int32_t count;
    Position *positions; // NULL where people are placed in `area`
    const char *positions_file;
    Shape area;        // cut to the floor
    Profile *profiles; // one at least
    int profile_count;
    double begin;         // s at which delays start to run, or a source does
    int model;            // its place in the catalogue
    double claim;         // to personal space; 1 is an adult's
    double urgency;       // from 0, calm, to 1, competitive
    double max_radius;    // over the profiles and the listed people
    double typical_speed; // m/s

    bool is_source;
    double rate; // people a second; 0 where they are due at `times`
    Value times; // s after `begin`

    int *route; // waypoints, before the exits or the goal
    int route_length;
    bool *uses_exit;      // one for each exit of the scenario
    bool *knows_exit;     // likewise, at first; NULL where they know all that they may use
    double familiarity;   // the factor on the time to an exit that they have only learned of
    Portion *exit_shares; // NULL where each person takes the nearest
    int exit_share_count;
    TimedPath goal; // for all of its people, instead of exits
    double goal_radius;
    bool roadmap;     // its people take one to their own goals
    bool needs_route; // someone in it has no goal of their own

    // Steering makes a *variant* of a group for people who need a route that it does not have.
    int listed_as; // its own number, or that of the group of which it is a variant
    bool is_variant;
    bool is_sent;  // it is a variant with another destination
    int32_t added; // people, during the run
} Group;

static inline bool group_has_people(const Group *group) {
    return group->count > 0 || group->is_variant;
}

// When a source is to release its person of that number, from 0. It rises with the number, unless
// the people are listed with their times.
double source_due_time(const Group *source, int32_t number);
