// The implicit model's solve, as its kernels see it. See docs/models.md#implicit-and-power-law.
#pragma once

#include "core/simd/inline.h"
#include "models/power_law_data.h"
#include "site/context.h"

enum { MAX_MEMORY = 8 };

// A person's lists of neighbours. The first two hold everyone in range, and the last picks from
// them.
typedef enum { LIST_TOUCHABLE, LIST_DISTANT, LIST_THREATS, LIST_COUNT } List;

// A slot is a column of the solver's workspace, with one number for each of the rank's own people.
// A vector takes two slots.
enum {
    SLOT_PREFERRED = 0, // the preferred velocity
    SLOT_TOP_SPEED = 2, // 0 for one who takes no part
    SLOT_TRUST,         // m/s, the longest step that has lately gone well
    // Inertia, the goal and the distant neighbours' barriers add up to one isotropic quadratic.
    // These slots hold its minimum and its stiffness.
    SLOT_MINIMUM,
    SLOT_STIFFNESS = SLOT_MINIMUM + 2,
    SLOT_LENGTHS, // of the lists
    // These three belong to the whole batch: where its block of lists starts, its number of rows
    // for everyone in range, and its number of walls.
    SLOT_FIRST = SLOT_LENGTHS + LIST_COUNT,
    SLOT_DEPTH,
    SLOT_WALL_COUNT,
    // What the last trial adds to the sums.
    SLOT_CHANGE,
    SLOT_ENERGY,
    SLOT_MOVED,
    SLOT_FAULT,
    SLOT_RESIDUAL,
    SLOT_SLOPE,
    SLOT_END_SLOPE,
    SLOT_WALLS,     // NEAR_WALLS of them
    WALL_SLOTS = 4, // the direction, the gap and a corner's distance
    SLOT_ITERATES = SLOT_WALLS + NEAR_WALLS * WALL_SLOTS, // the accepted one, and the trial
    ITERATE_VELOCITY = 0,
    ITERATE_GRADIENT = 2,
    ITERATE_ENERGY = 4,
    ITERATE_LIMIT,   // m/s of change that cannot cause a collision
    ITERATE_INVERSE, // of the person's own block of the Hessian: xx, xy and yy
    ITERATE_SLOTS = ITERATE_INVERSE + 3,
    SLOT_HISTORY = SLOT_ITERATES + 2 * ITERATE_SLOTS, // one more than the memory
    HISTORY_STEP = 0,
    HISTORY_RISE = 2, // of the gradient
    HISTORY_SLOTS = 4,
};

// A global sum is described by one word, which holds its kind and the slots of its two factors.
typedef enum { SUM_PLAIN, SUM_DOT, SUM_WEIGHTED /* by the trial's inverse */ } SumKind;
enum {
    MAX_SUMS = 7 + 2 * MAX_MEMORY + MAX_MEMORY * (MAX_MEMORY + 1),
    // Each sum is exact. It is kept in integer limbs whose units are a factor of 2^LIMB_BITS apart.
    LIMBS = 8,
    LIMB_BITS = 16,
    LOWEST_EXPONENT = 47, // as a float holds it
};

// A neighbour who is out of sight, and counts only when about to touch.
enum { HIDDEN_NEIGHBOUR = 1 << 30 };

typedef struct {
    PowerLaw law;
    float common_radius; // m; 0 where radii differ
    float *slots;
    int32_t slot_count;
    int64_t capacity;    // people in a slot
    Quad *trials;        // x, y, vx and vy of everyone, the halo included
    int32_t *neighbours; // a block for each batch, by row and person
    int64_t neighbour_capacity;
    int64_t *totals;

    float spared; // the share of a gap that backing off keeps free
    // The first slots of the two iterates, and of the newest history.
    int32_t accepted, trial, fresh;
    // The next step is `inverse × (scale × gradient + Σ rise_shares × rises) + Σ step_shares ×
    // steps`, where a rise is the change of the gradient over a remembered step.
    float scale;
    int32_t remembered, history[MAX_MEMORY];
    float step_shares[MAX_MEMORY], rise_shares[MAX_MEMORY];
    int32_t sums[MAX_SUMS];
} Implicit;

typedef struct {
    KernelContext context;
    Implicit implicit;
} ImplicitArguments;

// The context must be that of a kernel that was launched with ImplicitArguments.
INLINE const Implicit *implicit_of(const KernelContext *context) {
    return &((const ImplicitArguments *)(const void *)context)->implicit;
}
