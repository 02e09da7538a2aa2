// Tracers are the people whom the queue log follows: everyone, or one in a few of a large crowd.
#pragma once

#include "site/context.h"

// One person at one check.
typedef struct {
    int32_t id; // 0 for someone who has left
    int32_t agent_class;
    uint16_t floor;
    uint8_t is_under_way; // has set off, and does not wait at a waypoint
    uint8_t has_goal;
    float x, y;
    float distance;   // m walked so far
    float free_speed; // m/s at which they would walk here, alone
} TracerSample;

typedef struct {
    KernelContext context;
    TracerSample *samples; // by the rank's own person
} TracerArguments;
