// Cuts areas to a floor, in a time that does not depend on how many obstacles it has elsewhere.
#pragma once

#include "scenario/geometry/geometry.h"

typedef struct RingIndex RingIndex;

// The floor must outlive the index. Release that with ring_index_free().
RingIndex *ring_index_new(Geos *geos, const GEOSGeometry *floor);
void ring_index_free(Geos *geos, RingIndex *index);
// Gives what geometry_intersection() would with the whole floor. `area` is not empty.
const GEOSGeometry *ring_index_cut(Geos *geos, const RingIndex *index, const GEOSGeometry *area);
