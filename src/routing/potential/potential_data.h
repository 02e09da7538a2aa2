// The dynamic potential, as its kernels see it. Its grids have a rim of one cell round each tile.
//
// A *layer* is one route field that is solved anew during the run, and a *patch* is one layer in
// one tile. Patches go by tile, then layer.
#pragma once

#include "core/simd/inline.h"
#include "site/context.h"

#define UNREACHED 1e30F

// A cell's shape is four bytes. They hold the neighbours that its node is joined to, anticlockwise
// from the east; the node's signed shifts to the east and north; and how near a wall it is.
enum { SHIFT_UNITS = 100 /* to a cell */, NEARNESS_UNITS = 255 };

// The planes that the crowd is spread onto, each with a number for every cell of a tile.
enum { PLANE_DENSITY, PLANE_FLOW_X, PLANE_FLOW_Y, PLANE_DISCOMFORT, PLANES };

enum { COST_WORDS = 2, TRANSPOSED_WORDS = COST_WORDS + 1 };

// A cell's guidance vector is two 16-bit numbers of this unit, east and north.
#define GUIDANCE_UNIT 0x1p-15F
enum { GUIDANCE_WORDS = 2 /* by rows, and by columns */ };

typedef struct {
    int32_t field; // in `SiteData.steering`
    int32_t goal_moves;
    int32_t heeds_crowd;
    float speed;         // m/s, typical of its people
    float seed_reach;    // m from a moving goal within which nodes make straight for it
    int32_t agent_class; // whose goal and guidance it has
} Layer;

// A cell of a tile's rim, and the cell that it repeats.
typedef struct {
    int32_t cell;
    GridCell source;
} RimCell;

// A step from a node that leaves the grid, either to an exit or through a link. For an exit, the
// source has NO_TILE.
typedef struct {
    int32_t cell;
    GridCell source;
    float east, north; // cells
    int32_t steering_point;
} Outlet;

typedef struct {
    int32_t mesh; // in `shapes` and `wall_costs`; open floor shares one
    Span outlets; // ordered by cell
} Patch;

// The parameters of Treuille et al. See docs/models.md#continuum.
typedef struct {
    float length_weight, time_weight, discomfort_weight;
    float spread; // m
    int32_t falloff;
    float peak;                     // per m² that one person adds where they stand
    float min_density, max_density; // per m²
    float min_speed;                // m/s
    float foresight;                // s
    float foresight_discomfort;
    float keep_right; // m
    float kept;       // the share of the last splat that stays in the next
} CrowdLaw;

// Values that are compared across threads and ranks are stored as *priorities*, which are integers
// that are higher for lower values, and 0 for none.
typedef struct {
    CrowdLaw law;
    int32_t layer_count;
    const Layer *layers;
    const Patch *patches;
    const int32_t *shapes;
    const float *wall_costs; // the factor on a cell's cost; 0 where it has no node
    const Outlet *outlets;
    const Span *tile_rims; // by tile, and its neighbour as in `View.around`
    const RimCell *rim_cells;

    // By patch, its place among the guided ones, or -1; then their grids. NULL without guidance.
    const int32_t *guidance_field;
    float *crowd;        // by tile and plane
    int32_t *step_costs; // by patch and word, as routing/potential/step_costs.h packs them
    float *transposed;   // by patch: its step costs and values, by columns; only for sweeps
    float *values;       // by patch: the cost of the way out, in metres of open floor
    float *outlet_values;
    int64_t *pending;      // by patch: the lowest value that it has yet to pass on
    int32_t *swept;        // by patch: the last round in which its values fell
    int64_t *invalid_from; // by layer: the lowest value whose cost has risen
    int64_t *front;        // the highest of `pending`
    const int32_t *ghosts;
    int32_t round; // of this solve; in round 0 patches only read their halos
    float limit;   // a patch takes part in the round if it has a value pending up to this
} Potential;

typedef struct {
    KernelContext context;
    Potential potential;
} PotentialArguments;

// The context must be that of a kernel that was launched with PotentialArguments.
INLINE const Potential *potential_of(const KernelContext *context) {
    return &((const PotentialArguments *)(const void *)context)->potential;
}
