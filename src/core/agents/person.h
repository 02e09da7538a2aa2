// Copies one person at a time to and from the columns.
#pragma once

#include "core/agents/people.h"
#include "core/simd/inline.h"

#define SET_INITIAL(type, name, initial, holders, readers) person.name = initial;
INLINE Person initial_person(void) {
    Person person;
    FOR_EACH_FIELD(SET_INITIAL)
    return person;
}

// A field that the crowd does not have gets its initial value.
#define READ_FIELD(type, name, initial, holders, readers) \
    person.name = people->name ? people->name[i] : (initial);
INLINE Person read_person(const People *people, int32_t i) {
    Person person;
    FOR_EACH_FIELD(READ_FIELD)
    return person;
}

typedef struct {
    Quad motion, bearing;
} NeighbourData;

// The fields that it is made of, but for the precedence, which a crowd may lack.
#define NEIGHBOUR_DATA_FIELDS                                                            \
    (FIELD(x) | FIELD(y) | FIELD(vx) | FIELD(vy) | FIELD(heading_x) | FIELD(heading_y) | \
     FIELD(radius) | FIELD(past_exit))

INLINE NeighbourData neighbour_data_of(const People *people, int32_t i) {
    float past_exit = people->past_exit[i];
    float precedence = people->precedence ? people->precedence[i] : 0;
    NeighbourData data = {{{people->x[i], people->y[i], people->vx[i], people->vy[i]}},
                          {{people->heading_x[i], people->heading_y[i], people->radius[i],
                            past_exit > 0 ? past_exit : 0 - precedence}}};
    return data;
}

INLINE void store_neighbour_data(Quad *neighbour_data, int32_t i, NeighbourData data) {
    neighbour_data[NEIGHBOUR_DATA_QUADS * (int64_t)i] = data.motion;
    neighbour_data[NEIGHBOUR_DATA_QUADS * (int64_t)i + 1] = data.bearing;
}

// Sets the NEIGHBOUR_DATA_FIELDS of a person from their neighbour data.
INLINE void unpack_neighbour_data(const People *people, const Quad *neighbour_data, int32_t i) {
    Quad motion = neighbour_data[NEIGHBOUR_DATA_QUADS * (int64_t)i];
    Quad bearing = neighbour_data[NEIGHBOUR_DATA_QUADS * (int64_t)i + 1];
    people->x[i] = motion.value[0];
    people->y[i] = motion.value[1];
    people->vx[i] = motion.value[2];
    people->vy[i] = motion.value[3];
    people->heading_x[i] = bearing.value[0];
    people->heading_y[i] = bearing.value[1];
    people->radius[i] = bearing.value[2];
    people->past_exit[i] = bearing.value[3] > 0 ? bearing.value[3] : 0;
}

INLINE void pack_neighbour_data(const People *people, Quad *neighbour_data, int32_t i) {
    store_neighbour_data(neighbour_data, i, neighbour_data_of(people, i));
}
