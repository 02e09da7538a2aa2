// The crowd as grids of density, flow and predictive discomfort.
//
// Each tile adds up its own cells from the people in sight of them, the halo's included, in a fixed
// order. So the sums need no atomics and no message, and nothing leaks through a wall.
#pragma once

#include "routing/potential/crowd_law.h"
#include "routing/potential/patch.h"
#include "site/neighbours/bin_scan.h"

#define LEAST_KEPT 1e-6F // less than this is forgotten, before it can become denormal

// The rows of one tile that a batch adds to.
typedef struct {
    const KernelContext *context;
    const Tile *tile;
    const View *view;
    float *planes;
    int32_t first_row, last_row;
} SplatRows;

// One person's density kernel, and the cells that it can reach.
typedef struct {
    float x, y;               // where they stand
    float centre_x, centre_y; // of their splat
    float vx, vy;
    float reach; // m from where they stand
    int32_t left, right, bottom, top;
    bool near_wall;
} Splat;

INLINE void fade_rows(const SplatRows *rows) {
    const SiteData *site_data = &rows->context->site_data;
    for (int plane = 0; plane < PLANES; plane++) {
        float *cells = rows->planes + plane * grid_size(site_data);
        for (int32_t row = rows->first_row; row <= rows->last_row; row++) {
            for (int32_t column = 0; column < site_data->tile_cells; column += LANES) {
                Batch run = cell_run(site_data, column, row);
                Floats kept = read_floats(cells, run) * potential_of(rows->context)->law.kept;
                write_floats(cells, run, or_zero(above(absolute(kept), splat(LEAST_KEPT)), kept));
            }
        }
    }
}

INLINE void add_to_plane(const SplatRows *rows, int plane, Batch run, Floats amount) {
    float *cells = rows->planes + plane * grid_size(&rows->context->site_data);
    write_floats(cells, run, read_floats(cells, run) + amount);
}

INLINE Mask sees_person(const SplatRows *rows, const Splat *person, Vec centre) {
    const SiteData *site_data = &rows->context->site_data;
    Mask sees = every_lane();
    if (rows->view != site_data->views + rows->tile->views.first) {
        sees = through_link(rows->view, centre, vec_splat(person->x, person->y));
    }
    if (person->near_wall && any_lane(sees)) {
        sees = sees & negate(hidden_from(&site_data->walls, rows->view->walls, centre, person->x,
                                         person->y, person->reach));
    }
    return sees;
}

INLINE void splat_run(const SplatRows *rows, const Splat *person, int32_t column, int32_t row) {
    const CrowdLaw *law = &potential_of(rows->context)->law;
    Batch run = cell_run(&rows->context->site_data, column, row);
    Vec centre = cell_centres(&rows->context->site_data, rows->tile, column, row);
    Floats share = or_zero(sees_person(rows, person, centre), splat(1.0F - law->kept));
    Floats density =
        share *
        splat_density(law, length(minus(centre, vec_splat(person->centre_x, person->centre_y))));
    add_to_plane(rows, PLANE_DENSITY, run, density);
    add_to_plane(rows, PLANE_FLOW_X, run, density * person->vx);
    add_to_plane(rows, PLANE_FLOW_Y, run, density * person->vy);
    if (law->foresight > 0) {
        Vec offset = offset_from_segment(centre, person->centre_x, person->centre_y,
                                         person->vx * law->foresight, person->vy * law->foresight);
        add_to_plane(rows, PLANE_DISCOMFORT, run,
                     share * splat_density(law, length(offset)) * law->foresight_discomfort);
    }
}

// Returns the column or row, counted from the tile's first.
INLINE int32_t cell_at(const SiteData *site_data, int32_t tile, float coordinate) {
    return lane_int(floor_to_int(splat(coordinate * (1.0F / site_data->cell_size))), 0) -
           tile * site_data->tile_cells;
}

INLINE bool clip_splat(const SplatRows *rows, Splat *person) {
    const SiteData *site_data = &rows->context->site_data;
    const CrowdLaw *law = &potential_of(rows->context)->law;
    float east = person->vx * law->foresight;
    float north = person->vy * law->foresight;
    person->reach = law->spread + fabsf(law->keep_right) + sqrtf(east * east + north * north);
    person->left = cell_at(site_data, rows->tile->column,
                           person->centre_x + (east < 0 ? east : 0) - law->spread);
    person->right = cell_at(site_data, rows->tile->column,
                            person->centre_x + (east > 0 ? east : 0) + law->spread);
    person->bottom = cell_at(site_data, rows->tile->row,
                             person->centre_y + (north < 0 ? north : 0) - law->spread);
    person->top = cell_at(site_data, rows->tile->row,
                          person->centre_y + (north > 0 ? north : 0) + law->spread);
    person->left = person->left < 0 ? 0 : person->left;
    person->right =
        person->right < site_data->tile_cells ? person->right : site_data->tile_cells - 1;
    person->bottom = person->bottom < rows->first_row ? rows->first_row : person->bottom;
    person->top = person->top < rows->last_row ? person->top : rows->last_row;
    return person->left <= person->right && person->bottom <= person->top;
}

INLINE void splat_person(const SplatRows *rows, int32_t index) {
    const Quad *data = rows->context->neighbour_data + NEIGHBOUR_DATA_QUADS * (int64_t)index;
    const float *motion = data[0].value;
    const float *bearing = data[1].value;
    // A person who seems further to their right leaves room on their left for those who come the
    // other way.
    float aside = potential_of(rows->context)->law.keep_right;
    Splat person = {motion[0],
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
    if (has_gone || !clip_splat(rows, &person)) {
        return;
    }
    Bounds bounds = {person.x - person.reach, person.y - person.reach, person.x + person.reach,
                     person.y + person.reach};
    WallScan scan;
    start_scan(&scan, &rows->context->site_data.walls, rows->view->walls, bounds);
    person.near_wall = next_walls(&scan);
    for (int32_t row = person.bottom; row <= person.top; row++) {
        for (int32_t column = person.left / LANES * LANES; column <= person.right;
             column += LANES) {
            splat_run(rows, &person, column, row);
        }
    }
}

INLINE Bounds rows_bounds(const SplatRows *rows) {
    const KernelContext *context = rows->context;
    const CrowdLaw *law = &potential_of(context)->law;
    float reach = law->spread +
                  1.01F * (fabsf(law->keep_right) + law->foresight * context->avoidance.max_speed);
    float size = context->site_data.tile_size;
    float west = (float)rows->tile->column * size;
    float south = (float)rows->tile->row * size;
    Bounds bounds = {west - reach,
                     south + (float)rows->first_row * context->site_data.cell_size - reach,
                     west + size + reach,
                     south + (float)(rows->last_row + 1) * context->site_data.cell_size + reach};
    return bounds;
}

// A work item is a tile.
INLINE void kernel_splat(const PotentialArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const SiteData *site_data = &context->site_data;
    SplatRows rows = {
        context,     site_data->tiles + batch.tile,
        NULL,        potential_of(context)->crowd + batch.tile * grid_size(site_data) * PLANES,
        batch.first, batch.first + batch.count - 1};
    fade_rows(&rows);
    for (int v = 0; v < rows.tile->views.count; v++) {
        rows.view = site_data->views + rows.tile->views.first + v;
        BinScan scan = start_bins(context, rows.tile, rows.view, rows_bounds(&rows));
        for (Span people; next_people(&scan, &people);) {
            for (int32_t i = people.first; i < people.first + people.count; i++) {
                splat_person(&rows, i);
            }
        }
    }
}
