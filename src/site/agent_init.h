// Makes a person's initial state. All of it follows from the seed and their id.
#pragma once

#include "core/agents/people.h"
#include "site/site.h"

// Leaves the tile to the caller.
Person make_person(const Site *site, int32_t group, int32_t id, const Position *position);
Position clear_of_links(const Site *site, int32_t floor, Position position);

static inline Position default_position_at(float x, float y) {
    return (Position){x, y, NAN, NAN, NAN, NAN, NAN, NAN, 0};
}
