// The part of the speed rule that sets a person's speed from the gaps to their leaders.
#pragma once

#include "site/neighbours/contacts.h"

// Cosines between two headings, from where a leader begins to cross to where they do so fully.
#define PARALLEL_COSINE 0.8F
#define ACROSS_COSINE 0.3F
// The least share of the speed that the time gap allows. Below a half, more room would slow one.
#define CALMEST 0.5F

typedef struct {
    Vec route;         // the preferred direction
    Vec heading;       // the same in the last step, which is what the neighbours know
    Vec velocity;      // m/s
    Floats free_speed; // m/s on level ground
    Floats ground;     // the factor on speed here
    Floats target;     // m, as in `Scratch`
    Floats standstill; // m, as in `Following`
    Floats response;   // 1/s, as in `Following`
    Floats briskness;  // s/m, as in `Following`
    Mask claims;       // the right of way, so that a queue does not stop them
} Intent;

typedef struct {
    Vec toward;   // of unit length, in the person's frame
    Floats gap;   // m between the bodies
    Floats creep; // m/s that they always allow; INFINITY where they do not have the right of way
} Leader;

// Returns 0 for one who goes the same way, and 1 for one who crosses.
INLINE Floats crossing(const Intent *intent, const Contact *contact) {
    return 1.0F - ramp(dot(contact->heading, intent->heading), ACROSS_COSINE, PARALLEL_COSINE);
}

// `kept` is the speed that would keep the time gap. Brisk people keep less of that gap when they
// stride out than when they shuffle, and calm people keep more.
INLINE Floats striding_speed(const Intent *intent, Floats kept) {
    return minimum(kept * maximum(1.0F + intent->briskness * kept, splat(CALMEST)),
                   intent->free_speed);
}

// `room` is in m beyond the standstill gap.
INLINE Floats following_speed(const Intent *intent, Floats room) {
    return striding_speed(intent, room * intent->response);
}

// Returns the speed on level ground along `direction`, which is in the person's frame. A leader who
// is off to the side matters less. People stand still behind one who goes their way, but edge on
// towards one who crosses, or those from several directions could wait for each other in a circle.
INLINE Floats speed_behind(const Pace *pace, const Intent *intent, const Leader *leaders, int count,
                           Vec direction) {
    Floats speed = intent->free_speed * (1 / CALMEST);
    ROLLED_IN_FOURS
    for (int k = 0; k < count; k++) {
        const Leader *leader = leaders + k;
        Floats ahead = dot(direction, leader->toward);
        Floats room = leader->gap - intent->standstill * maximum(ahead, splat(0));
        Floats following = room * (1.0F + pace->sideways * (1.0F - ahead)) * intent->response;
        speed = minimum(speed, maximum(following, leader->creep));
    }
    speed = striding_speed(intent, speed);
    return choose(intent->claims, maximum(speed, minimum(splat(pace->creep), intent->free_speed)),
                  speed);
}
