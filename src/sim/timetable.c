#include "sim/timetable.h"

#include <math.h>

static bool has_goals(const Scenario *scenario) {
    for (int g = 0; g < scenario->group_count; g++) {
        if (scenario->groups[g].goal.count > 0) {
            return true;
        }
    }
    return false;
}

static MoverState mover_at(const Mover *mover, double time) {
    Motion motion = path_at(&mover->path, time);
    return (MoverState){mover->floor,
                        (float)motion.point.x,
                        (float)motion.point.y,
                        (float)motion.velocity.x,
                        (float)motion.velocity.y,
                        (float)mover->radius,
                        (float)mover->ahead,
                        (float)mover->discomfort,
                        (float)mover->speed_factor};
}

static void place_goal(const Scenario *scenario, const AgentClass *agent_class, double time,
                       float *goal) {
    const TimedPath *path = &scenario->groups[agent_class->group].goal;
    Point point = path->count > 0 && agent_class->waypoint < 0 ? path_at(path, time).point
                                                               : (Point){NAN, NAN};
    goal[0] = (float)point.x;
    goal[1] = (float)point.y;
}

static bool is_shut(const Gate *gate, double time) {
    return fmod(time + 2 * gate->period - gate->opens, gate->period) >= gate->closes - gate->opens;
}

static void bar_counters(const Scenario *scenario, const FlowCaps *flow_caps, double time,
                         int32_t *barred) {
    for (int c = 0; c < counter_count(scenario); c++) {
        const Control *control = counter_control(scenario, c);
        barred[c] = shut_interval(control, time) ? BARS_BOTH : wrong_side(control);
    }
    for (size_t t = 0; t < flow_caps->count; t++) {
        barred[flow_caps->items[t].counter] |=
            flow_caps->items[t].credit < 1 - 1e-9 ? BARS_BOTH : 0;
    }
}

// The arrays of a `Conditions`, one after another in one buffer.
enum { MOVERS, GOALS, SHUT, BARRED, SMOKE, ARRAYS };

static void fill(const Site *site, const FlowCaps *flow_caps, int64_t step, void *const *arrays) {
    const Scenario *scenario = site->scenario;
    double time = (double)step * scenario->step;
    for (int m = 0; m < scenario->mover_count; m++) {
        ((MoverState *)arrays[MOVERS])[m] = mover_at(scenario->movers + m, time);
    }
    for (size_t r = 0; arrays[GOALS] && r < site->class_table.classes.count; r++) {
        place_goal(scenario, site->class_table.classes.items + r, time,
                   (float *)arrays[GOALS] + 2 * r);
    }
    time = timetable_time(scenario, step);
    for (int s = 0; s < scenario->gate_count; s++) {
        ((int32_t *)arrays[SHUT])[s] = is_shut(scenario->gates + s, time);
    }
    if (arrays[BARRED]) {
        bar_counters(scenario, flow_caps, time, arrays[BARRED]);
    }
    for (int s = 0; s < scenario->smoke_count; s++) {
        ((float *)arrays[SMOKE])[s] = (float)smoke_factor(scenario->smoke + s, time);
    }
}

// Returns the bytes of all. An empty array is NULL.
static size_t lay_out(const size_t *bytes, char *memory, void **arrays) {
    size_t offset = 0;
    for (int a = 0; a < ARRAYS; offset += bytes[a++]) {
        arrays[a] = memory && bytes[a] > 0 ? memory + offset : NULL;
    }
    return offset;
}

Conditions conditions_at(const Site *site, const FlowCaps *flow_caps, int64_t step,
                         Backend *backend, Buffer *buffer) {
    const Scenario *scenario = site->scenario;
    const size_t bytes[ARRAYS] = {
        scenario->mover_count * sizeof(MoverState),
        has_goals(scenario) ? site->class_table.classes.count * 2 * sizeof(float) : 0,
        scenario->gate_count * sizeof(int32_t),
        scenario->has_controls ? counter_count(scenario) * sizeof(int32_t) : 0,
        scenario->smoke_count * sizeof(float)};
    void *arrays[ARRAYS];
    size_t total = lay_out(bytes, NULL, arrays);
    if (total > 0) {
        buffer_reserve(backend, buffer, total, 0);
        lay_out(bytes, buffer_staging(backend, buffer), arrays);
        fill(site, flow_caps, step, arrays);
        buffer_upload(backend, buffer, total);
        lay_out(bytes, buffer->memory, arrays);
    }
    return (Conditions){arrays[MOVERS], scenario->mover_count, arrays[GOALS],
                        arrays[SHUT],   arrays[BARRED],        arrays[SMOKE]};
}
