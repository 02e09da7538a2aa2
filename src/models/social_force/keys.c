#include "models/social_force/keys.h"

#include "scenario/schema/extension.h"

// The defaults are Helbing, Farkas and Vicsek's, as Patil et al. use them. Under a calibration the
// force is weak, since the pace rule keeps people apart already.
static const Key ROWS[] = {
    {NUMBER(SocialForceOptions, strength), RANGE(0, 1e4, "N"), .fallback = "20",
     .unless = {{&WITHOUT_CALIBRATION, "2000"}},
     .about = "Two people who just touch repel each other with this force."},
    {NUMBER(SocialForceOptions, falloff), RANGE(0.02, 1, "m"), .fallback = "0.08",
     .about = "That force falls by a factor of e over this gap."},
    {NUMBER(SocialForceOptions, stiffness), RANGE(100, 1e6, "kg/s²"), .fallback = "120000",
     .about = "Bodies push back with this many newtons for each metre of overlap."},
    {NUMBER(SocialForceOptions, friction), RANGE(0, 1e7, "kg/(m s)"), .fallback = "240000",
     .about =
         "Bodies rub with this many newtons for each metre of overlap and each m/s of sliding."},
    {NUMBER(SocialForceOptions, mass), RANGE(10, 500, "kg"), .fallback = "80",
     .about = "Each person has this mass."},
    {NUMBER(SocialForceOptions, relaxation), RANGE(0.05, 10, "s"), .fallback = "0.5",
     .about = "With `calibration: none`, people take this long to reach their preferred velocity."},
    {0}};
static const Keys KEYS = {.place = "under 'social_force'", .rows = ROWS};

const Extension social_force_section = {
    .key = {"social_force", &SECTION_TYPE, .keys = &KEYS,
            .about = "These keys are for the model `social-force`."},
    .storage_size = sizeof(SocialForceOptions)};

// A body among six others rings at the root of 6 × stiffness ÷ mass, and Euler's method is stable
// for steps of up to 2 radians of that.
#define RADIANS_A_STEP 1.2

static double longest_step(const Scenario *scenario) {
    const SocialForceOptions *force = social_force_options(scenario);
    double stiffness = force->stiffness + 2 * force->strength / force->falloff;
    return fmin(RADIANS_A_STEP / sqrt(6 * stiffness / force->mass), force->relaxation);
}

const ModelTraits social_force_traits = {
    .name = "social-force",
    .about = "People repel each other by forces, and touching bodies push and rub.",
    .section = &social_force_section,
    .longest_step = longest_step,
    .substep_hint = "lower social_force.stiffness"};
