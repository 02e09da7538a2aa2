// Who is in a zone, a flight, smoke, a periodic gate or a measured area.
#pragma once

#include "kernels/batch.h"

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

INLINE Mask on_flight(const Terrain *terrain, const Region *flight, Vec point) {
    return flight->edges.count > 0 ? in_region(terrain, flight, point) : every_lane();
}

// The factor on speed that routes reckon with, for zones and flights.
INLINE Floats route_factor(const Terrain *terrain, const Tile *tile, Vec point) {
    Floats factor = splat(1);
    for (int32_t f = 0; f < tile->flights.count; f++) {
        const Region *flight = terrain->regions + tile->flights.first + f;
        factor = choose(on_flight(terrain, flight, point), splat(flight->speed_factor), factor);
    }
    return factor * speed_factor(terrain, tile, point);
}

// Zero off escalators.
INLINE Vec belt_at(const Terrain *terrain, const Tile *tile, Vec point) {
    Vec belt = vec_splat(0, 0);
    for (int32_t f = 0; f < tile->flights.count; f++) {
        const Region *flight = terrain->regions + tile->flights.first + f;
        const Incline *incline = terrain->inclines + flight->index;
        belt = choose_vec(on_flight(terrain, flight, point),
                          vec_splat(incline->up_x * incline->belt, incline->up_y * incline->belt),
                          belt);
    }
    return belt;
}

// The densest holds.
INLINE Floats smoke_slowing(const Step *step, const Tile *tile, Vec point) {
    Floats factor = splat(1);
    for (int32_t s = 0; s < tile->smoke.count; s++) {
        const Region *smoke = step->terrain.regions + tile->smoke.first + s;
        factor = choose(in_region(&step->terrain, smoke, point),
                        minimum(factor, splat(step->traffic.smoke[smoke->index])), factor);
    }
    return factor;
}

// The share of the time for which periodic gates leave a place open.
INLINE Floats open_share(const Terrain *terrain, const Tile *tile, Vec point) {
    Span signals = terrain->views[tile->views.first].signals;
    Floats share = splat(1);
    for (int32_t s = 0; s < signals.count; s++) {
        const Region *signal = terrain->regions + signals.first + s;
        share = choose(in_region(terrain, signal, point),
                       minimum(share, splat(signal->speed_factor)), share);
    }
    return share;
}

INLINE void kernel_measure(const Step *step, Batch batch) {
    const Tile *tile = step->terrain.tiles + batch.tile;
    for (int32_t a = 0; a < tile->areas.count; a++) {
        const Region *area = step->terrain.regions + tile->areas.first + a;
        Mask inside =
            in_region(&step->terrain, area, read_vec(step->people.x, step->people.y, batch)) &
            negate(has_left(step, batch));
        Ints speed = to_ints(length(read_vec(step->people.vx, step->people.vy, batch)) * 1e6F);
        int64_t *occupancy = step->tally.occupancy + 2 * (int64_t)area->index;
        for (uint32_t bits = batch_bits(batch, inside); bits;) {
            shared_add(occupancy, 1);
            shared_add(occupancy + 1, lane_int(speed, take_bit(&bits)));
        }
    }
}
