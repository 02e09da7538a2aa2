// The numbers of the speed rule.
#pragma once

#include <stdbool.h>

// How people choose their speed and keep their distance. docs/models.md explains the rule.
typedef struct {
    bool enabled;

    // Following.
    float standstill;    // m between bodies at which an orderly follower stops
    float time_gap;      // s that they keep on top of that
    float time_gap_up;   // s, the same on steps
    float time_gap_down; // s
    float briskness;     // s/m by which the time gap shrinks with speed, as in `Following`
    float calm_lag;      // s that a calm one adds to the time gap
    float relaxation;    // s in which people speed up; they brake at once
    float sideways;      // how much further off someone abreast seems than someone straight ahead
    float creep;         // m/s at which one edges on towards a leader who crosses

    // Steering, and leaving.
    float spread;       // strength of the turn away from those ahead
    float spread_range; // m
    float dodge;        // strength of the turn away from those who come the other way or stand
    float give_way;     // m/s at which one backs off from someone with the right of way
    float give_way_gap; // m between bodies below which one does so
    float wall_gap;     // m that people like between their body and a wall
    float max_squeeze;  // m by which two bodies may overlap
    float overtake;     // strength of the turn to the headings that gain ground
    float walk_on;      // m that people walk on past an exit
    float walk_on_time; // s in which they regain their free speed there
    float worthwhile;   // m/s that a heading must gain to count in full
    float opposed_room; // the share of the room to an opposer that one may count on
    float wariness;     // the share of speed lost right before one
    float wall_push;    // strength of the turn away from a wall
    float elbow_room;   // m to the sixth nearest body, below which nobody backs off
    float patience;     // s before one turns sideways where there is room for two
} Pace;

#define ORDERLY 0.3 // the default urgency

// A follower's speed is u × (1 + briskness × u), where u is (gap - standstill) × response.
typedef struct {
    float standstill; // m between the bodies; negative for someone who presses on
    float response;   // 1/s, the inverse of the time gap
    float briskness;  // s/m
} Following;

// `spacing` is the profile's factor on the gaps.
Following pace_following(const Pace *pace, double urgency, double spacing);
