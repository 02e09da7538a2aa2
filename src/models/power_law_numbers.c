#include "models/power_law_numbers.h"

#include "models/power_law_keys.h"

// The time to a collision, in cutoffs, by which its energy has faded to 6 millionths of the plain
// power law.
#define LONGEST_TIME 12

PowerLaw power_law_of(const Scenario *scenario) {
    const PowerLawOptions *options = power_law_options(scenario);
    return (PowerLaw){.strength = (float)options->strength,
                      .exponent = (float)options->exponent,
                      .cutoff = (float)options->cutoff,
                      .goal_rate = (float)options->goal_rate,
                      .smoothing = (float)options->smoothing,
                      .cone_edge = (float)sqrt(1 - options->smoothing * options->smoothing),
                      .barrier = (float)options->barrier,
                      .least_rate = (float)(1 / (LONGEST_TIME * options->cutoff)),
                      .tolerance = (float)options->tolerance};
}
