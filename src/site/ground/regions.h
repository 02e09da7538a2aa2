// Tests who is in a zone, a stair, smoke, a periodic gate or a measured area.
#pragma once

#include "site/batch.h"

INLINE Mask in_region(const SiteData *site_data, const Region *region, Vec point) {
    Mask inside = no_lane();
    for (int32_t e = 0; e < region->edges.count; e++) {
        RegionEdge edge = site_data->region_edges[region->edges.first + e];
        Mask level = at_least(point.y, splat(edge.bottom)) & below(point.y, splat(edge.top));
        inside = inside ^
                 (level & below(point.x, edge.x_at_bottom + (point.y - edge.bottom) * edge.slope));
    }
    return inside;
}

// Where zones overlap, the lowest factor holds.
INLINE Floats speed_factor(const SiteData *site_data, const Tile *tile, Vec point) {
    Floats factor = splat(INFINITY);
    for (int32_t z = 0; z < tile->zones.count; z++) {
        const Region *zone = site_data->regions + tile->zones.first + z;
        Mask inside = in_region(site_data, zone, point);
        factor = choose(inside, minimum(factor, splat(zone->speed_factor)), factor);
    }
    return choose(below(factor, splat(INFINITY)), factor, splat(1));
}

// Where zones overlap, the highest discomfort holds.
INLINE Floats zone_discomfort(const SiteData *site_data, const Tile *tile, Vec point) {
    Floats discomfort = splat(0);
    for (int32_t z = 0; z < tile->zones.count; z++) {
        const Region *zone = site_data->regions + tile->zones.first + z;
        if (zone->discomfort > 0) {
            discomfort = maximum(
                discomfort, or_zero(in_region(site_data, zone, point), splat(zone->discomfort)));
        }
    }
    return discomfort;
}

INLINE Mask on_stair(const SiteData *site_data, const Region *stair, Vec point) {
    return stair->edges.count > 0 ? in_region(site_data, stair, point) : every_lane();
}

// Returns the factor on speed that route fields use for zones and stairs.
INLINE Floats route_factor(const SiteData *site_data, const Tile *tile, Vec point) {
    Floats factor = splat(1);
    for (int32_t s = 0; s < tile->stairs.count; s++) {
        const Region *stair = site_data->regions + tile->stairs.first + s;
        factor = choose(on_stair(site_data, stair, point), splat(stair->speed_factor), factor);
    }
    return factor * speed_factor(site_data, tile, point);
}

// Returns the escalator's velocity at a point, or zero off escalators.
INLINE Vec belt_at(const SiteData *site_data, const Tile *tile, Vec point) {
    Vec belt = vec_splat(0, 0);
    for (int32_t s = 0; s < tile->stairs.count; s++) {
        const Region *stair = site_data->regions + tile->stairs.first + s;
        const StairData *stair_data = site_data->stairs + stair->index;
        belt = choose_vec(
            on_stair(site_data, stair, point),
            vec_splat(stair_data->up_x * stair_data->belt, stair_data->up_y * stair_data->belt),
            belt);
    }
    return belt;
}

// Returns the factor on speed. Where smoke overlaps, the densest holds.
INLINE Floats smoke_slowing(const KernelContext *context, const Tile *tile, Vec point) {
    Floats factor = splat(1);
    for (int32_t s = 0; s < tile->smoke.count; s++) {
        const Region *smoke = context->site_data.regions + tile->smoke.first + s;
        factor = choose(in_region(&context->site_data, smoke, point),
                        minimum(factor, splat(context->conditions.smoke[smoke->index])), factor);
    }
    return factor;
}

// Returns the share of the time for which periodic gates leave a place open.
INLINE Floats open_share(const SiteData *site_data, const Tile *tile, Vec point) {
    Span gates = site_data->views[tile->views.first].gates;
    Floats share = splat(1);
    for (int32_t g = 0; g < gates.count; g++) {
        const Region *gate = site_data->regions + gates.first + g;
        share = choose(in_region(site_data, gate, point), minimum(share, splat(gate->speed_factor)),
                       share);
    }
    return share;
}
