// The places at which the crowd is measured for the maps, and what has been seen there.
#pragma once

#include "core/simd/inline.h"
#include "site/context.h"

#define CONGESTED_DENSITY 4.0F // per m², IMO's limit
// The density per m² at which Fruin's level F for walkways begins. Below it, velocities differ by
// choice.
#define PRESSED_DENSITY 2.15F

typedef enum {
    READING_DENSITY,   // per m², the highest
    READING_CONGESTED, // the samples in which it was above CONGESTED_DENSITY
    READING_PRESSURE,  // 1/s², the highest
    READING_OCCUPIED,  // the number, from 1, of the last sample that saw anyone
    READINGS
} Reading;

// Probes do not see across exits and doors, where the empty side would thin a queue's density.
// Counters from `first_door` on are doors.
#define DIVIDES_MAPS(line, first_door) \
    ((line)->kind == LINE_EXIT || (line)->counter >= (first_door))

typedef struct {
    const int32_t *start; // for each of the rank's tiles, its first probe; and the count at the end
    const float *x, *y;
    const float *per_area; // 1/m², of the floor in sight, weighted as people are
    float *readings;       // by reading and probe
    int32_t count, first_door;
    int32_t sample; // the number of this sample, from 1
} Probes;

typedef struct {
    KernelContext context;
    Probes probes;
} MapArguments;

// The context must be that of a kernel that was launched with MapArguments.
INLINE const Probes *probes_of(const KernelContext *context) {
    return &((const MapArguments *)(const void *)context)->probes;
}
