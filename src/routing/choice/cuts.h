// The steps of a tile's route mesh that cross a bottleneck. A choice set cuts its mesh there, so
// that an alternative ends at the first passage on its way.
#pragma once

#include "routing/choice/choice_sets.h"
#include "routing/static/route_mesh.h"

typedef struct {
    uint16_t node;
    uint8_t direction;
    int32_t passage; // NO_PASSAGE over an exit, beyond which nobody walks
    float onward;    // the lowest value beyond it that has been marched from, or INFINITY
} Cut;
typedef LIST(Cut) CutList;

// Release its items with free().
CutList find_cuts(const Site *site, const ChoicePlan *plan, const ChoiceSet *set, int32_t tile,
                  const Mesh *mesh);
// Whether a point of an own tile lies just past a passage, with no wall between.
bool is_just_past(const Site *site, const ChoicePlan *plan, int32_t passage, int32_t tile,
                  Point point);

static inline Point node_position(const Site *site, int32_t tile, const Mesh *mesh, uint16_t node) {
    TileKey key = site_tile_key(site, tile);
    Point corner = tile_box(key.column, key.row, site->tiling.size).low;
    return (Point){corner.x + mesh->nodes.items[node].x, corner.y + mesh->nodes.items[node].y};
}
