// A copy of the people who are inside, from which columns are read in the order of their ids.
//
// Taking it copies the columns as they are. One is put into order only when somebody asks for it,
// since a caller who looks at every step usually wants two or three.
#pragma once

#include "sim/simulation.h"

typedef struct Roll Roll;

// Whole numbers are int32_t, and the others double. Coordinates are the user's.
typedef enum {
    ROLL_ID,
    ROLL_FLOOR,
    ROLL_GROUP,
    ROLL_X,
    ROLL_Y,
    ROLL_VX,
    ROLL_VY,
    ROLL_SPEED,
    ROLL_RADIUS,
    ROLL_COLUMNS
} RollColumn;

// With `of_all_ranks` it is collective. The roll does not depend on the simulation afterwards.
Roll *roll_take(const Simulation *sim, bool of_all_ranks);
void roll_free(Roll *roll);
size_t roll_count(const Roll *roll);
// It allocates nothing.
void roll_read(const Roll *roll, RollColumn column, void *values);
