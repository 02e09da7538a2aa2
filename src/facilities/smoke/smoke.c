// Smoke, which slows the people in it. `smoke_slowing` in site/ground/regions.h applies the factor.
#include "facilities/facility.h"

static bool is_used(const Scenario *scenario) {
    return scenario->smoke_count > 0;
}

static void prepare(void *state, World *world) {
    Buffer *buffer = state;
    const Scenario *scenario = world->scenario;
    size_t bytes = scenario->smoke_count * sizeof(float);
    float *factors = buffer_stage(world->backend, buffer, bytes);
    for (int s = 0; s < scenario->smoke_count; s++) {
        factors[s] = (float)smoke_factor(scenario->smoke + s, world_timetable_time(world));
    }
    world->context.conditions.smoke = buffer_upload(world->backend, buffer, bytes);
}

const Facility smoke_facility = {.is_used = is_used,
                                 .state_bytes = sizeof(Buffer),
                                 .destroy = facility_free_buffer,
                                 .prepare = prepare};
