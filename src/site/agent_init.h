// A person as they start out. All of it follows from the seed and their id.
#pragma once

#include "core/agents/people.h"
#include "site/site.h"

// Leaves the tile to the caller.
Person make_person(const Site *site, int32_t group, int32_t id, const Position *position);
Position before_links(const Site *site, int32_t floor, Position position);

static inline Position unlisted_at(float x, float y) {
    return (Position){x, y, NAN, NAN, NAN, NAN, NAN, NAN, 0};
}
