// What the measuring kernels write.
#pragma once

#include "core/simd/inline.h"
#include "site/context.h"

// How the run ended for one person.
typedef struct {
    int32_t id, agent_class;
    int32_t exit; // as in `Scratch.arrival`
    int32_t tile;
    float x, y, speed, delay, distance;
    int32_t step; // in which they arrived
    float event;  // as in `Scratch`
} Departure;

INLINE Departure departure_of(const Person *person, int32_t exit, int32_t step, float event) {
    Departure departure = {
        person->id,    person->agent_class, exit, person->tile, person->x, person->y, person->speed,
        person->delay, person->distance,    step, event};
    return departure;
}

// One person in one frame. The id is 0 for one who has left.
typedef struct {
    int32_t id;
    uint16_t floor;
    uint16_t space_lost; // in SPACE_UNITS, or NO_SPACE
    float x, y;
} TrajectorySample;
enum { SPACE_UNITS = 10000, NO_SPACE = 0xFFFF };

enum { STEP_TICKS = 1 << 20 };

typedef struct {
    int64_t *occupancy;  // as in `LineAndAreaTotals`
    int64_t *floor_left; // by floor: when someone last left it by a link, in STEP_TICKS to a step
    Departure *departures;
    TrajectorySample *frame;
    float frame_share;   // how far into the step the frame lies
    int32_t space_model; // the model whose people report their lost space
} Recording;

typedef struct {
    KernelContext context;
    Recording recording;
} RecordingArguments;

// The context must be that of a kernel that was launched with RecordingArguments.
INLINE const Recording *recording_of(const KernelContext *context) {
    return &((const RecordingArguments *)(const void *)context)->recording;
}

// The people of one tile who have made no progress since the last check.
typedef struct {
    int64_t people;
    int64_t first; // the id and place of the one with the lowest id, as find_stalls.h packs them
} TileStall;

typedef struct {
    KernelContext context;
    TileStall *tile_stalls; // by tile
} StallArguments;
