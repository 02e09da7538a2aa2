// The cost of a step under guidance: section 5.2 of Patil et al., "Directing Crowd Simulations
// Using Navigation Fields". The walker's own speed is 1, and the guidance vector is added to their
// velocity.
#pragma once

#include "core/geometry/vec.h"
#include "routing/potential/potential_data.h"

// Returns a step's length over the speed of eq. 2. `stride` is its cost along each axis without
// guidance.
INLINE Floats guided_cost(Vec stride, Vec guidance) {
    Floats calm = 1.0F - dot(guidance, guidance);
    Floats with = dot(stride, guidance);
    return (root(with * with + calm * dot(stride, stride)) - with) / calm;
}

// The minimum of eq. 3, where x is straight ahead and y sideways: the share of a whole step
// sideways that is best if the value falls by `fall` over it.
INLINE Floats best_guided_share(Floats fall, Vec costs, Vec guidance) {
    Floats calm = 1.0F - dot(guidance, guidance);
    Floats across = 1.0F - guidance.x * guidance.x;
    Floats pull = clamp(fall / costs.y, -100, 100) * calm + guidance.y;
    Floats drift =
        pull * root(calm / maximum(across - pull * pull, splat(1e-20F))) - guidance.x * guidance.y;
    return clamp(drift * costs.x / (across * costs.y), 0, 1);
}
