#include "site/walls/body_room.h"

#define ACROSS_COSINE (-0.8)
#define SHORTEST_SIDE 0.3 // m; shorter walls make a door, not a passage
#define PASSAGE_DEPTH 0.6 // m

double room_at(const WallList *walls, Point point, double enough) {
    double nearest2 = enough * enough;
    for (size_t w = 0; w < walls->count; w++) {
        nearest2 = smaller(nearest2, distance2_to_edge(walls->items[w].edge, point));
    }
    return sqrt(nearest2);
}

// Returns INFINITY unless the point is abreast of a wall that is long enough to be a passage's
// side.
static double distance_to_side(Edge wall, Point point) {
    double place = place_along(wall, point);
    if (place < 0 || place > 1 || edge_size(wall) < SHORTEST_SIDE) {
        return INFINITY;
    }
    return fabs(side_of(wall, point)) / edge_size(wall);
}

static bool face_each_other(Edge a, Edge b) {
    double along = place_along(a, point_along(b, 1)) - place_along(a, point_along(b, 0));
    return along * edge_size(a) < ACROSS_COSINE * edge_size(b);
}

double width_at(const WallList *walls, Point point) {
    double width = INFINITY;
    for (size_t one = 0; one + 1 < walls->count; one++) {
        double to_one = distance_to_side(walls->items[one].edge, point);
        for (size_t other = one + 1; other < walls->count && to_one < width; other++) {
            if (face_each_other(walls->items[one].edge, walls->items[other].edge)) {
                width = smaller(width, to_one + distance_to_side(walls->items[other].edge, point));
            }
        }
    }
    return width;
}

static Point nearest_wall_point(const WallList *walls, Point point) {
    Point nearest = {INFINITY, INFINITY};
    for (size_t w = 0; w < walls->count; w++) {
        Point foot = nearest_on_edge(walls->items[w].edge, point);
        nearest =
            distance2_between(foot, point) < distance2_between(nearest, point) ? foot : nearest;
    }
    return nearest;
}

static bool is_hemmed_in(const WallList *walls, Point point, double width) {
    Point nearest = nearest_wall_point(walls, point);
    double near = sqrt(distance2_between(nearest, point));
    for (size_t w = 0; w < walls->count; w++) {
        Point foot = nearest_on_edge(walls->items[w].edge, point);
        double far = sqrt(distance2_between(foot, point));
        double along =
            (foot.x - point.x) * (nearest.x - point.x) + (foot.y - point.y) * (nearest.y - point.y);
        if (near + far < width && along < ACROSS_COSINE * near * far) {
            return true;
        }
    }
    return false;
}

bool is_in_passage(const WallList *walls, Point point, double width) {
    if (!is_hemmed_in(walls, point, width)) {
        return false;
    }
    Point side = nearest_wall_point(walls, point);
    double scale = PASSAGE_DEPTH / sqrt(distance2_between(side, point));
    Point along = {scale * (side.y - point.y), scale * (point.x - side.x)};
    return is_hemmed_in(walls, (Point){point.x + along.x, point.y + along.y}, width) &&
           is_hemmed_in(walls, (Point){point.x - along.x, point.y - along.y}, width);
}

bool body_passes(const WallList *walls, Edge way, double radius) {
    Box near = box_grown(edge_box(way), radius);
    for (size_t w = 0; w < walls->count; w++) {
        Edge wall = walls->items[w].edge;
        if (boxes_touch(edge_box(wall), near) &&
            distance2_between_edges(wall, way) < radius * radius) {
            return false;
        }
    }
    return true;
}
