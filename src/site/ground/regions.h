// Who is in a zone, a stair, smoke, a periodic gate or a measured area.
#pragma once

#include "site/batch.h"

INLINE Mask in_region(const Terrain *terrain, const Region *region, Vec point) {
    Mask inside = no_lane();
    for (int32_t e = 0; e < region->edges.count; e++) {
        RegionEdge edge = terrain->region_edges[region->edges.first + e];
        Mask level = at_least(point.y, splat(edge.bottom)) & below(point.y, splat(edge.top));
        inside = inside ^
                 (level & below(point.x, edge.x_at_bottom + (point.y - edge.bottom) * edge.slope));
    }
    return inside;
}

// Where zones overlap, the lowest factor holds.
INLINE Floats speed_factor(const Terrain *terrain, const Tile *tile, Vec point) {
    Floats factor = splat(INFINITY);
    for (int32_t z = 0; z < tile->zones.count; z++) {
        const Region *zone = terrain->regions + tile->zones.first + z;
        Mask inside = in_region(terrain, zone, point);
        factor = choose(inside, minimum(factor, splat(zone->speed_factor)), factor);
    }
    return choose(below(factor, splat(INFINITY)), factor, splat(1));
}

// Where zones overlap, the highest holds.
INLINE Floats zone_discomfort(const Terrain *terrain, const Tile *tile, Vec point) {
    Floats discomfort = splat(0);
    for (int32_t z = 0; z < tile->zones.count; z++) {
        const Region *zone = terrain->regions + tile->zones.first + z;
        if (zone->discomfort > 0) {
            discomfort = maximum(discomfort,
                                 or_zero(in_region(terrain, zone, point), splat(zone->discomfort)));
        }
    }
    return discomfort;
}

INLINE Mask on_stair(const Terrain *terrain, const Region *stair, Vec point) {
    return stair->edges.count > 0 ? in_region(terrain, stair, point) : every_lane();
}

// The factor on speed that routes reckon with, for zones and stairs.
INLINE Floats route_factor(const Terrain *terrain, const Tile *tile, Vec point) {
    Floats factor = splat(1);
    for (int32_t f = 0; f < tile->stairs.count; f++) {
        const Region *stair = terrain->regions + tile->stairs.first + f;
        factor = choose(on_stair(terrain, stair, point), splat(stair->speed_factor), factor);
    }
    return factor * speed_factor(terrain, tile, point);
}

// Zero off escalators.
INLINE Vec belt_at(const Terrain *terrain, const Tile *tile, Vec point) {
    Vec belt = vec_splat(0, 0);
    for (int32_t f = 0; f < tile->stairs.count; f++) {
        const Region *stair = terrain->regions + tile->stairs.first + f;
        const StairData *stair_data = terrain->stairs + stair->index;
        belt = choose_vec(
            on_stair(terrain, stair, point),
            vec_splat(stair_data->up_x * stair_data->belt, stair_data->up_y * stair_data->belt),
            belt);
    }
    return belt;
}

// The densest holds.
INLINE Floats smoke_slowing(const KernelContext *step, const Tile *tile, Vec point) {
    Floats factor = splat(1);
    for (int32_t s = 0; s < tile->smoke.count; s++) {
        const Region *smoke = step->terrain.regions + tile->smoke.first + s;
        factor = choose(in_region(&step->terrain, smoke, point),
                        minimum(factor, splat(step->conditions.smoke[smoke->index])), factor);
    }
    return factor;
}

// The share of the time for which periodic gates leave a place open.
INLINE Floats open_share(const Terrain *terrain, const Tile *tile, Vec point) {
    Span gates = terrain->views[tile->views.first].gates;
    Floats share = splat(1);
    for (int32_t s = 0; s < gates.count; s++) {
        const Region *gate = terrain->regions + gates.first + s;
        share = choose(in_region(terrain, gate, point), minimum(share, splat(gate->speed_factor)),
                       share);
    }
    return share;
}
