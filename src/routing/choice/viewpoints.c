#include "routing/choice/viewpoints.h"

#include "routing/choice/encoding.h"

#define EXIT_SPACING 1.5 // m between the viewpoints along an exit
#define OWN_WALL 0.03    // m within which a wall carries a sign or an exit, and does not hide it

// The inverse of ray_towards(), at the middle of the ray.
static Point ray_direction(int32_t ray) {
    double turn = (ray + 0.5) * 4 / RAYS;
    double east = turn < 2 ? 1 - turn : turn - 3;
    double north = (turn < 2 ? 1 : -1) * (1 - fabs(east));
    double size = sqrt(east * east + north * north);
    return (Point){east / size, north / size};
}

// Lowers the depth of each ray that meets the edge further off than `from`, which may be NULL.
static void meet_edge(const Viewpoint *view, Edge edge, const float *from, float *depth) {
    Point eye = {view->x, view->y};
    edge = side_of(edge, eye) < 0 ? edge_reversed(edge) : edge;
    int32_t first = ray_towards(vec(edge.ax - view->x, edge.ay - view->y));
    int32_t last = ray_towards(vec(edge.bx - view->x, edge.by - view->y));
    int32_t count = (last - first + RAYS) % RAYS;
    for (int32_t r = 0; r <= count && count <= RAYS / 2; r++) {
        int32_t ray = (first + r) % RAYS;
        Point way = ray_direction(ray);
        double nearer = side_of(edge, eye) - side_of(edge, (Point){eye.x + way.x, eye.y + way.y});
        double distance = nearer > 0 ? side_of(edge, eye) / nearer : INFINITY;
        if (distance < depth[ray] && (!from || distance > from[ray])) {
            depth[ray] = (float)distance;
        }
    }
}

static void meet_walls(const Layout *layout, Viewpoint *view, const float *from) {
    const WallIndex *index = &layout->floors[view->floor].walls;
    Point eye = {view->x, view->y};
    for (int32_t row = floor_div(eye.y - view->range, index->tile_size);
         row <= floor_div(eye.y + view->range, index->tile_size); row++) {
        const WallList *walls = walls_in_row(index, row);
        for (const Wall *wall = walls->items; wall < walls->items + walls->count; wall++) {
            double distance2 = distance2_to_edge(wall->edge, eye);
            if (wall->door == WALL_SOLID && wall->link < 0 && distance2 > OWN_WALL * OWN_WALL &&
                distance2 < (double)view->range * view->range) {
                meet_edge(view, wall->edge, from, view->depth);
            }
        }
    }
}

// Sight passes one link.
static void look_through(const Layout *layout, Viewpoint view, const Link *link, Viewpoints *all) {
    Edge line = link_edge(link, view.floor);
    if (side_of(line, (Point){view.x, view.y}) <= 0) {
        return;
    }
    float at_link[RAYS];
    for (int32_t ray = 0; ray < RAYS; ray++) {
        at_link[ray] = INFINITY;
    }
    meet_edge(&view, line, NULL, at_link);
    bool sees_any = false;
    for (int32_t ray = 0; ray < RAYS; ray++) {
        view.depth[ray] = at_link[ray] < view.depth[ray] + OWN_WALL ? view.range : 0;
        sees_any |= view.depth[ray] > 0;
    }
    if (sees_any) {
        view.link = line;
        view.floor = floor_across(link, view.floor);
        meet_walls(layout, &view, at_link);
        LIST_PUSH(*all, view);
    }
}

static void add_viewpoint(const Layout *layout, Viewpoint view, Point point, Viewpoints *all) {
    view.x = (float)point.x;
    view.y = (float)point.y;
    for (int32_t ray = 0; ray < RAYS; ray++) {
        view.depth[ray] = view.range;
    }
    meet_walls(layout, &view, NULL);
    LIST_PUSH(*all, view);
    for (int l = 0; l < layout->scenario->link_count; l++) {
        const Link *link = layout->scenario->links + l;
        if ((link->floors[0] == view.floor || link->floors[1] == view.floor) &&
            distance2_to_edge(edge_of(link->line), point) < (double)view.range * view.range) {
            look_through(layout, view, link, all);
        }
    }
}

static void add_exit(const Layout *layout, int number, Viewpoints *all) {
    const Exit *exit = layout->scenario->exits + number;
    Viewpoint view = {.floor = exit->floor, .range = (float)layout->scenario->choice.sight};
    view.exits[number / 32] = (int32_t)(1U << number % 32);
    const Segment *edges = exit->is_area ? exit->area.edges : &exit->line;
    double length = exit->is_area ? shape_perimeter(&exit->area) : edge_size(edge_of(exit->line));
    double spacing = length / larger(ceil(length / EXIT_SPACING), exit->is_area ? 4 : 2);
    double along = 0.5 * spacing;
    for (int e = 0; e < (exit->is_area ? exit->area.edge_count : 1); e++) {
        Edge edge = edge_of(edges[e]);
        while (along < edge_size(edge)) {
            add_viewpoint(layout, view, point_along(edge, along / edge_size(edge)), all);
            along += spacing;
        }
        along -= edge_size(edge);
    }
}

Viewpoints list_viewpoints(const Layout *layout) {
    const Scenario *scenario = layout->scenario;
    Viewpoints all = {0};
    for (int e = 0; e < scenario->exit_count; e++) {
        add_exit(layout, e, &all);
    }
    for (int s = 0; s < scenario->sign_count; s++) {
        const Sign *sign = scenario->signs + s;
        Viewpoint view = {.floor = sign->floor, .range = (float)sign->range};
        for (int e = 0; e < scenario->exit_count; e++) {
            view.exits[e / 32] |= (int32_t)((uint32_t)sign->shows_exit[e] << e % 32);
        }
        add_viewpoint(layout, view, sign->point, &all);
    }
    return all;
}
