// The `lookahead` and `continuum-lookahead` models, and `hybrid`, which blends them.
#include "models/model.h"

#include "models/lookahead/lookahead_grids.h"

extern const Kernel KERNEL_LOOKAHEAD;

#define FIELDS                                                                                   \
    (FIELD(acceleration_xx) | FIELD(acceleration_xy) | FIELD(acceleration_yy) | FIELD(evade_x) | \
     FIELD(evade_y) | FIELD(evade_limit) | FIELD(veer))

static void create(void *grids, World *world) {
    lookahead_grids_create(grids, world->backend, &world->site);
}

static void destroy(void *grids) {
    lookahead_grids_free(grids);
}

static void prepare(void *grids, World *world) {
    lookahead_grids_update(grids, world_context(world), &world->crowd);
}

static const Workspace GRIDS = {.bytes = sizeof(LookaheadGrids),
                                .create = create,
                                .destroy = destroy,
                                .prepare = prepare,
                                .tile_bytes = lookahead_grids_tile_bytes};

static void steer(Blend blend, const LookaheadGrids *grids, const World *world,
                  const KernelContext *context, Part part) {
    LookaheadArguments arguments = {*context, grids->lookahead};
    arguments.lookahead.blend = blend;
    LAUNCH(world->backend, &KERNEL_LOOKAHEAD, &arguments, part);
}

static void steer_discrete(void *grids, const World *world, const KernelContext *context,
                           Part part) {
    steer(BLEND_DISCRETE, grids, world, context, part);
}

static void steer_continuous(void *grids, const World *world, const KernelContext *context,
                             Part part) {
    steer(BLEND_CONTINUOUS, grids, world, context, part);
}

static void steer_by_crowd(void *grids, const World *world, const KernelContext *context,
                           Part part) {
    steer(BLEND_BY_CROWD, grids, world, context, part);
}

const Model lookahead_model = {.steer = steer_discrete, .fields = FIELDS, .workspace = &GRIDS};
const Model continuum_lookahead_model = {
    .steer = steer_continuous, .fields = FIELDS, .workspace = &GRIDS};
const Model hybrid_model = {.steer = steer_by_crowd, .fields = FIELDS, .workspace = &GRIDS};
