// Waypoints: places on a group's route at which people wait, and from which they go on.
#include "facilities/facility.h"
#include "facilities/waypoints/waypoints_data.h"

extern const Kernel KERNEL_WAYPOINTS, KERNEL_OVERFLOW, KERNEL_NEXT_LEG;

static bool is_used(const Scenario *scenario) {
    return scenario->waypoint_count > 0;
}

static void upload_waypoints(void *buffer, World *world) {
    const Scenario *scenario = world->scenario;
    size_t bytes = scenario->waypoint_count * sizeof(WaypointData);
    WaypointData *all = buffer_stage(world->backend, buffer, bytes);
    for (int w = 0; w < scenario->waypoint_count; w++) {
        const Waypoint *waypoint = scenario->waypoints + w;
        Point point = waypoint->place.stops->point;
        all[w] = (WaypointData){.floor = waypoint->floor,
                                .x = (float)point.x,
                                .y = (float)point.y,
                                .radius = (float)waypoint->radius,
                                .until = (float)waypoint->until};
        for (int q = 0; q < WAIT_QUANTILES; q++) {
            all[w].waits[q] = (float)value_at(&waypoint->wait, (q + 0.5) / WAIT_QUANTILES);
        }
    }
    buffer_upload(world->backend, buffer, bytes);
}

// People read each other's classes, so this comes before anyone steers, and includes the halo.
static void end_waits(void *state, World *world) {
    (void)state;
    LAUNCH(world->backend, &KERNEL_NEXT_LEG, world_context(world),
           part_of_people((Span){0, world->crowd.count.all}));
}

static void steer_waiting(void *state, World *world, Part part) {
    const Buffer *buffer = state;
    WaypointArguments arguments = {*world_context(world), (const WaypointData *)buffer->memory};
    LAUNCH(world->backend, &KERNEL_WAYPOINTS, &arguments, part);
}

static void stop_overflow(void *state, World *world, Part part) {
    const Buffer *buffer = state;
    WaypointArguments arguments = {*world_context(world), (const WaypointData *)buffer->memory};
    LAUNCH(world->backend, &KERNEL_OVERFLOW, &arguments, part);
}

const Facility waypoints_facility = {.is_used = is_used,
                                     .fields = FIELD(wait_until),
                                     .state_bytes = sizeof(Buffer),
                                     .create = upload_waypoints,
                                     .destroy = facility_free_buffer,
                                     .prepare = end_waits,
                                     .before_routing = steer_waiting,
                                     .after_routing = stop_overflow};
