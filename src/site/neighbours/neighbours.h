// Each person's nearest neighbours in plain sight.
#pragma once

#include "core/simd/lanes.h"

#if LANES == 1
#include "site/neighbours/search_alone.h"
#else
#include "site/neighbours/search_in_lanes.h"
#endif

// Searches a little further than sufficed in the last step, and the whole range only if that falls
// short. The result is the same either way.
STAGE void find_neighbours(const KernelContext *context, Batch batch, const Bodies *bodies,
                           Neighbours *found) {
    Floats range = splat(context->avoidance.range);
    Floats reach = minimum(read_floats(context->people.search_radius, batch), range);
    Floats last;
    Mask fell_short;
    do {
        last = search_within(context, batch, bodies, reach, found);
        fell_short = negate(is_key(last)) & below(reach, range);
        reach = choose(fell_short, range, reach);
    } while (any_lane(fell_short));
    write_floats(context->people.search_radius, batch, minimum(root(last) + 0.2F, range));
}
