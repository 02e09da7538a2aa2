// The pace rule's numbers for each model and calibration.
#include <stddef.h>

#include "scenario/schema/loader.h"

// docs/calibration.md says what they are fitted to, and how.
static const Pace DESIGN = {.enabled = true,
                            .standstill = 0.106F,
                            .time_gap = 0.642F,
                            .sideways = 1.84F,
                            .creep = 0.15F,
                            .relaxation = 0.55F,
                            .spread = 2.8F,
                            .spread_range = 2.0F,
                            .dodge = 1.3F,
                            .give_way = 0.42F,
                            .give_way_gap = 0.1F,
                            .wall_gap = 0.25F,
                            .overtake = 0.93F,
                            .walk_on = 1.8F,
                            .walk_on_time = 3.6F,
                            .worthwhile = 0.04F,
                            .opposed_room = 0.48F,
                            .wall_push = 1.7F,
                            .elbow_room = 0.3F,
                            .max_squeeze = 0.08F,
                            .patience = 5.0F};
static const Pace LABORATORY = {.enabled = true,
                                .standstill = 0.327F,
                                .time_gap = 0.288F,
                                .sideways = 2.48F,
                                .creep = 0.35F,
                                .relaxation = 0.2F,
                                .spread = 0.97F,
                                .spread_range = 2.0F,
                                .dodge = 2.5F,
                                .give_way = 0.38F,
                                .give_way_gap = 0.12F,
                                .wall_gap = 0.16F,
                                .overtake = 0.74F,
                                .walk_on = 2.0F,
                                .walk_on_time = 1.4F,
                                .worthwhile = 0.098F,
                                .opposed_room = 0.45F,
                                .wall_push = 0.97F,
                                .wariness = 0.2F,
                                .elbow_room = 0.25F,
                                .max_squeeze = 0.08F,
                                .patience = 5.0F};

#define IMPLICIT_PATIENCE 20.0F // s: rigid bodies are what that model is chosen for

static Pace fitted(ModelName model, Calibration calibration) {
    if (calibration == CALIBRATION_NONE) {
        return (Pace){0};
    }
    Pace pace = calibration == CALIBRATION_DESIGN ? DESIGN : LABORATORY;
    pace.patience = model == MODEL_IMPLICIT ? IMPLICIT_PATIENCE : pace.patience;
    return pace;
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
    NUMBER(opposed_room, 0.01, 1, ""),    NUMBER(wariness, 0, 0.9, ""),
    NUMBER(wall_push, 0, 10, ""),         NUMBER(elbow_room, 0.01, 1, " m"),
    NUMBER(patience, 2.5, 100, " s"),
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
