// How a floor's height field changes speed: eq. 8 of Treuille et al., "Continuum Crowds".
#pragma once

#include "core/geometry/vec.h"

// Returns the gradient of the bilinear surface.
INLINE Vec slope_at(const SiteData *site_data, const HeightfieldData *heightfield, Vec point) {
    Vec place = vec((point.x - heightfield->west) * heightfield->per_metre_x,
                    (point.y - heightfield->south) * heightfield->per_metre_y);
    Ints column = to_ints(clamp(place.x, 0, (float)(heightfield->columns - 2)));
    Ints row = to_ints(clamp(place.y, 0, (float)(heightfield->rows - 2)));
    Vec beyond = minus(place, vec(to_floats(column), to_floats(row)));
    Vec share = vec(clamp(beyond.x, 0, 1), clamp(beyond.y, 0, 1));

    const float *south = site_data->heights + heightfield->first;
    const float *north = south + heightfield->columns;
    Ints cell = row * heightfield->columns + column;
    Floats corner[4] = {gather(south, cell), gather(south + 1, cell), gather(north, cell),
                        gather(north + 1, cell)};
    Floats east_rise = mix(corner[1] - corner[0], corner[3] - corner[2], share.y);
    Floats north_rise = mix(corner[2] - corner[0], corner[3] - corner[1], share.x);
    return vec(or_zero(negate(positive(absolute(beyond.x - share.x))),
                       east_rise * heightfield->per_metre_x),
               or_zero(negate(positive(absolute(beyond.y - share.y))),
                       north_rise * heightfield->per_metre_y));
}

// `climb` is the slope in the direction of walking.
INLINE Floats slope_factor(const HeightfieldData *heightfield, Floats climb) {
    return 1.0F - heightfield->drag * clamp(climb, -heightfield->steepest, heightfield->steepest);
}
