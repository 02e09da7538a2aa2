// The keys of the pace rule. docs/models.md says what their defaults are fitted to, and how.
#include "scenario/sections/sections.h"

static const Key ROWS[] = {
    {FLOAT(Pace, standstill), RANGE(-0.2, 1, "m"), .fallback = "0.106",
     .unless = {{&WITH_LABORATORY, "0.327"}},
     .about = "A follower would stop at this gap between bodies."},
    {FLOAT(Pace, time_gap), RANGE(0.05, 5, "s"), .fallback = "0.642",
     .unless = {{&WITH_LABORATORY, "0.288"}},
     .about = "A follower keeps this time gap on top of the standstill gap."},
    {FLOAT(Pace, sideways), RANGE(0, 10, ""), .fallback = "1.84",
     .unless = {{&WITH_LABORATORY, "2.48"}},
     .about = "This says how much further off someone abreast seems than someone ahead."},
    {FLOAT(Pace, creep), RANGE(0.01, 1, "m/s"), .fallback = "0.15",
     .unless = {{&WITH_LABORATORY, "0.35"}}, .about = "A follower wants at least this speed."},
    {FLOAT(Pace, relaxation), RANGE(0.01, 5, "s"), .fallback = "0.55",
     .unless = {{&WITH_LABORATORY, "0.2"}},
     .about = "People take this long to speed up and to turn."},
    {FLOAT(Pace, spread), RANGE(0, 20, ""), .fallback = "2.8",
     .unless = {{&WITH_LABORATORY, "0.97"}},
     .about = "People turn away from those ahead with this strength."},
    {FLOAT(Pace, spread_range), RANGE(0.1, 10, "m"), .fallback = "2",
     .about = "The turn away from those ahead reaches this far."},
    {FLOAT(Pace, dodge), RANGE(0, 20, ""), .fallback = "1.3", .unless = {{&WITH_LABORATORY, "2.5"}},
     .about = "People turn away from those who come the other way with this strength."},
    {FLOAT(Pace, give_way), RANGE(0, 2, "m/s"), .fallback = "0.42",
     .unless = {{&WITH_LABORATORY, "0.38"}},
     .about = "A follower who is too close backs off at this speed."},
    {FLOAT(Pace, give_way_gap), RANGE(0.01, 1, "m"), .fallback = "0.1",
     .unless = {{&WITH_LABORATORY, "0.12"}},
     .about = "A follower backs off within this gap between bodies."},
    {FLOAT(Pace, wall_gap), RANGE(0.01, 0.5, "m"), .fallback = "0.25",
     .unless = {{&WITH_LABORATORY, "0.16"}},
     .about = "People turn away from a wall within this gap."},
    {FLOAT(Pace, max_squeeze), RANGE(0, 0.1, "m"), .fallback = "0.08",
     .about = "Two bodies overlap by at most this much."},
    {FLOAT(Pace, overtake), RANGE(0, 5, ""), .fallback = "0.93",
     .unless = {{&WITH_LABORATORY, "0.74"}},
     .about = "People turn to the headings that gain ground with this strength."},
    {FLOAT(Pace, walk_on), RANGE(0.01, 3, "m"), .fallback = "1.8",
     .unless = {{&WITH_LABORATORY, "2"}},
     .about = "People walk on this far past an exit, and are still followed there."},
    {FLOAT(Pace, walk_on_time), RANGE(0.01, 20, "s"), .fallback = "3.6",
     .unless = {{&WITH_LABORATORY, "1.4"}},
     .about = "People take this long to regain their free speed past an exit."},
    {FLOAT(Pace, worthwhile), RANGE(0.001, 1, "m/s"), .fallback = "0.04",
     .unless = {{&WITH_LABORATORY, "0.098"}},
     .about = "A heading must gain this much speed to count in full for overtaking."},
    {FLOAT(Pace, opposed_room), RANGE(0.01, 1, ""), .fallback = "0.48",
     .unless = {{&WITH_LABORATORY, "0.45"}},
     .about = "People count on this share of the room to someone who comes the other way."},
    {FLOAT(Pace, wariness), RANGE(0, 0.9, ""), .fallback = "0",
     .unless = {{&WITH_LABORATORY, "0.2"}},
     .about = "People lose this share of their speed just before someone who comes the other way."},
    {FLOAT(Pace, wall_push), RANGE(0, 10, ""), .fallback = "1.7",
     .unless = {{&WITH_LABORATORY, "0.97"}},
     .about = "People turn away from a wall with this strength."},
    {FLOAT(Pace, elbow_room), RANGE(0.01, 1, "m"), .fallback = "0.3",
     .unless = {{&WITH_LABORATORY, "0.25"}},
     .about = "All speed fades once the sixth nearest body is within this gap, so that a crush all "
              "but stands."},
    {FLOAT(Pace, patience), RANGE(2.5, 100, "s"), .fallback = "5",
     .default_note = "more for some [models](#models)",
     .about = "People who are stuck wait this long before they turn their shoulders to pass each "
              "other."},
    {0}};
const Keys PACE_KEYS = {
    "under 'pace'", ROWS,
    .about = "The defaults are the calibration, so a scenario that changes one is no longer "
             "calibrated. With `calibration: none` the rule is off, and these keys do nothing."};

// Only what is given goes into the echo, since the rest differs from model to model.
static void drop_defaults_from_echo(const Section *top, const Section *section) {
    FOR_KEYS(key, section->keys) {
        if (!has_key(section, key->name)) {
            json_object_del(section->echo, key->name);
        }
    }
    if (!section->node) {
        json_object_del(top->echo, "pace");
    }
}

bool read_pace(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    const Catalogue *catalogue = scenario->catalogue;
    Pace pace = {.enabled = true};
    Section section;
    if (!open_section(top, "pace", &section) || !read_keys(&section, &pace)) {
        return false;
    }
    drop_defaults_from_echo(top, &section);
    scenario->paces = POOL_NEW(scenario->store, Pace, catalogue->model_count);
    if (scenario->model.calibration == CALIBRATION_NONE) {
        return true;
    }
    for (int m = 0; m < catalogue->model_count; m++) {
        scenario->paces[m] = pace;
        if (catalogue->models[m]->patience > 0 && !has_key(&section, "patience")) {
            scenario->paces[m].patience = (float)catalogue->models[m]->patience;
        }
    }
    return true;
}
