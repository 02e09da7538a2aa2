#include "models/calibration.h"

#include <assert.h>
#include <math.h>

static_assert((int)SCENARIO_MAX_MEMORY <= (int)MAX_MEMORY, "kernels hold the whole memory");
static_assert((int)SCENARIO_MAX_NEIGHBOURS <= (int)MAX_NEIGHBOURS, "kernels hold every neighbour");

// Cutoffs to a collision, by when its energy has faded to 6 millionths of the plain power law.
#define LONGEST_TIME 12

static PowerLaw power_law_of(const PowerLawOptions *options) {
    return (PowerLaw){.strength = (float)options->strength,
                      .exponent = (float)options->exponent,
                      .cutoff = (float)options->cutoff,
                      .goal_rate = (float)options->goal_rate,
                      .smoothing = (float)options->smoothing,
                      .cone_edge = (float)sqrt(1 - options->smoothing * options->smoothing),
                      .barrier = (float)options->barrier,
                      .faintest = (float)(1 / (LONGEST_TIME * options->cutoff)),
                      .tolerance = (float)options->tolerance};
}

static Steering steering_of(const Scenario *scenario) {
    const SocialForceOptions *force = &scenario->social_force;
    const PersonalSpaceOptions *space = &scenario->personal_space;
    return (Steering){{(float)(force->strength / force->mass), (float)force->falloff,
                       (float)(force->stiffness / force->mass),
                       (float)(force->friction / force->mass), (float)force->relaxation},
                      {(float)scenario->rvo.caution, scenario->rvo.samples},
                      {(float)space->idle_radius, (float)space->moving_radius,
                       (float)space->stretch, (float)space->pull, (float)space->resistance,
                       (float)space->variety},
                      (uint32_t)(scenario->seed * 0x9E3779B97F4A7C15U >> 32)};
}

void calibrate(const Scenario *scenario, KernelContext *step) {
    step->steering = steering_of(scenario);
    const ModelOptions *options = &scenario->model;
    step->implicit.law = power_law_of(&scenario->power_law);
    step->implicit.common_radius =
        scenario->min_radius == scenario->max_radius && options->min_girth == 1
            ? (float)scenario->max_radius
            : 0;
    step->avoidance = (Avoidance){(float)options->range,     options->neighbours,
                                  (float)options->horizon,   (float)options->wall_horizon,
                                  (float)options->max_speed, (float)(1 - options->min_girth)};
    step->pace = scenario->paces[options->name];
}
