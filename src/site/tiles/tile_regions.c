#include "site/tiles/tile_regions.h"

#include "scenario/landings.h"

// A ray to the right from the tile meets only the edges at its height, and meets a ring that lies
// wholly to its right an even number of times.
static void add_ring(RegionBuilder *builder, const Segment *edges, int count, Box tile) {
    double leftmost = INFINITY;
    for (int e = 0; e < count; e++) {
        leftmost = smaller(leftmost, edges[e].a.x);
    }
    for (int e = 0; e < count && leftmost <= tile.high.x; e++) {
        Edge edge = edge_of(edges[e]);
        edge = edge.ay < edge.by ? edge : edge_reversed(edge);
        if (edge.ay < edge.by && edge.ay <= tile.high.y && edge.by >= tile.low.y &&
            larger(edge.ax, edge.bx) >= tile.low.x) {
            LIST_PUSH(builder->edges, (RegionEdge){edge.ay, edge.by, edge.ax,
                                                   (edge.bx - edge.ax) / (edge.by - edge.ay)});
        }
    }
}

// The region is valid only within the box.
static void add_region(RegionBuilder *builder, Box tile, const Shape *shape, Region region) {
    if (!boxes_touch(shape->bounds, tile)) {
        return;
    }
    size_t first = builder->edges.count;
    for (int r = 0; r < shape->ring_count; r++) {
        add_ring(builder, shape->edges + shape->ring_start[r],
                 shape->ring_start[r + 1] - shape->ring_start[r], tile);
    }
    region.edges = span_since(first, builder->edges.count);
    if (region.edges.count > 0) {
        LIST_PUSH(builder->regions, region);
    }
}

Span regions_of_gates(RegionBuilder *builder, int32_t floor, Box near) {
    const Scenario *scenario = builder->scenario;
    size_t first = builder->regions.count;
    for (int g = 0; g < scenario->gate_count; g++) {
        const Gate *gate = scenario->gates + g;
        float open_share = (float)((gate->closes - gate->opens) / gate->period);
        if (gate->floor == floor) {
            add_region(builder, near, &gate->area,
                       (Region){.index = g, .speed_factor = open_share});
        }
    }
    return span_since(first, builder->regions.count);
}

static Span add_zones(RegionBuilder *builder, int32_t floor, Box near) {
    size_t first = builder->regions.count;
    for (int z = 0; z < builder->scenario->zone_count; z++) {
        const Zone *zone = builder->scenario->zones + z;
        float factor = isnan(zone->speed_factor) ? INFINITY : (float)zone->speed_factor;
        if (zone->floor == floor) {
            add_region(builder, near, &zone->area,
                       (Region){.index = z,
                                .speed_factor = factor,
                                .discomfort = (float)zone->discomfort});
        }
    }
    return span_since(first, builder->regions.count);
}

static void add_landings(RegionBuilder *builder, int32_t floor, Box near) {
    const Scenario *scenario = builder->scenario;
    for (int l = 0; l < scenario->landing_count; l++) {
        const Stair *stair = &scenario->landings[l].stair;
        if (boxes_touch(stair->area.bounds, near) &&
            landing_is_on(scenario, scenario->landings + l, floor)) {
            add_region(builder, near, &stair->area,
                       (Region){.index = scenario->stair_count + l,
                                .speed_factor = (float)stair_route_factor(stair)});
        }
    }
}

// Landings come first, so that the flights hold where they overlap.
static Span add_stairs(RegionBuilder *builder, int32_t number, Box near) {
    const Floor *floor = builder->scenario->floors + number;
    size_t first = builder->regions.count;
    add_landings(builder, number, near);
    for (int s = 0; s < floor->stair_count; s++) {
        const Stair *stair = floor->stairs[s];
        Region region = {.index = (int32_t)(stair - builder->scenario->stairs),
                         .speed_factor = (float)stair_route_factor(stair)};
        if (stair->area.edges) {
            add_region(builder, near, &stair->area, region);
        } else {
            LIST_PUSH(builder->regions, region);
        }
    }
    return span_since(first, builder->regions.count);
}

// The regions are also valid for the route nodes just outside the tile.
void regions_of_tile(RegionBuilder *builder, TileKey key, Tile *tile) {
    const Scenario *scenario = builder->scenario;
    Box near =
        box_grown(tile_box(key.column, key.row, scenario->tile), 2 * scenario_cell(scenario));
    tile->zones = add_zones(builder, key.floor, near);
    tile->stairs = add_stairs(builder, key.floor, near);

    size_t first = builder->regions.count;
    for (int s = 0; s < scenario->smoke_count; s++) {
        if (scenario->smoke[s].floor == key.floor) {
            add_region(builder, near, &scenario->smoke[s].area, (Region){.index = s});
        }
    }
    tile->smoke = span_since(first, builder->regions.count);

    first = builder->regions.count;
    for (int a = 0; a < scenario->area_count; a++) {
        if (scenario->areas[a].floor == key.floor) {
            add_region(builder, near, &scenario->areas[a].area, (Region){.index = a});
        }
    }
    tile->areas = span_since(first, builder->regions.count);
}
