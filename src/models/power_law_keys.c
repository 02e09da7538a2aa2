#include "models/power_law_keys.h"

#include "scenario/schema/loader.h"

// That model's force is a gradient by position, not by velocity, so it takes the measured exponent.
static bool is_explicit(const Section *section) {
    return scenario_uses_model(section->loader->scenario, &power_law_traits);
}

static const Condition FOR_POWER_LAW = {"for `power-law`", is_explicit};

// The uncalibrated defaults are those of the program of Karamouzas et al. Under a calibration the
// pace rule keeps people apart and eases their velocity, and the model follows it closely.
static const Key ROWS[] = {
    {NUMBER(PowerLawOptions, strength), RANGE(0, 100, ""), .fallback = "0.05",
     .unless = {{&WITHOUT_CALIBRATION, "1.5"}},
     .about = "The energy of a coming collision has this factor, k."},
    {NUMBER(PowerLawOptions, exponent), RANGE(1.5, 4, ""), .fallback = "3.25",
     .unless = {{&FOR_POWER_LAW, "2"}},
     .about = "The energy falls with this power, p, of the time to the collision."},
    {NUMBER(PowerLawOptions, cutoff), RANGE(0.1, 10, "s"), .fallback = "3",
     .about = "A collision that is further off than this time, τ₀, fades from mind."},
    {NUMBER(PowerLawOptions, goal_rate), RANGE(0.01, 100, "per second"), .fallback = "20",
     .unless = {{&WITHOUT_CALIBRATION, "2"}},
     .about = "People take up their preferred velocity at this rate, ξ."},
    {NUMBER(PowerLawOptions, smoothing), RANGE(0.01, 0.9, ""), .fallback = "0.2",
     .about = "In `implicit`, this number, ε, widens the cone of collision courses."},
    // With a higher barrier, people who start from rest shy from a narrow door.
    {NUMBER(PowerLawOptions, barrier), RANGE(1e-4, 10, ""), .fallback = "0.002",
     .unless = {{&WITHOUT_CALIBRATION, "0.01"}},
     .about = "In `implicit`, the energy that keeps bodies apart has this weight, η."},
    {WHOLE(PowerLawOptions, iterations), RANGE(1, 10000, ""), .fallback = "12",
     .unless = {{&WITHOUT_CALIBRATION, "100"}},
     .about = "A step of `implicit` takes at most this many iterations."},
    {WHOLE(PowerLawOptions, memory), RANGE(1, POWER_LAW_MAX_MEMORY, ""), .fallback = "5",
     .about = "The L-BFGS solver of `implicit` remembers this many iterations."},
    {NUMBER(PowerLawOptions, tolerance), RANGE(1e-6, 1, "m/s"), .fallback = "0.001",
     .unless = {{&WITHOUT_CALIBRATION, "0.00001"}},
     .about = "A step of `implicit` has converged once velocities change by less than this."},
    {0}};
static const Keys KEYS = {.place = "under 'power_law'", .rows = ROWS};

const Extension power_law_section = {
    .key = {"power_law", &SECTION_TYPE, .keys = &KEYS,
            .about = "These keys are for the models `implicit` and `power-law`."},
    .storage_size = sizeof(PowerLawOptions)};
