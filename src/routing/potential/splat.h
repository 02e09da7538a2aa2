// The crowd as grids of density, flow and predictive discomfort.
//
// Each tile adds up its own cells from the people in sight of them, the halo's included, in a fixed
// order. So the sums need no atomics and no message, and nothing leaks through a wall.
#pragma once

#include "routing/potential/crowd_law.h"
#include "routing/potential/patch.h"
#include "site/neighbours/bin_scan.h"

#define FAINTEST 1e-6F // less than this is forgotten, before it can become denormal

// Some rows of one tile.
typedef struct {
    const KernelContext *step;
    const Tile *tile;
    const View *view;
    float *planes;
    int32_t first_row, last_row;
} Canvas;

// One person, and the cells that they can reach.
typedef struct {
    float x, y;               // where they stand
    float centre_x, centre_y; // of their splat
    float vx, vy;
    float reach; // m from where they stand
    int32_t left, right, bottom, top;
    bool near_wall;
} Blot;

INLINE void fade_rows(const Canvas *canvas) {
    const SiteData *site_data = &canvas->step->site_data;
    for (int plane = 0; plane < PLANES; plane++) {
        float *cells = canvas->planes + plane * grid_size(site_data);
        for (int32_t row = canvas->first_row; row <= canvas->last_row; row++) {
            for (int32_t column = 0; column < site_data->tile_cells; column += LANES) {
                Batch run = cell_run(site_data, column, row);
                Floats kept = read_floats(cells, run) * potential_of(canvas->step)->law.kept;
                write_floats(cells, run, or_zero(above(absolute(kept), splat(FAINTEST)), kept));
            }
        }
    }
}

INLINE void add_to_plane(const Canvas *canvas, int plane, Batch run, Floats amount) {
    float *cells = canvas->planes + plane * grid_size(&canvas->step->site_data);
    write_floats(cells, run, read_floats(cells, run) + amount);
}

INLINE Mask sees_blot(const Canvas *canvas, const Blot *blot, Vec centre) {
    const SiteData *site_data = &canvas->step->site_data;
    Mask sees = every_lane();
    if (canvas->view != site_data->views + canvas->tile->views.first) {
        sees = through_link(canvas->view, centre, vec_splat(blot->x, blot->y));
    }
    if (blot->near_wall && any_lane(sees)) {
        sees = sees & negate(hidden_from(&site_data->walls, canvas->view->walls, centre, blot->x,
                                         blot->y, blot->reach));
    }
    return sees;
}

INLINE void blot_run(const Canvas *canvas, const Blot *blot, int32_t column, int32_t row) {
    const CrowdLaw *law = &potential_of(canvas->step)->law;
    Batch run = cell_run(&canvas->step->site_data, column, row);
    Vec centre = cell_centres(&canvas->step->site_data, canvas->tile, column, row);
    Floats share = or_zero(sees_blot(canvas, blot, centre), splat(1.0F - law->kept));
    Floats density =
        share *
        splat_density(law, length(minus(centre, vec_splat(blot->centre_x, blot->centre_y))));
    add_to_plane(canvas, PLANE_DENSITY, run, density);
    add_to_plane(canvas, PLANE_FLOW_X, run, density * blot->vx);
    add_to_plane(canvas, PLANE_FLOW_Y, run, density * blot->vy);
    if (law->foresight > 0) {
        Vec offset = offset_from_segment(centre, blot->centre_x, blot->centre_y,
                                         blot->vx * law->foresight, blot->vy * law->foresight);
        add_to_plane(canvas, PLANE_DISCOMFORT, run,
                     share * splat_density(law, length(offset)) * law->foresight_discomfort);
    }
}

// Counted from the tile's first.
INLINE int32_t cell_at(const SiteData *site_data, int32_t tile, float coordinate) {
    return lane_int(floor_to_int(splat(coordinate * (1.0F / site_data->cell_size))), 0) -
           tile * site_data->tile_cells;
}

INLINE bool aim_blot(const Canvas *canvas, Blot *blot) {
    const SiteData *site_data = &canvas->step->site_data;
    const CrowdLaw *law = &potential_of(canvas->step)->law;
    float east = blot->vx * law->foresight;
    float north = blot->vy * law->foresight;
    blot->reach = law->spread + fabsf(law->keep_right) + sqrtf(east * east + north * north);
    blot->left = cell_at(site_data, canvas->tile->column,
                         blot->centre_x + (east < 0 ? east : 0) - law->spread);
    blot->right = cell_at(site_data, canvas->tile->column,
                          blot->centre_x + (east > 0 ? east : 0) + law->spread);
    blot->bottom = cell_at(site_data, canvas->tile->row,
                           blot->centre_y + (north < 0 ? north : 0) - law->spread);
    blot->top = cell_at(site_data, canvas->tile->row,
                        blot->centre_y + (north > 0 ? north : 0) + law->spread);
    blot->left = blot->left < 0 ? 0 : blot->left;
    blot->right = blot->right < site_data->tile_cells ? blot->right : site_data->tile_cells - 1;
    blot->bottom = blot->bottom < canvas->first_row ? canvas->first_row : blot->bottom;
    blot->top = blot->top < canvas->last_row ? blot->top : canvas->last_row;
    return blot->left <= blot->right && blot->bottom <= blot->top;
}

INLINE void splat_person(const Canvas *canvas, int32_t person) {
    const Quad *data = canvas->step->neighbour_data + NEIGHBOUR_DATA_QUADS * (int64_t)person;
    const float *motion = data[0].value;
    const float *bearing = data[1].value;
    // One who seems further to their right leaves those who come the other way room on their left.
    float aside = potential_of(canvas->step)->law.keep_right;
    Blot blot = {motion[0],
                 motion[1],
                 motion[0] + aside * bearing[1],
                 motion[1] - aside * bearing[0],
                 motion[2],
                 motion[3],
                 0,
                 0,
                 0,
                 0,
                 0,
                 false};
    bool has_gone = bearing[3] > 0;
    if (has_gone || !aim_blot(canvas, &blot)) {
        return;
    }
    Bounds bounds = {blot.x - blot.reach, blot.y - blot.reach, blot.x + blot.reach,
                     blot.y + blot.reach};
    WallScan scan;
    start_scan(&scan, &canvas->step->site_data.walls, canvas->view->walls, bounds);
    blot.near_wall = next_walls(&scan);
    for (int32_t row = blot.bottom; row <= blot.top; row++) {
        for (int32_t column = blot.left / LANES * LANES; column <= blot.right; column += LANES) {
            blot_run(canvas, &blot, column, row);
        }
    }
}

INLINE Bounds canvas_bounds(const Canvas *canvas) {
    const KernelContext *step = canvas->step;
    const CrowdLaw *law = &potential_of(step)->law;
    float reach =
        law->spread + 1.01F * (fabsf(law->keep_right) + law->foresight * step->avoidance.max_speed);
    float size = step->site_data.tile_size;
    float west = (float)canvas->tile->column * size;
    float south = (float)canvas->tile->row * size;
    Bounds bounds = {west - reach,
                     south + (float)canvas->first_row * step->site_data.cell_size - reach,
                     west + size + reach,
                     south + (float)(canvas->last_row + 1) * step->site_data.cell_size + reach};
    return bounds;
}

// An item is a tile.
INLINE void kernel_splat(const PotentialArguments *arguments, Batch batch) {
    const KernelContext *step = &arguments->context;
    const SiteData *site_data = &step->site_data;
    Canvas canvas = {
        step,        site_data->tiles + batch.tile,
        NULL,        potential_of(step)->crowd + batch.tile * grid_size(site_data) * PLANES,
        batch.first, batch.first + batch.count - 1};
    fade_rows(&canvas);
    for (int v = 0; v < canvas.tile->views.count; v++) {
        canvas.view = site_data->views + canvas.tile->views.first + v;
        BinScan scan = start_bins(step, canvas.tile, canvas.view, canvas_bounds(&canvas));
        for (Span people; next_people(&scan, &people);) {
            for (int32_t i = people.first; i < people.first + people.count; i++) {
                splat_person(&canvas, i);
            }
        }
    }
}
