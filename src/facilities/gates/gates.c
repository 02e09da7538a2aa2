// Gates: areas that may be entered only for a part of each period. `enters_shut_gate` in
// site/conditions.h keeps people out.
#include "facilities/facility.h"

static bool is_used(const Scenario *scenario) {
    return scenario->gate_count > 0;
}

static bool is_shut(const Gate *gate, double time) {
    return fmod(time + 2 * gate->period - gate->opens, gate->period) >= gate->closes - gate->opens;
}

static void prepare(void *state, World *world) {
    Buffer *buffer = state;
    const Scenario *scenario = world->scenario;
    size_t bytes = scenario->gate_count * sizeof(int32_t);
    int32_t *shut = buffer_stage(world->backend, buffer, bytes);
    for (int g = 0; g < scenario->gate_count; g++) {
        shut[g] = is_shut(scenario->gates + g, world_timetable_time(world));
    }
    world->context.conditions.shut = buffer_upload(world->backend, buffer, bytes);
}

const Facility gates_facility = {.is_used = is_used,
                                 .state_bytes = sizeof(Buffer),
                                 .destroy = facility_free_buffer,
                                 .prepare = prepare};
