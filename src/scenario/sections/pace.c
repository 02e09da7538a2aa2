// The keys of the speed rule. throng-calibrate gives the defaults that its
// manifests name, and docs/calibration.md says where the others come from.
#include <math.h>

#include "scenario/sections/sections.h"

#define BY_CALIBRATION(design, laboratory, green_guide) \
    .fallback = (design),                               \
    .unless = {{&WITH_LABORATORY, laboratory}, {&WITH_GREEN_GUIDE, green_guide}}

static const Key ROWS[] = {
    {FLOAT(Pace, standstill), RANGE(-0.2, 1, "m"), BY_CALIBRATION("0.137", "0.164", "0.09"),
     .about = "An orderly follower stops at this gap between bodies."},
    {FLOAT(Pace, time_gap), RANGE(0.05, 5, "s"), BY_CALIBRATION("0.581", "0.864", "0.46"),
     .about = "An orderly follower keeps this time gap on top of the standstill gap."},
    {FLOAT(Pace, time_gap_up), RANGE(0.05, 5, "s"), BY_CALIBRATION("0.13", "0.92", "0.221"),
     .about = "An orderly follower keeps this time gap instead when going up steps."},
    {FLOAT(Pace, time_gap_down), RANGE(0.05, 5, "s"), BY_CALIBRATION("0.291", "0.92", "0.365"),
     .about = "An orderly follower keeps this time gap instead when going down steps."},
    {FLOAT(Pace, briskness), RANGE(0, 5, "s/m"), BY_CALIBRATION("0", "0.427", "0"),
     .about =
         "An orderly follower whose time gap allows a speed u walks at u × (1 + `briskness` × u)."},
    {FLOAT(Pace, calm_lag), RANGE(0, 5, "s"), BY_CALIBRATION("0.6", "0.188", "0.6"),
     .about = "A calm follower's time gap is longer by this much."},
    {FLOAT(Pace, relaxation), RANGE(0.01, 5, "s"), BY_CALIBRATION("0.9", "0.1", "0.929"),
     .about = "People take this long to speed up."},
    {FLOAT(Pace, sideways), RANGE(0, 100, ""), BY_CALIBRATION("13", "33", "3.2"),
     .about = "This says how much further off someone abreast seems than someone ahead."},
    {FLOAT(Pace, creep), RANGE(0, 1, "m/s"), .fallback = "0.15",
     .about = "People edge on at this speed towards someone who crosses in front of them."},
    {FLOAT(Pace, spread), RANGE(0, 20, ""), BY_CALIBRATION("3", "2.8", "1.8"),
     .about = "People turn away from those ahead with this strength."},
    {FLOAT(Pace, spread_range), RANGE(0.1, 10, "m"), .fallback = "2",
     .about = "The turn away from those ahead reaches this far."},
    {FLOAT(Pace, dodge), RANGE(0, 20, ""), .fallback = "2", .unless = {{&WITH_LABORATORY, "4.1"}},
     .about = "People turn away from those who come the other way with this strength."},
    {FLOAT(Pace, give_way), RANGE(0, 2, "m/s"), BY_CALIBRATION("0.3", "0.23", "0.3"),
     .about = "A follower who is too close backs off at this speed."},
    {FLOAT(Pace, give_way_gap), RANGE(0.01, 1, "m"), .fallback = "0.07",
     .about = "A follower backs off within this gap between bodies."},
    {FLOAT(Pace, wall_gap), RANGE(0.01, 0.5, "m"), BY_CALIBRATION("0.17", "0.07", "0.03"),
     .default_note = "more for some [models](#models)",
     .about = "People turn away from a wall within this gap."},
    {FLOAT(Pace, max_squeeze), RANGE(0, 0.1, "m"), .fallback = "0.08",
     .about = "Two bodies overlap by at most this much."},
    {FLOAT(Pace, overtake), RANGE(0, 5, ""), .fallback = "1.5",
     .unless = {{&WITH_GREEN_GUIDE, "1"}},
     .about = "People turn to the headings that gain ground with this strength."},
    {FLOAT(Pace, walk_on), RANGE(0.01, 3, "m"), .fallback = "2",
     .unless = {{&WITH_GREEN_GUIDE, "3"}},
     .about = "People walk on this far past an exit, and are still followed there."},
    {FLOAT(Pace, walk_on_time), RANGE(0.01, 20, "s"), BY_CALIBRATION("5", "2", "3.79"),
     .about = "People take this long to regain their free speed past an exit."},
    {FLOAT(Pace, worthwhile), RANGE(0.001, 1, "m/s"), BY_CALIBRATION("0.12", "0.06", "0.06"),
     .about = "A heading must gain this much speed to count in full for overtaking."},
    {FLOAT(Pace, opposed_room), RANGE(0.01, 1, ""), .fallback = "0.1",
     .unless = {{&WITH_LABORATORY, "0.33"}},
     .about = "People count on this share of the room to someone who comes the other way."},
    {FLOAT(Pace, wariness), RANGE(0, 0.9, ""), .fallback = "0",
     .unless = {{&WITH_LABORATORY, "0.28"}},
     .about = "People lose this share of their speed just before someone who comes the other way."},
    {FLOAT(Pace, wall_push), RANGE(0, 10, ""), BY_CALIBRATION("0.9", "1.3", "0.9"),
     .about = "People turn away from a wall with this strength."},
    {FLOAT(Pace, elbow_room), RANGE(0.01, 1, "m"), BY_CALIBRATION("0.32", "0.25", "0.25"),
     .about = "Nobody backs off once the sixth nearest body is within this gap."},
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
        if (!has_key(&section, "wall_gap")) {
            scenario->paces[m].wall_gap =
                (float)fmax(pace.wall_gap, catalogue->models[m]->least_wall_gap);
        }
    }
    return true;
}
