#include "routing/roadmap/roadmaps.h"

#include "routing/roadmap/follow_roadmap.h"
#include "site/tiles/site_arrays.h"

#define CORNER_ROOM 0.3 // m between a body at a corner's point and the walls, where there is room

typedef LIST(float) FloatList;

typedef struct {
    const Scenario *scenario;
    WallList walls;
    FloatList x, y;
    double radius; // m, the largest on the current floor
    size_t first_wall;
} RoadmapBuilder;

// Returns 0 if nobody there takes a roadmap.
static double largest_radius(const Scenario *scenario, int floor) {
    double radius = 0;
    for (int g = 0; g < scenario->group_count; g++) {
        const Group *group = scenario->groups + g;
        radius =
            group->roadmap && group->floor == floor ? larger(radius, group->max_radius) : radius;
    }
    return radius;
}

static Point direction_of(Edge edge) {
    return (Point){(edge.bx - edge.ax) / edge_size(edge), (edge.by - edge.ay) / edge_size(edge)};
}

// Returns half of the distance to the nearest wall that faces the corner, so that a door is passed
// in its middle.
static double offset_at(const RoadmapBuilder *builder, Point corner) {
    double offset = builder->radius + CORNER_ROOM;
    for (size_t w = builder->first_wall; w < builder->walls.count; w++) {
        Edge wall = builder->walls.items[w].edge;
        if (side_of(wall, corner) > 1e-3 * edge_size(wall)) {
            offset = smaller(offset, sqrt(distance2_to_edge(wall, corner)) / 2);
        }
    }
    return larger(offset, 1.02 * builder->radius);
}

static void add_point(RoadmapBuilder *builder, Point corner, Point way, double scale) {
    Point point = {corner.x + way.x * scale, corner.y + way.y * scale};
    for (size_t w = builder->first_wall; w < builder->walls.count; w++) {
        if (distance2_to_edge(builder->walls.items[w].edge, point) < pow(builder->radius, 2)) {
            return;
        }
    }
    LIST_PUSH(builder->x, (float)point.x);
    LIST_PUSH(builder->y, (float)point.y);
}

// The floor is on the left, so a route bends where the outline turns right. A sharp corner gets two
// points.
static void add_corner(RoadmapBuilder *builder, Edge before, Edge after) {
    Point in = direction_of(before);
    Point out = direction_of(after);
    double cosine = in.x * out.x + in.y * out.y;
    if (in.x * out.y - in.y * out.x > -1e-3 && cosine > -0.999999) {
        return;
    }
    Point corner = point_along(after, 0);
    double offset = offset_at(builder, corner);
    if (cosine > -0.2) {
        add_point(builder, corner, (Point){-in.y - out.y, in.x + out.x}, offset / (1 + cosine));
    } else {
        add_point(builder, corner, (Point){in.x - in.y, in.y + in.x}, offset);
        add_point(builder, corner, (Point){-out.x - out.y, out.x - out.y}, offset);
    }
}

// A link leads off the floor, so it counts as a wall with two faces.
static Roadmap map_floor(RoadmapBuilder *builder, int floor) {
    const Scenario *scenario = builder->scenario;
    const Shape *shape = &scenario->floors[floor].walkable;
    Roadmap map = {{(int32_t)builder->x.count, 0}, {(int32_t)builder->walls.count, 0}, 0};
    builder->first_wall = builder->walls.count;
    for (int e = 0; e < shape->edge_count; e++) {
        add_wall(&builder->walls, edge_of(shape->edges[e]), WALL_SOLID, -1);
    }
    size_t first_link = builder->walls.count;
    for (const Link *link = scenario->links; link < scenario->links + scenario->link_count;
         link++) {
        for (int end = 0; end < 2 && (link->floors[0] == floor || link->floors[1] == floor);
             end++) {
            add_wall(&builder->walls, link_edge(link, link->floors[end]), WALL_SOLID, -1);
        }
    }
    for (size_t w = first_link; w < builder->walls.count; w++) {
        add_corner(builder, edge_reversed(builder->walls.items[w].edge),
                   builder->walls.items[w].edge);
    }
    for (int r = 0; r < shape->ring_count; r++) {
        for (int e = shape->ring_start[r], before = shape->ring_start[r + 1] - 1;
             e < shape->ring_start[r + 1]; before = e++) {
            add_corner(builder, edge_of(shape->edges[before]), edge_of(shape->edges[e]));
        }
    }
    map.corners.count = (int32_t)builder->x.count - map.corners.first;
    map.walls.count = (int32_t)builder->walls.count - map.walls.first;
    return map;
}

static void join_corners(const Walker *walker, float *lengths, int32_t *next) {
    int64_t count = walker->map.corners.count;
#pragma omp parallel for schedule(dynamic)
    for (int32_t to = 0; to < count; to++) {
        for (int32_t from = 0; from <= to; from++) {
            PlanePoint a = corner_point(walker, from);
            PlanePoint b = corner_point(walker, to);
            lengths[to * count + from] = lengths[from * count + to] =
                can_walk(walker, a, b) ? distance_between(a, b) : INFINITY;
            next[to * count + from] = to;
            next[from * count + to] = from;
        }
    }
}

// The Floyd-Warshall algorithm. Row `to` holds the shortest paths that end there.
static void find_all_ways(int64_t count, float *lengths, int32_t *next) {
    for (int64_t via = 0; via < count; via++) {
#pragma omp parallel for if (count > 256)
        for (int64_t to = 0; to < count; to++) {
            float rest = lengths[to * count + via];
            for (int64_t from = 0; from < count && rest < INFINITY; from++) {
                if (lengths[via * count + from] + rest < lengths[to * count + from]) {
                    lengths[to * count + from] = lengths[via * count + from] + rest;
                    next[to * count + from] = next[via * count + from];
                }
            }
        }
    }
}

static void connect_floors(Site *site, int64_t entries) {
    SiteData *site_data = &site->site_data;
    NEW_SITE_ARRAY(site, way_lengths, entries);
    NEW_SITE_ARRAY(site, next_corners, entries);
    for (int floor = 0; floor < site->scenario->floor_count; floor++) {
        Walker walker = {.site_data = site_data,
                         .map = site_data->roadmaps[floor],
                         .radius = (float)largest_radius(site->scenario, floor)};
        float *lengths = site_data->way_lengths + walker.map.table;
        int32_t *next = site_data->next_corners + walker.map.table;
        join_corners(&walker, lengths, next);
        find_all_ways(walker.map.corners.count, lengths, next);
    }
}

bool roadmaps_create(Site *site, Error *error) {
    const Scenario *scenario = site->scenario;
    if (!scenario_has_roadmaps(scenario)) {
        return true;
    }
    NEW_SITE_ARRAY(site, roadmaps, scenario->floor_count);
    RoadmapBuilder builder = {.scenario = scenario};
    int64_t entries = 0;
    bool fits = true;
    for (int floor = 0; floor < scenario->floor_count && fits; floor++) {
        builder.radius = largest_radius(scenario, floor);
        Roadmap *map = site->site_data.roadmaps + floor;
        *map = builder.radius > 0 ? map_floor(&builder, floor) : (Roadmap){0};
        map->table = entries;
        entries += (int64_t)map->corners.count * map->corners.count;
        fits =
            map->corners.count <= MAX_CORNERS ||
            error_input(error, scenario->floors[floor].source,
                        "floor '%s' has %d corners, and a roadmap takes at most %d; simplify its "
                        "outline, or send people to exits or to a group's 'goal'",
                        scenario->floors[floor].name, map->corners.count, MAX_CORNERS);
    }
    LIST_RESERVE(builder.x, 1);
    LIST_RESERVE(builder.y, 1);
    SET_SITE_ARRAY(site, corner_x, builder.x.items, builder.x.count);
    SET_SITE_ARRAY(site, corner_y, builder.y.items, builder.y.count);
    site_data_set_walls(site, offsetof(SiteData, outlines), &builder.walls);
    free(builder.walls.items);
    if (fits) {
        connect_floors(site, entries);
    }
    return fits;
}
