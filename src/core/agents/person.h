// One person at a time, to and from the columns.
#pragma once

#include <string.h>

#include "core/simd/inline.h"
#include "site/context.h"

INLINE void copy_person(const People *people, int32_t i, uint32_t *row, int columns) {
    for (int c = 0; c < columns; c++) {
        row[c] = people->column[c][i];
    }
}

// Only the basic columns.
INLINE Person read_person(const People *people, int32_t i) {
    Person person;
    memset(&person, 0, sizeof person);
    copy_person(people, i, person.column, BASIC_COLUMNS);
    return person;
}

INLINE void write_person(const People *people, int32_t i, const uint32_t *row, int columns) {
    for (int c = 0; c < columns; c++) {
        people->column[c][i] = row[c];
    }
}

INLINE void pack_neighbour_data(const People *people, Quad *neighbour_data, int32_t i) {
    Quad motion = {{people->x[i], people->y[i], people->vx[i], people->vy[i]}};
    Quad bearing = {
        {people->heading_x[i], people->heading_y[i], people->radius[i], people->beyond[i]}};
    neighbour_data[NEIGHBOUR_DATA_QUADS * (int64_t)i] = motion;
    neighbour_data[NEIGHBOUR_DATA_QUADS * (int64_t)i + 1] = bearing;
}

INLINE Departure departure_of(const Person *person, int32_t exit, int32_t step, float event) {
    Departure departure = {
        person->id,    person->agent_class, exit, person->tile, person->x, person->y, person->speed,
        person->delay, person->distance,    step, event};
    return departure;
}
