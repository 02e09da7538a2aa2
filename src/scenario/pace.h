// The numbers of the pace rule.
#pragma once

#include <stdbool.h>

// How people choose their speed and keep their distance. docs/models.md explains the rule.
typedef struct {
    bool enabled;
    float standstill;   // m between bodies at which a follower stops
    float time_gap;     // s that a follower keeps on top of that
    float sideways;     // how much further off someone abreast seems than someone straight ahead
    float creep;        // m/s, the least that a follower wants
    float relaxation;   // s in which people speed up and turn; they brake at once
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
    float elbow_room;   // m to the sixth nearest body, below which all speed fades
    float patience;     // s before one turns sideways where there is room for two
} Pace;
