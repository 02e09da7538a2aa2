// The pace rule's numbers for each model and calibration.
#include <stddef.h>

#include "scenario/loader.h"

// Fitted to Weidmann's corridor speeds and to the door flows of the guidelines: see docs/orca.md.
static const Pace DESIGN_PACE = {
    .enabled = true,
    .standstill = 0.06F,
    .time_gap = 0.61F,
    .sideways = 1.2F,
    .creep = 0.13F,
    .relaxation = 0.7F,
    .spread = 3.0F,
    .spread_range = 2.0F,
    .dodge = 1.5F,
    .give_way = 0.27F,
    .give_way_gap = 0.08F,
    .wall_gap = 0.4F,
    .max_squeeze = 0.08F,
    .overtake = 0.65F,
    .walk_on = 1.5F,
    .walk_on_time = 2.7F,
    .worthwhile = 0.055F,
    .opposed_room = 0.4F,
    .wall_push = 0.8F,
    .on_stairs = 0.85F,
};

static Pace fitted(ModelName model, Calibration calibration) {
    (void)model;
    return calibration == CALIBRATION_NONE ? (Pace){0} : DESIGN_PACE;
}

#define NUMBER(key, least, most, unit) \
    {                                  \
#key, offsetof(Pace, key), {   \
            least, most, unit, false   \
        }                              \
    }
static const struct {
    const char *key;
    size_t offset;
    Range range;
} NUMBERS[] = {
    NUMBER(standstill, -0.2, 1, " m"),    NUMBER(time_gap, 0.05, 5, " s"),
    NUMBER(sideways, 0, 10, ""),          NUMBER(creep, 0.01, 1, " m/s"),
    NUMBER(relaxation, 0.01, 5, " s"),    NUMBER(spread, 0, 20, ""),
    NUMBER(spread_range, 0.1, 10, " m"),  NUMBER(dodge, 0, 20, ""),
    NUMBER(give_way, 0, 2, " m/s"),       NUMBER(give_way_gap, 0.01, 1, " m"),
    NUMBER(wall_gap, 0.01, 0.5, " m"),    NUMBER(max_squeeze, 0, 0.1, " m"),
    NUMBER(overtake, 0, 5, ""),           NUMBER(walk_on, 0.01, 3, " m"),
    NUMBER(walk_on_time, 0.01, 20, " s"), NUMBER(worthwhile, 0.001, 1, " m/s"),
    NUMBER(opposed_room, 0.01, 1, ""),    NUMBER(wall_push, 0, 10, ""),
    NUMBER(on_stairs, 0.1, 1, ""),
};

// Only what is given goes into the echo, since the rest differs from model to model.
static bool read_changes(const Section *section, Pace *paces) {
    for (size_t n = 0; n < sizeof NUMBERS / sizeof *NUMBERS; n++) {
        double number = 0;
        if (!read_if_given(section, NUMBERS[n].key, NUMBERS[n].range, &number)) {
            return false;
        }
        for (int m = 0;
             m < MODEL_COUNT && paces->enabled && node_find(section->node, NUMBERS[n].key); m++) {
            *(float *)((char *)(paces + m) + NUMBERS[n].offset) = (float)number;
        }
    }
    return true;
}

bool read_pace(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    for (ModelName model = 0; model < MODEL_COUNT; model++) {
        scenario->paces[model] = fitted(model, scenario->model.calibration);
    }
    Section section;
    return !node_find(top->node, "pace") || (open_section(top, "pace", &PACE_KEYS, &section) &&
                                             read_changes(&section, scenario->paces));
}
