#include "io/results/crowding.h"

#include "core/base/memory.h"
#include "core/base/order.h"
#include "partition/comm/comm.h"
#include "sim/measure/map_data.h"

#define SIGNIFICANT_SHARE 0.1 // of the evacuation, as IMO has it
#define SPOT_RADIUS 8.0F      // m within which a worse cell stands for the others

// The longest congested cell comes first, and then the densest. The position settles ties.
static int by_severity(const void *a, const void *b) {
    const MapCell *one = a;
    const MapCell *other = b;
    const double leads[] = {one->congested_time - other->congested_time,
                            one->peak_density - other->peak_density, other->floor - one->floor,
                            other->y - one->y, other->x - one->x};
    return order_by_leads(leads, sizeof leads / sizeof *leads);
}

static bool is_covered(const Crowding *crowding, const MapCell *cell) {
    float radius = crowding->spot_count < SITE_SPOTS ? SPOT_RADIUS : INFINITY;
    for (const MapCell *spot = crowding->spots; spot < crowding->spots + crowding->spot_count;
         spot++) {
        if (spot->floor == cell->floor && hypotf(spot->x - cell->x, spot->y - cell->y) < radius) {
            return true;
        }
    }
    return false;
}

// Returns NULL if no cell is left that is crowded enough.
static const MapCell *worst_left(const Crowding *crowding, const MapCell *cells, size_t count) {
    const MapCell *worst = NULL;
    for (const MapCell *cell = cells; cell < cells + count; cell++) {
        if (cell->peak_density > PRESSED_DENSITY && (!worst || by_severity(cell, worst) < 0) &&
            !is_covered(crowding, cell)) {
            worst = cell;
        }
    }
    return worst;
}

// Each rank offers its own worst cell, or else an empty cell, which comes after any other.
static bool add_spot(const Comm *comm, Crowding *crowding, const Ending *ending) {
    const MapCell *own = worst_left(crowding, ending->cells, ending->cell_count);
    MapCell spot = own ? *own : (MapCell){0};
    comm_first(comm, &spot, sizeof spot, by_severity);
    crowding->spots[crowding->spot_count] = spot;
    crowding->spot_count += spot.peak_density > 0;
    return spot.peak_density > 0;
}

static void sum_up_floors(const Comm *comm, FloorCrowding *floors, int count, const Ending *ending,
                          double significant_time) {
    int64_t *square_mm = NEW(int64_t, count);
    for (const MapCell *cell = ending->cells; cell < ending->cells + ending->cell_count; cell++) {
        FloorCrowding *floor = floors + cell->floor;
        floor->peak_density = fmax(floor->peak_density, cell->peak_density);
        floor->congested_time = fmax(floor->congested_time, cell->congested_time);
        floor->peak_pressure = fmax(floor->peak_pressure, cell->peak_pressure);
        if (cell->congested_time > significant_time) {
            square_mm[cell->floor] += llround(1e6 * cell->area);
        }
    }
    comm_max(comm, &floors->peak_density, count * (sizeof *floors / sizeof(double)));
    comm_sum(comm, square_mm, (size_t)count);
    for (int f = 0; f < count; f++) {
        floors[f].congested_area = 1e-6 * (double)square_mm[f];
    }
    free(square_mm);
}

// Significance is measured against the last arrival, so that a long wait for someone who is cut off
// hides no jam.
Crowding crowding_find(const Comm *comm, const Scenario *scenario, const Ending *ending,
                       double duration) {
    double span = ending->last_arrival > 0 ? ending->last_arrival : duration;
    Crowding crowding = {.significant_time = SIGNIFICANT_SHARE * span,
                         .floors = NEW(FloorCrowding, scenario->floor_count)};
    sum_up_floors(comm, crowding.floors, scenario->floor_count, ending, crowding.significant_time);
    while (crowding.spot_count < MOST_SPOTS && add_spot(comm, &crowding, ending)) {
    }
    return crowding;
}
