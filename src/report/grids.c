// A merged cell shows the worst of its parts, so that a large site's map hides no jam.
#include "report/grids.h"

#include "output/format.h"
#include "output/json.h"
#include "output/maps.h"
#include "report/page.h"
#include "scenario/plane.h"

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
} Atlas;

static void widen(Atlas *atlas, const MapRow *row) {
    Grid *grid = atlas->grids + row->floor;
    Box point = {{row->x, row->y}, {row->x, row->y}};
    grid->centres = grid->is_used ? box_join(grid->centres, point) : point;
    grid->is_used = true;
}

static int64_t place_at(const Atlas *atlas, double from, double centre) {
    return (int64_t)fmin((centre - from + atlas->cell / 2) / atlas->merged, INT32_MAX);
}

static void paint(Atlas *atlas, const MapRow *row) {
    Grid *grid = atlas->grids + row->floor;
    const float values[LAYERS] = {row->peak_density, row->congested_time, row->peak_pressure,
                                  row->clear_time};
    int64_t place = place_at(atlas, grid->centres.low.y, row->y) * grid->columns +
                    place_at(atlas, grid->centres.low.x, row->x);
    for (int layer = 0; layer < LAYERS; layer++) {
        uint16_t *kept = grid->values + layer * grid->columns * grid->rows + place;
        // Rounded up, so that what is above a limit stays above it.
        *kept = (uint16_t)fmax(*kept,
                               fmin(ceil(values[layer] / atlas->units[layer] - 1e-3), UINT16_MAX));
    }
}

static void visit_cells(Atlas *atlas, const StoredTable *cells,
                        void (*visit)(Atlas *, const MapRow *)) {
    MapRow *rows = NEW(MapRow, BLOCK_ROWS);
    for (int64_t first = 0, count = 0; (count = stored_read(cells, first, BLOCK_ROWS, rows)) > 0;
         first += count) {
        for (const MapRow *row = rows;
             row < rows + count &&
             stored_check(cells, row->floor < atlas->floors && fabs(row->x) + fabs(row->y) < 1e12);
             row++) {
            visit(atlas, row);
        }
    }
    free(rows);
}

// Sizes the grids, and says whether they fit.
static bool lay_out(Atlas *atlas, int64_t most_cells) {
    double cells = 0;
    bool fits = true;
    for (Grid *grid = atlas->grids; grid < atlas->grids + atlas->floors; grid++) {
        grid->columns = place_at(atlas, grid->centres.low.x, grid->centres.high.x) + 1;
        grid->rows = place_at(atlas, grid->centres.low.y, grid->centres.high.y) + 1;
        cells += (double)grid->columns * (double)grid->rows - 1;
        fits = fits && grid->columns <= LONGEST_SIDE && grid->rows <= LONGEST_SIDE;
    }
    return fits && cells <= (double)most_cells;
}

static json_t *describe_grid(const Atlas *atlas, const Grid *grid) {
    json_t *item = json_object();
    set_number(item, "west", grid->centres.low.x - atlas->cell / 2);
    set_number(item, "south", grid->centres.low.y - atlas->cell / 2);
    set_integer(item, "columns", grid->columns);
    set_integer(item, "rows", grid->rows);
    size_t size = (size_t)(grid->columns * grid->rows);
    for (int layer = 0; layer < LAYERS; layer++) {
        json_object_set_new(item, LAYER_NAMES[layer],
                            page_pack(grid->values + layer * size, size * sizeof *grid->values));
    }
    return item;
}

void grids_add(json_t *plan, const StoredTable *cells, double duration, int64_t most_cells) {
    json_t *floors = json_object_get(plan, "floors");
    double tick = fmax(0.1, duration / UINT16_MAX);
    Atlas atlas = {.floors = json_array_size(floors),
                   .cell = stored_number(cells, CELLS_DATASET, "cell"),
                   .units = {0.01, tick, 0.001, tick}};
    if (cells->rows == 0 || !stored_check(cells, atlas.cell > 0.01 && atlas.cell < 100)) {
        return;
    }
    atlas.grids = NEW(Grid, atlas.floors);
    visit_cells(&atlas, cells, widen);
    atlas.merged = atlas.cell;
    while (!lay_out(&atlas, most_cells)) {
        atlas.merged += atlas.cell * ceil(atlas.merged / atlas.cell / 16);
    }
    for (Grid *grid = atlas.grids; grid < atlas.grids + atlas.floors; grid++) {
        grid->values = NEW(uint16_t, LAYERS * grid->columns * grid->rows);
    }
    visit_cells(&atlas, cells, paint);
    json_object_set_new(plan, "cell", json_real(atlas.merged));
    for (int layer = 0; layer < LAYERS; layer++) {
        json_object_set_new(object_at(plan, "units"), LAYER_NAMES[layer],
                            json_real(atlas.units[layer]));
    }
    for (size_t f = 0; f < atlas.floors; f++) {
        if (atlas.grids[f].is_used) {
            json_object_set_new(json_array_get(floors, f), "grid",
                                describe_grid(&atlas, atlas.grids + f));
        }
        free(atlas.grids[f].values);
    }
    free(atlas.grids);
}
