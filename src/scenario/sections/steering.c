// The numbers of the social force, sampled RVO and personal space models.
#include <math.h>

#include "scenario/schema/loader.h"

// Helbing, Farkas and Vicsek's, as Patil et al. use them.
static const SocialForceOptions SOCIAL_FORCE = {.strength = 2000,
                                                .falloff = 0.08,
                                                .stiffness = 1.2e5,
                                                .friction = 2.4e5,
                                                .mass = 80,
                                                .relaxation = 0.5};
static const RvoOptions RVO = {.caution = 0.5, .samples = 64};
// The sizes are Hesham and Wainer's, who give no others.
static const PersonalSpaceOptions PERSONAL_SPACE = {.idle_radius = 0.8,
                                                    .moving_radius = 0.5,
                                                    .stretch = 0.4,
                                                    .pull = 3.5,
                                                    .resistance = 0.9,
                                                    .variety = 0.1};

// Under a calibration the pace rule keeps people apart already.
#define PACED_STRENGTH 20.0 // N
#define PACED_CAUTION 0.02  // m
#define PACED_PULL 0.5

// A body among six others rings at the root of 6 × stiffness ÷ mass, and Euler's method is stable
// for steps of up to 2 radians of that.
#define RADIANS_A_STEP 1.2

static void divide_step(Scenario *scenario) {
    const SocialForceOptions *force = &scenario->social_force;
    double stiffness = force->stiffness + 2 * force->strength / force->falloff;
    double longest = fmin(RADIANS_A_STEP / sqrt(6 * stiffness / force->mass), force->relaxation);
    scenario->substeps = (int)ceil(scenario->step / longest);
    scenario->step /= scenario->substeps;
}

static bool read_social_force(const Section *top, SocialForceOptions *options) {
    Section section;
    return open_section(top, "social_force", &SOCIAL_FORCE_KEYS, &section) &&
           read_number(&section, "strength", (Range){0, 1e4, " N", false}, &options->strength) &&
           read_number(&section, "falloff", (Range){0.02, 1, " m", false}, &options->falloff) &&
           read_number(&section, "stiffness", (Range){100, 1e6, " kg/s²", false},
                       &options->stiffness) &&
           read_number(&section, "friction", (Range){0, 1e7, " kg/(m s)", false},
                       &options->friction) &&
           read_number(&section, "mass", (Range){10, 500, " kg", false}, &options->mass) &&
           read_number(&section, "relaxation", (Range){0.05, 10, " s", false},
                       &options->relaxation);
}

static bool read_rvo(const Section *top, RvoOptions *options) {
    Section section;
    return open_section(top, "rvo", &RVO_KEYS, &section) &&
           read_number(&section, "caution", (Range){0.001, 100, " m", false}, &options->caution) &&
           read_whole(&section, "samples", 8, 4096, &options->samples);
}

static bool read_personal_space(const Section *top, PersonalSpaceOptions *options) {
    const Range radius = {0.1, 3, " m", false};
    Section section;
    return open_section(top, "personal_space", &PERSONAL_SPACE_KEYS, &section) &&
           read_number(&section, "idle_radius", radius, &options->idle_radius) &&
           read_number(&section, "moving_radius", radius, &options->moving_radius) &&
           read_number(&section, "stretch", (Range){0, 2, " m for each m/s", false},
                       &options->stretch) &&
           read_number(&section, "pull", (Range){0, 20, "", false}, &options->pull) &&
           read_number(&section, "resistance", (Range){0, 1, "", false}, &options->resistance) &&
           read_number(&section, "variety", (Range){0, 0.5, "", false}, &options->variety);
}

static bool is_unwanted(const Section *top, const char *key, ModelName model) {
    return !node_find(top->node, key) && !scenario_uses_model(top->loader->scenario, model);
}

bool read_steering(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    scenario->social_force = SOCIAL_FORCE;
    scenario->rvo = RVO;
    scenario->personal_space = PERSONAL_SPACE;
    if (scenario->model.calibration != CALIBRATION_NONE) {
        scenario->social_force.strength = PACED_STRENGTH;
        scenario->rvo.caution = PACED_CAUTION;
        scenario->personal_space.pull = PACED_PULL;
    }
    bool read = (is_unwanted(top, "social_force", MODEL_SOCIAL_FORCE) ||
                 read_social_force(top, &scenario->social_force)) &&
                (is_unwanted(top, "rvo", MODEL_RVO) || read_rvo(top, &scenario->rvo)) &&
                (is_unwanted(top, "personal_space", MODEL_PERSONAL_SPACE) ||
                 read_personal_space(top, &scenario->personal_space));
    scenario->substeps = 1;
    if (read && scenario_uses_model(scenario, MODEL_SOCIAL_FORCE)) {
        divide_step(scenario);
    }
    return read;
}
