// The kernels before and after the implicit solve. They find each person's preferred velocity and a
// start that is free of collisions, and check that the shared move will take the solution as it is.
#pragma once

#include "models/implicit/neighbour_list.h"
#include "models/neighbourhood.h"
#include "site/lines/barriers.h"
#include "site/walls/stride.h"

#define FIRST_TRUST 0.5F  // m/s
#define BACKING_OFF 0.6F  // the factor on a velocity that would collide
#define AT_THE_WALL 0.03F // m, about as near as the walls' energy lets a body come
#define CREEPING 1e-3F    // m/s, below which one who backs off stands

// Whether a wall runs on past a point of it, to both sides.
INLINE Mask is_mid_wall(const Bodies *bodies, Vec offset, Floats distance) {
    const Walls *walls = &bodies->site_data->walls;
    Vec point = plus(bodies->position, offset);
    Mask middle = no_lane();
    WallScan scan;
    start_scan(&scan, walls, view_of(bodies, 0)->walls, bounds_around(point, splat(0)));
    while (next_walls(&scan)) {
        while (scan.found) {
            int64_t w = take_wall(&scan, &scan.found);
            Edge wall = wall_edge(walls, w);
            Vec miss = minus(edge_offset(wall, bodies->position), offset);
            Floats place = edge_place(wall, bodies->position);
            middle = middle | (below(dot(miss, miss), splat(1e-8F)) & positive(place) &
                               below(place, splat(1)));
        }
    }
    return middle & below(distance, splat(NO_WALL));
}

// Stores the nearest walls. Returns the gap within which there is surely no other.
STAGE Floats store_wall_planes(const KernelContext *context, Batch batch, const Bodies *bodies) {
    NearWalls near;
    Floats reach = bodies->radius + context->avoidance.max_speed * wall_horizon(context) + 0.1F;
    collect_near_walls(bodies, reach, &near);
    int count = 0;
    for (int k = 0; k < NEAR_WALLS && any_lane(below(near.distance[k], splat(NO_WALL))); k++) {
        Mask exists = below(near.distance[k], splat(NO_WALL));
        for (int before = 0; before < k; before++) {
            Vec apart = minus(near.toward[k], near.toward[before]);
            exists = exists & above(dot(apart, apart), splat(1e-8F));
        }
        Floats distance = choose(exists, root(near.distance[k]), splat(NO_WALL));
        Vec offset = choose_vec(exists, near.toward[k], vec_splat(0, 0));
        int32_t slot = SLOT_WALLS + count * WALL_SLOTS;
        write_slots(context, slot, batch, times(offset, reciprocal(distance)));
        write_slot(context, slot + 2, batch,
                   maximum(distance - bodies->radius - BODY_MARGIN, splat(LEAST_GAP)));
        write_slot(context, slot + 3, batch,
                   or_zero(exists & negate(is_mid_wall(bodies, offset, distance)), distance));
        count += any_lane(exists);
    }
    write_batch_int(context, SLOT_WALL_COUNT, batch, count);
    return root(near.distance[NEAR_WALLS - 1]) - bodies->radius - BODY_MARGIN;
}

// Returns the top speed of someone who stands, which is what they still want for a step aside. With
// more, the solver would let others push them along, and a waiting crowd would drift apart.
INLINE Floats speed_of_standing(const Neighbourhood *at, Vec goal) {
    Floats speed = length(goal);
    for (int k = 0; k < at->walls->count; k++) {
        Floats room =
            ramp(at->walls->distance[k] - at->bodies.radius, AT_THE_WALL, 4 * AT_THE_WALL);
        speed = choose(above(dot(goal, at->walls->toward[k]), 0.7F * length(goal)), speed * room,
                       speed);
    }
    return speed;
}

INLINE void kernel_warm_start(const ImplicitArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Neighbourhood at;
    if (!gather_neighbourhood(context, batch, &at)) {
        return;
    }
    Vec goal = clear_of_movers(context, &at.bodies, preferred_velocity(context, &at, &at.intent));
    Floats clear = maximum(store_wall_planes(context, batch, &at.bodies), splat(0.01F));
    Floats top_speed =
        or_zero(may_move(context, batch),
                minimum(clear * (1.0F / context->duration), splat(context->avoidance.max_speed)));
    if (context->people.precedence) {
        top_speed = choose(is_zero(at.intent.route),
                           minimum(top_speed, speed_of_standing(&at, goal)), top_speed);
    }
    write_slots(context, SLOT_PREFERRED, batch, goal);
    write_slot(context, SLOT_TOP_SPEED, batch, top_speed);
    write_slot(context, SLOT_TRUST, batch, splat(FIRST_TRUST));
    for (int32_t slot = 0; slot < ITERATE_SLOTS; slot++) {
        write_slot(context, implicit_of(context)->accepted + slot, batch, splat(0));
    }
    write_slots(context, implicit_of(context)->accepted + ITERATE_VELOCITY, batch,
                limit_length(at.intent.velocity, top_speed));
}

// Within the margin nobody may close in at all, or a gap could be lost little by little.
INLINE Mask eats_margin(Floats gap, Floats closing_speed) {
    return below(gap, splat(2 * LEAST_GAP)) & positive(closing_speed);
}

INLINE Mask runs_into(const KernelContext *context, const ListedNeighbour *neighbour,
                      Vec velocity) {
    Pair pair = pair_of(neighbour->offset, neighbour->radii, neighbour->hidden, context->duration);
    Floats left = pair.gap - closest_approach(&pair, neighbour->closing, context->duration).closed;
    return neighbour->present & positive(dot(velocity, pair.toward)) &
           (below(left, implicit_of(context)->spared * pair.room) |
            eats_margin(pair.gap, dot(neighbour->closing, pair.toward)));
}

// Slows, and counts, those whose accepted velocity runs too close to a wall or a neighbour. The
// trial must be that velocity.
INLINE void kernel_back_off(const ImplicitArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Trial trial = read_trial(context, batch);
    Vec velocity = trial.velocity;
    Mask tight = no_lane();
    Rows rows = read_rows(context, batch, LIST_TOUCHABLE);
    for (int32_t first = 0; first < rows.longest; first += STAGED_ROWS) {
        ListedNeighbour neighbours[STAGED_ROWS];
        int32_t count = read_neighbours(context, &trial, &rows, first, neighbours);
        for (int32_t k = 0; k < count; k++) {
            tight = tight | runs_into(context, neighbours + k, velocity);
        }
    }
    for (int k = 0; k < read_batch_int(context, SLOT_WALL_COUNT, batch); k++) {
        WallPlane plane = read_wall_plane(context, k, batch);
        tight = tight | eats_margin(plane.room, dot(velocity, plane.toward)) |
                above(room_used(&plane, velocity, context->duration),
                      (1 - implicit_of(context)->spared) * plane.room);
    }
    Floats factor = or_zero(above(length(velocity), splat(CREEPING)), splat(BACKING_OFF));
    write_slots(context, implicit_of(context)->accepted + ITERATE_VELOCITY, batch,
                choose_vec(tight, times(velocity, factor), velocity));
    count_lanes(implicit_of(context)->totals, batch, tight);
}

// Returns the m from the body to the nearest other body or wall, once all have moved at their trial
// velocities.
STAGE Floats room_after_step(const KernelContext *context, Batch batch) {
    Trial trial = read_trial(context, batch);
    Floats room = splat(NO_WALL);
    Rows rows = read_rows(context, batch, LIST_TOUCHABLE);
    for (int32_t first = 0; first < rows.longest; first += STAGED_ROWS) {
        ListedNeighbour neighbours[STAGED_ROWS];
        int32_t count = read_neighbours(context, &trial, &rows, first, neighbours);
        for (const ListedNeighbour *with = neighbours; with < neighbours + count; with++) {
            Floats gap =
                length(minus(with->offset, times(with->closing, splat(context->duration)))) -
                with->radii;
            room = choose(with->present, minimum(room, gap - BODY_MARGIN), room);
        }
    }
    for (int k = 0; k < read_batch_int(context, SLOT_WALL_COUNT, batch); k++) {
        WallPlane plane = read_wall_plane(context, k, batch);
        room = minimum(room, plane.room - dot(trial.velocity, plane.toward) * context->duration);
    }
    return room;
}

// A person who turns their shoulders back must leave a neighbour the room to do the same.
INLINE void limit_regrowth(const KernelContext *context, Batch batch) {
    Floats strain = read_floats(context->people.shoulder_strain, batch);
    Floats next = read_floats(context->scratch.next_strain, batch);
    Floats growth = slimming(strain) - slimming(next);
    if (any_lane(positive(growth))) {
        Mask tight = positive(growth) & above(3.0F * growth, room_after_step(context, batch));
        write_floats(context->scratch.next_strain, batch, choose(tight, strain, next));
    }
}

// Writes the solution to the scratch. It stops and counts the people whom the move would hold back,
// as at a shut gate, because their neighbours have planned on their going.
INLINE void kernel_commit(const ImplicitArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    Bodies bodies = read_bodies(context, batch);
    Vec velocity = read_slots(context, implicit_of(context)->accepted + ITERATE_VELOCITY, batch);
    Vec stride = times(velocity, splat(context->duration));
    Vec lost = minus(allowed_stride(&bodies, stride, splat(0), context->duration), stride);
    Mask stopped = (positive(dot(lost, lost)) | is_refused(context, batch, &bodies, stride)) &
                   positive(dot(velocity, velocity));
    if (context->avoidance.most_slimming > 0) {
        limit_regrowth(context, batch);
    }
    velocity = choose_vec(stopped, vec_splat(0, 0), velocity);
    write_slots(context, implicit_of(context)->accepted + ITERATE_VELOCITY, batch, velocity);
    write_vec(context->scratch.next_vx, context->scratch.next_vy, batch, velocity);
    count_lanes(implicit_of(context)->totals, batch, stopped);
}
