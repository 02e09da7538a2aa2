// Every kernel. A line here gives `kernel_NAME(step, batch)` a launch on every backend.
#pragma once

// What a kernel's batch is.
typedef enum {
    BY_PERSON, // up to LANES consecutive people
    BY_TILE,   // the same, all in `tile`, so it needs the people as sorted
    BY_RUN,    // the same, but the CPU takes all of a tile's people in one batch
    // Rows of the item numbered `tile`, such as a patch. The CPU takes all of an item's rows in one
    // batch, and a GPU one in each.
    BY_ROW,
} KernelKind;

#define FOR_EACH_KERNEL(X)                             \
    X(KERNEL_NEXT_LEG, next_leg, BY_PERSON)            \
    X(KERNEL_WAYPOINTS, waypoints, BY_TILE)            \
    X(KERNEL_ROUTE, route, BY_TILE)                    \
    X(KERNEL_ORCA, orca, BY_TILE)                      \
    X(KERNEL_CONTINUUM, continuum, BY_TILE)            \
    X(KERNEL_LOOKAHEAD, lookahead, BY_TILE)            \
    X(KERNEL_POWER_LAW, power_law, BY_TILE)            \
    X(KERNEL_SOCIAL_FORCE, social_force, BY_TILE)      \
    X(KERNEL_RVO, rvo, BY_TILE)                        \
    X(KERNEL_PERSONAL_SPACE, personal_space, BY_TILE)  \
    X(KERNEL_WARM_START, warm_start, BY_TILE)          \
    X(KERNEL_NEIGHBOUR_LIST, neighbour_list, BY_TILE)  \
    X(KERNEL_BACK_OFF, back_off, BY_TILE)              \
    X(KERNEL_PROPOSE, propose, BY_TILE)                \
    X(KERNEL_SURVEY, survey, BY_TILE)                  \
    X(KERNEL_EVALUATE, evaluate, BY_TILE)              \
    X(KERNEL_SUMS, sums, BY_ROW)                       \
    X(KERNEL_COMMIT, commit, BY_TILE)                  \
    X(KERNEL_REPLAN, replan, BY_TILE)                  \
    X(KERNEL_PACK_TRIALS, pack_trials, BY_PERSON)      \
    X(KERNEL_UNPACK_TRIALS, unpack_trials, BY_PERSON)  \
    X(KERNEL_MAKE_WAY, make_way, BY_TILE)              \
    X(KERNEL_MOVE, move, BY_RUN)                       \
    X(KERNEL_MEASURE, measure, BY_TILE)                \
    X(KERNEL_MAP, map, BY_ROW)                         \
    X(KERNEL_STALLS, stalls, BY_TILE)                  \
    X(KERNEL_VACANCIES, vacancies, BY_ROW)             \
    X(KERNEL_SPLAT, splat, BY_ROW)                     \
    X(KERNEL_COST_FIELD, cost_field, BY_ROW)           \
    X(KERNEL_REOPEN, reopen, BY_ROW)                   \
    X(KERNEL_SWEEP, sweep, BY_ROW)                     \
    X(KERNEL_EIKONAL_HALO, eikonal_halo, BY_ROW)       \
    X(KERNEL_DIRECTION_FIELD, direction_field, BY_ROW) \
    X(KERNEL_DIRECTION_RIMS, direction_rims, BY_ROW)   \
    X(KERNEL_CLUSTER, cluster, BY_ROW)                 \
    X(KERNEL_DEPOSIT, deposit, BY_TILE)                \
    X(KERNEL_COLLECT, collect, BY_ROW)                 \
    X(KERNEL_ADD_UP, add_up, BY_ROW)                   \
    X(KERNEL_PACK, pack, BY_PERSON)                    \
    X(KERNEL_UNPACK, unpack, BY_PERSON)                \
    X(KERNEL_ARRIVALS, arrivals, BY_PERSON)            \
    X(KERNEL_REMAINING, remaining, BY_PERSON)          \
    X(KERNEL_CENSUS, census, BY_PERSON)                \
    X(KERNEL_FRAME, frame, BY_PERSON)

#define KERNEL_ENUMERATOR(constant, name, kind) constant,
typedef enum { FOR_EACH_KERNEL(KERNEL_ENUMERATOR) KERNEL_COUNT } Kernel;
