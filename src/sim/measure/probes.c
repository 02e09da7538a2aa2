#include "sim/measure/probes.h"

#include "sim/measure/visible_area.h"
#include "site/walls/body_room.h"

#include <assert.h>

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
    WallList partitions, walls; // of the tile; `walls` includes the partitions
    WallList near;              // the walls near the current cell
    LIST(Spot) spots;           // of that cell, which no probe sees yet
} ProbePlacer;

static void scan_floor(ProbePlacer *placer) {
    const Site *site = placer->site;
    TileKey key = site_tile_key(site, placer->tile);
    int32_t side = placer->cells * placer->split;
    double spacing = placer->cell / placer->split;
    placer->on_floor = NEW(bool, side *side);
    for (int32_t row = 0; row < side; row++) {
        shape_scan(&site->layout.floors[key.floor].outline,
                   placer->corner.y + (row + 0.5) * spacing, spacing, key.column * side, side,
                   placer->on_floor + row * side);
    }
}

// Returns the share of the cell that is floor.
static double list_spots(ProbePlacer *placer, int32_t column, int32_t row, Point centre) {
    int32_t split = placer->split;
    double spacing = placer->cell / split;
    int on_floor = 0;
    placer->spots.count = 0;
    for (int32_t north = row * split; north < (row + 1) * split; north++) {
        for (int32_t east = column * split; east < (column + 1) * split; east++) {
            if (!placer->on_floor[north * placer->cells * split + east]) {
                continue;
            }
            on_floor++;
            Point point = {placer->corner.x + (east + 0.5) * spacing,
                           placer->corner.y + (north + 0.5) * spacing};
            double room = room_at(&placer->near, point, AMPLE_ROOM);
            if (room >= LEAST_ROOM) {
                LIST_PUSH(placer->spots,
                          (Spot){point, room - 0.1 * distance2_between(point, centre)});
            }
        }
    }
    return (double)on_floor / (split * split);
}

// Returns the best spot, and drops the spots that it sees.
static Point take_best_spot(ProbePlacer *placer) {
    assert(placer->spots.count > 0);
    Spot *spots = placer->spots.items;
    Spot best = spots[0];
    for (size_t s = 1; s < placer->spots.count; s++) {
        best = spots[s].merit > best.merit ? spots[s] : best;
    }
    size_t kept = 0;
    for (size_t s = 0; s < placer->spots.count; s++) {
        if (crosses_any(&placer->near, edge_between(best.point, spots[s].point))) {
            spots[kept++] = spots[s];
        }
    }
    placer->spots.count = kept;
    return best.point;
}

static void add_probe(const ProbePlacer *placer, ProbeCell cell, Point point, ProbeList *probes) {
    double area = placer->on_floor
                      ? visible_area(placer->site, placer->tile, &placer->partitions, point)
                      : OPEN_MAP_AREA;
    LIST_PUSH(*probes, (MapProbe){(float)point.x, (float)point.y, (float)(1 / area), cell});
}

static void probe_cell(ProbePlacer *placer, int32_t column, int32_t row, ProbeList *probes) {
    double size = placer->cell;
    Point centre = {placer->corner.x + (column + 0.5) * size,
                    placer->corner.y + (row + 0.5) * size};
    placer->near.count = 0;
    select_walls(&placer->walls, box_around(centre, size / 2 + LEAST_ROOM), &placer->near);
    double share = placer->on_floor ? list_spots(placer, column, row, centre) : 1;
    ProbeCell cell = {(uint8_t)column, (uint8_t)row, (uint16_t)lround(share * WHOLE_CELL)};
    if (share == 1 && placer->near.count == 0) {
        add_probe(placer, cell, centre, probes);
        return;
    }
    while (placer->spots.count > 0) {
        add_probe(placer, cell, take_best_spot(placer), probes);
    }
}

void place_probes(const Site *site, int32_t tile, ProbeList *probes) {
    TileKey key = site_tile_key(site, tile);
    int32_t cells = scenario_map_cells(site->scenario);
    double cell = site->tiling.size / cells;
    ProbePlacer placer = {.site = site,
                          .tile = tile,
                          .corner = tile_box(key.column, key.row, site->tiling.size).low,
                          .cell = cell,
                          .cells = cells,
                          .split = (int32_t)ceil(cell / SPOT_SPACING - 1e-9)};
    Span walls = site_view(site, tile, 0)->walls;
    for (int32_t w = walls.first; w < walls.first + walls.count; w++) {
        LIST_PUSH(placer.walls, site_wall(site, w));
    }
    add_partitions(site, tile, &placer.partitions);
    add_partitions(site, tile, &placer.walls);
    if (placer.walls.count > 0) {
        scan_floor(&placer);
    }
    int32_t blocks = (cells + BLOCK - 1) / BLOCK;
    for (int32_t place = 0; place < blocks * blocks * BLOCK * BLOCK; place++) {
        int32_t block = place / (BLOCK * BLOCK);
        int32_t column = block % blocks * BLOCK + place % BLOCK;
        int32_t row = block / blocks * BLOCK + place / BLOCK % BLOCK;
        if (column < cells && row < cells) {
            probe_cell(&placer, column, row, probes);
        }
    }
    free(placer.on_floor);
    free(placer.partitions.items);
    free(placer.walls.items);
    free(placer.near.items);
    free(placer.spots.items);
}
