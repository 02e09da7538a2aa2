// A merged cell shows the worst of its parts, so that a large site's map hides no jam.
#include "io/report/grids.h"

#include "io/report/page.h"
#include "io/results/format.h"
#include "io/results/json.h"
#include "io/results/maps.h"
#include "partition/comm/comm.h"
#include "scenario/geometry/plane.h"

enum { LAYERS = 4, BLOCK_ROWS = 1 << 14, LONGEST_SIDE = 4096 };
static const char *const LAYER_NAMES[LAYERS] = {"peak_density", "congested_time", "peak_pressure",
                                                "clear_time"};

typedef struct {
    bool is_used;
    Box centres;
    int64_t columns, rows;
    uint16_t *values; // by layer, row and column
} Grid;

typedef struct {
    Grid *grids;
    size_t floors;
    double cell, merged; // m
    double units[LAYERS];
    uint16_t *values; // of all grids
    size_t value_count;
} FloorGrids;

static void widen(FloorGrids *all, const MapRow *row) {
    Grid *grid = all->grids + row->floor;
    Box point = {{row->x, row->y}, {row->x, row->y}};
    grid->centres = grid->is_used ? box_join(grid->centres, point) : point;
    grid->is_used = true;
}

static int64_t place_at(const FloorGrids *all, double from, double centre) {
    return (int64_t)fmin((centre - from + all->cell / 2) / all->merged, INT32_MAX);
}

static void paint(FloorGrids *all, const MapRow *row) {
    Grid *grid = all->grids + row->floor;
    const float values[LAYERS] = {row->peak_density, row->congested_time, row->peak_pressure,
                                  row->clear_time};
    int64_t place = place_at(all, grid->centres.low.y, row->y) * grid->columns +
                    place_at(all, grid->centres.low.x, row->x);
    for (int layer = 0; layer < LAYERS; layer++) {
        uint16_t *kept = grid->values + layer * grid->columns * grid->rows + place;
        // The value is rounded up, so that what is above a limit stays above it.
        *kept =
            (uint16_t)fmax(*kept, fmin(ceil(values[layer] / all->units[layer] - 1e-3), UINT16_MAX));
    }
}

typedef void Visitor(FloorGrids *all, const MapRow *row);

static void visit_stored(FloorGrids *all, const StoredTable *cells, Visitor *visit) {
    MapRow *rows = NEW(MapRow, BLOCK_ROWS);
    for (int64_t first = 0, count = 0; (count = stored_read(cells, first, BLOCK_ROWS, rows)) > 0;
         first += count) {
        for (const MapRow *row = rows;
             row < rows + count &&
             stored_check(cells, row->floor < all->floors && fabs(row->x) + fabs(row->y) < 1e12);
             row++) {
            visit(all, row);
        }
    }
    free(rows);
}

static void visit_own(FloorGrids *all, const Scenario *scenario, const Ending *ending,
                      Visitor *visit) {
    for (size_t c = 0; c < ending->cell_count; c++) {
        MapRow row = map_row(scenario, ending->cells + c);
        visit(all, &row);
    }
}

// Collective. Widens each grid to the cells of all ranks.
static void join_extents(const Comm *comm, FloorGrids *all) {
    Box *outward = NEW(Box, all->floors); // with the low corner negated
    for (size_t f = 0; f < all->floors; f++) {
        Box box = all->grids[f].centres;
        outward[f] = all->grids[f].is_used ? (Box){{-box.low.x, -box.low.y}, box.high}
                                           : (Box){{-INFINITY, -INFINITY}, {-INFINITY, -INFINITY}};
    }
    comm_max(comm, (double *)outward, all->floors * (sizeof(Box) / sizeof(double)));
    for (size_t f = 0; f < all->floors; f++) {
        Box box = outward[f];
        if (isfinite(box.high.x)) {
            all->grids[f] =
                (Grid){.is_used = true, .centres = {{-box.low.x, -box.low.y}, box.high}};
        }
    }
    free(outward);
}

// Sizes the grids, and says whether they fit.
static bool lay_out(FloorGrids *all, int64_t most_cells) {
    double cells = 0;
    bool fits = true;
    for (Grid *grid = all->grids; grid < all->grids + all->floors; grid++) {
        grid->columns = place_at(all, grid->centres.low.x, grid->centres.high.x) + 1;
        grid->rows = place_at(all, grid->centres.low.y, grid->centres.high.y) + 1;
        cells += (double)grid->columns * (double)grid->rows - 1;
        fits = fits && grid->columns <= LONGEST_SIDE && grid->rows <= LONGEST_SIDE;
    }
    return fits && cells <= (double)most_cells;
}

static json_t *describe_grid(const FloorGrids *all, const Grid *grid) {
    json_t *item = json_object();
    set_number(item, "west", grid->centres.low.x - all->cell / 2);
    set_number(item, "south", grid->centres.low.y - all->cell / 2);
    set_integer(item, "columns", grid->columns);
    set_integer(item, "rows", grid->rows);
    size_t size = (size_t)(grid->columns * grid->rows);
    for (int layer = 0; layer < LAYERS; layer++) {
        json_object_set_new(item, LAYER_NAMES[layer],
                            page_pack(grid->values + layer * size, size * sizeof *grid->values));
    }
    return item;
}

static FloorGrids floor_grids_create(size_t floors, double cell, double duration) {
    double tick = fmax(0.1, duration / UINT16_MAX);
    return (FloorGrids){.grids = NEW(Grid, floors),
                        .floors = floors,
                        .cell = cell,
                        .units = {0.01, tick, 0.001, tick}};
}

static void make_grids(FloorGrids *all, int64_t most_cells) {
    all->merged = all->cell;
    while (!lay_out(all, most_cells)) {
        all->merged += all->cell * ceil(all->merged / all->cell / 16);
    }
    for (Grid *grid = all->grids; grid < all->grids + all->floors; grid++) {
        all->value_count += LAYERS * grid->columns * grid->rows;
    }
    uint16_t *next = all->values = NEW(uint16_t, all->value_count);
    for (Grid *grid = all->grids; grid < all->grids + all->floors; grid++) {
        grid->values = next;
        next += LAYERS * grid->columns * grid->rows;
    }
}

// Returns NULL if no floor has cells.
static json_t *describe_grids(const FloorGrids *all) {
    json_t *maps = json_object();
    json_object_set_new(maps, "cell", json_real(all->merged));
    for (int layer = 0; layer < LAYERS; layer++) {
        json_object_set_new(object_at(maps, "units"), LAYER_NAMES[layer],
                            json_real(all->units[layer]));
    }
    json_t *grids = add_array(maps, "grids");
    bool has_cells = false;
    for (const Grid *grid = all->grids; grid < all->grids + all->floors; grid++) {
        json_array_append_new(grids, grid->is_used ? describe_grid(all, grid) : json_null());
        has_cells |= grid->is_used;
    }
    if (!has_cells) {
        json_decref(maps);
    }
    return has_cells ? maps : NULL;
}

static void floor_grids_free(FloorGrids *all) {
    free(all->values);
    free(all->grids);
}

json_t *grids_read(const StoredTable *cells, size_t floors, double duration, int64_t most_cells) {
    double cell = stored_number(cells, CELLS_DATASET, "cell");
    if (cells->rows == 0 || !stored_check(cells, cell > 0.01 && cell < 100)) {
        return NULL;
    }
    FloorGrids all = floor_grids_create(floors, cell, duration);
    visit_stored(&all, cells, widen);
    make_grids(&all, most_cells);
    visit_stored(&all, cells, paint);
    json_t *maps = describe_grids(&all);
    floor_grids_free(&all);
    return maps;
}

json_t *grids_gather(const Comm *comm, const Scenario *scenario, const Ending *ending,
                     double duration) {
    if (scenario_map_cells(scenario) == 0) {
        return NULL;
    }
    json_t *stored_duration = rounded_number(duration); // so that `throng report` agrees
    FloorGrids all = floor_grids_create((size_t)scenario->floor_count,
                                        scenario->tile / scenario_map_cells(scenario),
                                        json_real_value(stored_duration));
    json_decref(stored_duration);
    visit_own(&all, scenario, ending, widen);
    join_extents(comm, &all);
    make_grids(&all, MAP_CELLS);
    visit_own(&all, scenario, ending, paint);
    comm_highest_on_first(comm, all.values, all.value_count);
    json_t *maps = comm_rank(comm) == 0 ? describe_grids(&all) : NULL;
    floor_grids_free(&all);
    return maps;
}

void grids_add(json_t *plan, const json_t *maps) {
    if (!maps) {
        return;
    }
    json_object_set(plan, "cell", json_object_get(maps, "cell"));
    json_object_set(plan, "units", json_object_get(maps, "units"));
    const json_t *floors = json_object_get(plan, "floors");
    for (size_t f = 0; f < json_array_size(floors); f++) {
        json_t *grid = json_array_get(json_object_get(maps, "grids"), f);
        if (json_is_object(grid)) {
            json_object_set(json_array_get(floors, f), "grid", grid);
        }
    }
}
