#include "sim/measure/probes.h"

#include "sim/measure/visible_area.h"
#include "site/walls/body_room.h"

#define SPOT_SPACING 0.25 // m at most, so that any passage that a body fits has spots
#define LEAST_ROOM 0.04   // m from a spot to a wall
#define AMPLE_ROOM 0.3    // m
enum { BLOCK = 4 };       // cells along the side of a square whose probes follow each other

// A place on the floor at which a probe could stand.
typedef struct {
    Point point;
    double merit;
} Spot;

typedef struct {
    const Site *site;
    int32_t tile;
    Point corner;
    double cell;                // m
    int32_t cells, split;       // along the tile's side; and spots along a cell's
    bool *on_floor;             // by row and column of spots; NULL for a tile with no wall near
    WallList partitions, walls; // of the tile; its walls include those
    WallList near;              // the cell in hand
    LIST(Spot) spots;           // of that cell, which no probe sees yet
} Survey;

static void scan_floor(Survey *survey) {
    const Site *site = survey->site;
    TileKey key = site_tile_key(site, survey->tile);
    int32_t side = survey->cells * survey->split;
    double spacing = survey->cell / survey->split;
    survey->on_floor = NEW(bool, side *side);
    for (int32_t row = 0; row < side; row++) {
        shape_scan(&site->layout.floors[key.floor].outline,
                   survey->corner.y + (row + 0.5) * spacing, spacing, key.column * side, side,
                   survey->on_floor + row * side);
    }
}

// Returns the share of the cell that is floor.
static double list_spots(Survey *survey, int32_t column, int32_t row, Point centre) {
    int32_t split = survey->split;
    double spacing = survey->cell / split;
    int on_floor = 0;
    survey->spots.count = 0;
    for (int32_t north = row * split; north < (row + 1) * split; north++) {
        for (int32_t east = column * split; east < (column + 1) * split; east++) {
            if (!survey->on_floor[north * survey->cells * split + east]) {
                continue;
            }
            on_floor++;
            Point point = {survey->corner.x + (east + 0.5) * spacing,
                           survey->corner.y + (north + 0.5) * spacing};
            double room = room_at(&survey->near, point, AMPLE_ROOM);
            if (room >= LEAST_ROOM) {
                LIST_PUSH(survey->spots,
                          (Spot){point, room - 0.1 * distance2_between(point, centre)});
            }
        }
    }
    return (double)on_floor / (split * split);
}

// Drops the spots that the best one sees, and returns that.
static Point take_best_spot(Survey *survey) {
    Spot *spots = survey->spots.items;
    Spot best = spots[0];
    for (size_t s = 1; s < survey->spots.count; s++) {
        best = spots[s].merit > best.merit ? spots[s] : best;
    }
    size_t kept = 0;
    for (size_t s = 0; s < survey->spots.count; s++) {
        if (crosses_any(&survey->near, edge_between(best.point, spots[s].point))) {
            spots[kept++] = spots[s];
        }
    }
    survey->spots.count = kept;
    return best.point;
}

static void add_probe(const Survey *survey, ProbeCell cell, Point point, ProbeList *probes) {
    double area = survey->on_floor
                      ? visible_area(survey->site, survey->tile, &survey->partitions, point)
                      : OPEN_MAP_AREA;
    LIST_PUSH(*probes, (MapProbe){(float)point.x, (float)point.y, (float)(1 / area), cell});
}

static void probe_cell(Survey *survey, int32_t column, int32_t row, ProbeList *probes) {
    double size = survey->cell;
    Point centre = {survey->corner.x + (column + 0.5) * size,
                    survey->corner.y + (row + 0.5) * size};
    survey->near.count = 0;
    select_walls(&survey->walls, box_around(centre, size / 2 + LEAST_ROOM), &survey->near);
    double share = survey->on_floor ? list_spots(survey, column, row, centre) : 1;
    ProbeCell cell = {(uint8_t)column, (uint8_t)row, (uint16_t)lround(share * WHOLE_CELL)};
    if (share == 1 && survey->near.count == 0) {
        add_probe(survey, cell, centre, probes);
        return;
    }
    while (survey->spots.count > 0) {
        add_probe(survey, cell, take_best_spot(survey), probes);
    }
}

void place_probes(const Site *site, int32_t tile, ProbeList *probes) {
    TileKey key = site_tile_key(site, tile);
    int32_t cells = scenario_map_cells(site->scenario);
    double cell = site->tiling.size / cells;
    Survey survey = {.site = site,
                     .tile = tile,
                     .corner = tile_box(key.column, key.row, site->tiling.size).low,
                     .cell = cell,
                     .cells = cells,
                     .split = (int32_t)ceil(cell / SPOT_SPACING - 1e-9)};
    Span walls = site_view(site, tile, 0)->walls;
    for (int32_t w = walls.first; w < walls.first + walls.count; w++) {
        LIST_PUSH(survey.walls, site_wall(site, w));
    }
    add_partitions(site, tile, &survey.partitions);
    add_partitions(site, tile, &survey.walls);
    if (survey.walls.count > 0) {
        scan_floor(&survey);
    }
    int32_t blocks = (cells + BLOCK - 1) / BLOCK;
    for (int32_t place = 0; place < blocks * blocks * BLOCK * BLOCK; place++) {
        int32_t block = place / (BLOCK * BLOCK);
        int32_t column = block % blocks * BLOCK + place % BLOCK;
        int32_t row = block / blocks * BLOCK + place / BLOCK % BLOCK;
        if (column < cells && row < cells) {
            probe_cell(&survey, column, row, probes);
        }
    }
    free(survey.on_floor);
    free(survey.partitions.items);
    free(survey.walls.items);
    free(survey.near.items);
    free(survey.spots.items);
}
