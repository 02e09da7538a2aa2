#include "sim/measure/visible_area.h"

#include <threads.h>

// Between two straight walls 0.3 m or more apart, at any angle, the area is then right to 1%.
enum { RAYS = 128 };

static float ray_x[RAYS], ray_y[RAYS];

static void init_rays(void) {
    for (int ray = 0; ray < RAYS; ray++) {
        ray_x[ray] = (float)cos(2 * M_PI * (ray + 0.5) / RAYS);
        ray_y[ray] = (float)sin(2 * M_PI * (ray + 0.5) / RAYS);
    }
}

// `nearest` holds 1 over the length of each ray, which saves a division for each. Only a wall's
// face stops a ray.
static void stop_rays(Edge wall, Point eye, float *nearest) {
    double side = side_of(wall, eye);
    if (side < 0 || distance2_to_edge(wall, eye) >= MAP_REACH * MAP_REACH) {
        return;
    }
    float ax = (float)(wall.ax - eye.x), ay = (float)(wall.ay - eye.y);
    float bx = (float)(wall.bx - eye.x), by = (float)(wall.by - eye.y);
    float per_side = (float)(1 / larger(side, 1e-9));
    for (int ray = 0; ray < RAYS; ray++) {
        float past_start = ax * ray_y[ray] - ay * ray_x[ray];
        float before_end = ray_x[ray] * by - ray_y[ray] * bx;
        float inverse = (past_start + before_end) * per_side;
        bool stops = (past_start >= 0) & (before_end >= 0) & (inverse > nearest[ray]);
        nearest[ray] = stops ? inverse : nearest[ray];
    }
}

static void cast_rays(const Site *site, const View *view, Point eye, float *nearest) {
    for (int ray = 0; ray < RAYS; ray++) {
        nearest[ray] = 1 / MAP_REACH;
    }
    for (int32_t w = view->walls.first; w < view->walls.first + view->walls.count; w++) {
        stop_rays(site_wall(site, w).edge, eye, nearest);
    }
}

// In a floor's own view, a link's line stops the rays.
static void lengthen_through_link(const Site *site, const View *view, Point eye, float *nearest) {
    float at_link[RAYS] = {0};
    float beyond[RAYS];
    stop_rays(view->on_left ? view->link : edge_reversed(view->link), eye, at_link);
    cast_rays(site, view, eye, beyond);
    for (int ray = 0; ray < RAYS; ray++) {
        if (beyond[ray] < at_link[ray] && beyond[ray] < nearest[ray]) {
            nearest[ray] = beyond[ray];
        }
    }
}

void add_partitions(const Site *site, int32_t tile, WallList *faces) {
    Span lines = site_view(site, tile, 0)->lines;
    for (int32_t l = lines.first; l < lines.first + lines.count; l++) {
        const CrossingLine *line = site->site_data.lines + l;
        if (DIVIDES_MAPS(line, first_door(site->scenario))) {
            add_wall(faces, line->edge, WALL_SOLID, -1);
            add_wall(faces, edge_reversed(line->edge), WALL_SOLID, -1);
        }
    }
}

double visible_area(const Site *site, int32_t tile, const WallList *partitions, Point eye) {
    static once_flag initialised = ONCE_FLAG_INIT;
    call_once(&initialised, init_rays);
    float nearest[RAYS];
    cast_rays(site, site_view(site, tile, 0), eye, nearest);
    for (int v = 1; v < site->site_data.tiles[tile].views.count; v++) {
        const View *view = site_view(site, tile, v);
        if (distance2_to_edge(view->link, eye) < MAP_REACH * MAP_REACH) {
            lengthen_through_link(site, view, eye, nearest);
        }
    }
    for (size_t face = 0; face < partitions->count; face++) {
        stop_rays(partitions->items[face].edge, eye, nearest);
    }
    // Along a ray to the share s of the reach, the weight adds up to 1 - (1 - s²)³ of its whole.
    double shares = 0;
    for (int ray = 0; ray < RAYS; ray++) {
        float reached = 1 / (nearest[ray] * MAP_REACH);
        float rest = 1 - reached * reached;
        shares += 1 - rest * rest * rest;
    }
    return OPEN_MAP_AREA * shares / RAYS;
}
