// The areas that matter to a tile, as kernels test them.
#pragma once

#include "site/site.h"

typedef struct {
    const Scenario *scenario;
    LIST(Region) regions;
    LIST(RegionEdge) edges;
} RegionBuilder;

static inline Span span_since(size_t first, size_t end) {
    return (Span){(int32_t)first, (int32_t)(end - first)};
}

// Fills in its zones, stairs, smoke and measured areas.
void regions_of_tile(RegionBuilder *builder, TileKey key, Tile *tile);
// Adds a floor's periodic gates. Their regions are valid only within the box.
Span regions_of_gates(RegionBuilder *builder, int32_t floor, Box near);
