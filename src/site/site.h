// The place that people walk in, and this rank's part of it.
#pragma once

#include "core/base/archive.h"
#include "partition/balance/domain.h"
#include "partition/comm/comm.h"
#include "site/agent_classes.h"
#include "site/tiles/tiling.h"

// Classes with the same destination and the same largest body share a route field, unless they plan
// apart.
typedef struct {
    const bool *uses_exit;
    double radius;         // m
    const TimedPath *goal; // or NULL
    int32_t goal_floor;
    bool replans, heeds_crowd;
    double speed;        // m/s, typical; only where it replans
    int32_t agent_class; // the first that has it
} FieldSpec;

// One of the arrays that a `Terrain` points to.
typedef struct {
    size_t member; // the offset of the pointer
    size_t bytes;
} TerrainArray;

typedef struct {
    const Scenario *scenario;
    const Comm *comm;
    Layout layout;
    Tiling tiling;
    LIST(FieldSpec) fields; // which routing chooses
    ClassTable class_table;
    int32_t *barred; // by counter: the sides from which the route fields do not cross it
    TileGraph graph;
    Domain domain;
    Terrain terrain; // for the tiles that the rank owns
    LIST(TerrainArray) terrain_arrays;

} Site;

static inline void **terrain_pointer(Terrain *terrain, TerrainArray array) {
    return (void **)((char *)terrain + array.member);
}

// Finds the walls, the tiles and the agent classes, which is enough to estimate the rest.
void site_survey(const Comm *comm, Site *site, const Scenario *scenario);
// Collective. Partitions the tiles and builds this rank's, with blank route fields. `people` has
// the number in each tile of the site, or is NULL for an estimate of where they start.
bool site_build(Site *site, const int64_t *people, Error *error);
// Gives the rank other tiles, with blank route fields.
void site_repartition(Site *site, const int32_t *owner);
// What doors have changed in the routes. Read it before the site is built.
void site_archive(Site *site, Archive *archive);
void site_free(Site *site);

// The side that is always barred, if any.
static inline int32_t wrong_side(const Control *control) {
    return control->one_way * (control->is_reversed ? BARS_LEFT : BARS_RIGHT);
}

static inline TileKey site_tile_key(const Site *site, int32_t tile) {
    return tiling_key(&site->tiling, site->domain.global[tile]);
}

static inline const View *site_view(const Site *site, int32_t tile, int number) {
    return site->terrain.views + site->terrain.tiles[tile].views.first + number;
}

static inline Wall site_wall(const Site *site, int32_t number) {
    const Walls *walls = &site->terrain.walls;
    return (Wall){{walls->ax[number], walls->ay[number], walls->bx[number], walls->by[number]},
                  walls->door[number],
                  -1};
}
