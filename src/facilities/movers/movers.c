// Movers: obstacles that follow a path, and that people make way for. Their effect on speed and on
// routes is `mover_effect_at` in site/conditions.h.
#include "facilities/facility.h"

extern const Kernel KERNEL_MAKE_WAY;

static bool is_used(const Scenario *scenario) {
    return scenario->mover_count > 0;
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

static void prepare(void *state, World *world) {
    Buffer *buffer = state;
    const Scenario *scenario = world->scenario;
    size_t bytes = scenario->mover_count * sizeof(MoverState);
    MoverState *movers = buffer_stage(world->backend, buffer, bytes);
    for (int m = 0; m < scenario->mover_count; m++) {
        movers[m] = mover_at(scenario->movers + m, world_time(world));
    }
    world->context.conditions.movers = buffer_upload(world->backend, buffer, bytes);
    world->context.conditions.mover_count = scenario->mover_count;
}

static void make_way(void *state, World *world, Part part) {
    (void)state;
    LAUNCH(world->backend, &KERNEL_MAKE_WAY, world_context(world), part);
}

const Facility movers_facility = {.is_used = is_used,
                                  .state_bytes = sizeof(Buffer),
                                  .destroy = facility_free_buffer,
                                  .prepare = prepare,
                                  .before_moving = make_way};
