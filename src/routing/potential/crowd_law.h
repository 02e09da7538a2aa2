// How a crowd limits speed: eqs. 7, 9 and 10 of Treuille et al., "Continuum Crowds".
#pragma once

#include "core/geometry/vec.h"
#include "routing/potential/potential_data.h"

// Returns what a person adds to the density at a distance, per m².
INLINE Floats splat_density(const CrowdLaw *law, Floats distance) {
    Floats nearness = maximum(1.0F - distance * (1.0F / law->spread), splat(0));
    Floats density = splat(law->peak);
    for (int32_t power = 0; power < law->falloff; power++) {
        density *= nearness;
    }
    return density;
}

// `flow` is the component of the mean velocity along the route. A crowd carries nobody faster than
// they would walk, and stops nobody altogether, so that every place keeps a finite cost and a
// direction.
INLINE Floats speed_in_crowd(const CrowdLaw *law, Floats free_speed, Floats density, Floats flow) {
    Floats flow_speed = minimum(maximum(flow, splat(law->min_speed)), free_speed);
    return mix(free_speed, flow_speed, ramp(density, law->min_density, law->max_density));
}
