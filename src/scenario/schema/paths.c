// Places that move on a timetable.
#include <math.h>

#include "scenario/geometry/plane.h"
#include "scenario/geometry/shapes.h"

static bool read_stop(const Section *item, const Node *node, double earliest, Stop *stop) {
    const Range range = {-GEOMETRY_MAX_COORDINATE, GEOMETRY_MAX_COORDINATE, "", false};
    double numbers[3] = {0};
    if (!read_numbers(item, node, "a stop [time, x, y]", range, 3, numbers)) {
        return false;
    }
    *stop = (Stop){numbers[0], {numbers[1], numbers[2]}};
    return stop->time >= earliest ||
           refuse(
               item, node,
               "the stop [time, x, y] at %g s comes before %g s; put the stops in order, from 0 on",
               stop->time, earliest);
}

static bool read_path(const Section *item, const Key *key, const Node *node, void *target) {
    TimedPath *path = target;
    if (node->kind != NODE_LIST || node->count == 0) {
        return refuse(item, node, "'%s' must be [x, y] or [[time, x, y], ...], not %s", key->name,
                      describe(item, node));
    }
    echo_node(item, node);
    path->stops = POOL_NEW(item->loader->store, Stop, node->count);
    if (node->first->kind != NODE_LIST) {
        path->count = 1;
        return read_point(item, node, &path->stops->point) &&
               make_local(item, node, &path->stops->point);
    }
    FOR_CHILDREN(child, node) {
        Stop *stop = path->stops + path->count++;
        if (!read_stop(item, child, stop > path->stops ? stop[-1].time : 0, stop) ||
            !make_local(item, child, &stop->point)) {
            return false;
        }
    }
    return true;
}

const KeyType PATH_TYPE = {
    .name = "path",
    .about = "A path is one point `[x, y]`, or stops `[[time, x, y], ...]` in order, with straight "
             "ways between them. It rests at the first stop before that time, and at the last stop "
             "afterwards. Two stops at one time make a jump.",
    .schema = "{type: array, minItems: 1, anyOf: [" POINT_SCHEMA
              ", {items: " TUPLE_SCHEMA(3, "{type: number}") "}]}",
    .scaling = SCALE_PATH,
    .read = read_path};

Motion path_at(const TimedPath *path, double time) {
    const Stop *last = path->stops + path->count - 1;
    time = path->repeat && last->time > 0 ? fmod(time, last->time) : time;
    if (time < path->stops->time || time >= last->time) {
        return (Motion){(time < path->stops->time ? path->stops : last)->point, {0, 0}};
    }
    const Stop *from = path->stops;
    for (const Stop *to = last; to - from > 1;) {
        const Stop *middle = from + (to - from) / 2;
        *(middle->time <= time ? &from : &to) = middle;
    }
    Point way = point_minus(from[1].point, from->point);
    double duration = from[1].time - from->time;
    Point velocity = {way.x / duration, way.y / duration};
    double since = time - from->time;
    return (Motion){{from->point.x + velocity.x * since, from->point.y + velocity.y * since},
                    velocity};
}
