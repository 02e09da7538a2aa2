#include "scenario/pace.h"

#include <math.h>

// People go through a saturated door with about this much room beyond their standstill gap. Urgency
// leaves the gap at that speed as it is, so it packs the queue and adds little to the door's flow.
#define ROOM_IN_A_DOOR 0.6    // m
#define CALM_BRISKNESS (-0.5) // times that of an orderly follower

// Calm people follow at a longer time gap, which grows with their speed. Urgent ones give up their
// standstill gap, most of it early on, until they lean on those ahead.
Following pace_following(const Pace *pace, double urgency, double spacing) {
    if (!pace->enabled) {
        return (Following){0};
    }
    double calm = fmax(ORDERLY - urgency, 0) / ORDERLY;
    double restraint = fmin((1 - urgency) / (1 - ORDERLY), 1);
    double given_up =
        (1 - restraint * restraint * restraint) * fmax(pace->standstill + pace->max_squeeze, 0);
    double door_speed = ROOM_IN_A_DOOR / (pace->time_gap + pace->relaxation);
    double time_gap = pace->time_gap + calm * pace->calm_lag + given_up / door_speed;
    double briskness = pace->briskness * (1 - calm * (1 - CALM_BRISKNESS));
    return (Following){(float)(spacing * (pace->standstill - given_up)),
                       (float)(1 / (spacing * time_gap)), (float)briskness};
}
