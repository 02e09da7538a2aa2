#include "sim/measure/queues/passages.h"

#include "site/walls/body_room.h"

#define WALL_REACH 4.0 // m from a patch

typedef struct Surroundings {
    WallList walls;
    double width; // m
} Surroundings;

Passages passages_create(const WalkGraph *graph) {
    return (Passages){graph, NEW(Surroundings *, graph->patches.count)};
}

void passages_free(Passages *passages) {
    for (size_t p = 0; p < passages->graph->patches.count; p++) {
        if (passages->around[p]) {
            free(passages->around[p]->walls.items);
            free(passages->around[p]);
        }
    }
    free((void *)passages->around);
}

static WallList solid_walls_near(const Site *site, const FloorPatch *patch) {
    const WallIndex *index = &site->layout.floors[patch->floor].walls;
    Box near = box_around(patch_place(patch), WALL_REACH);
    WallList walls = {0};
    for (int32_t row = floor_div(near.low.y, index->tile_size);
         row <= floor_div(near.high.y, index->tile_size); row++) {
        select_walls(walls_in_row(index, row), near, &walls);
    }
    size_t solid = 0;
    for (size_t w = 0; w < walls.count; w++) {
        walls.items[solid] = walls.items[w];
        solid += walls.items[w].door == WALL_SOLID && walls.items[w].link < 0;
    }
    walls.count = solid;
    return walls;
}

// The two faces of a thin wall make no passage, so only walls that face the point count.
static double width_between(const WallList *walls, Point point) {
    WallList facing = {0};
    for (size_t w = 0; w < walls->count; w++) {
        if (side_of(walls->items[w].edge, point) > 0) {
            LIST_PUSH(facing, walls->items[w]);
        }
    }
    double width = width_at(&facing, point);
    free(facing.items);
    return width;
}

static const Surroundings *surroundings_of(Passages *passages, int32_t number) {
    if (!passages->around[number]) {
        const FloorPatch *patch = passages->graph->patches.items + number;
        Surroundings *found = passages->around[number] = NEW(Surroundings, 1);
        found->walls = solid_walls_near(passages->graph->site, patch);
        found->width = width_between(&found->walls, patch_place(patch));
    }
    return passages->around[number];
}

double passage_width(Passages *passages, int32_t patch) {
    return surroundings_of(passages, patch)->width;
}

bool lane_is_clear(Passages *passages, int32_t patch, Edge lane, double width) {
    return body_passes(&surroundings_of(passages, patch)->walls, lane, width / 2);
}
