// What kernels read and write: flat arrays, the same on every backend. Coordinates are local.
#pragma once

#include "models/implicit/implicit_data.h"
#include "models/lookahead/lookahead_data.h"
#include "models/pace_data.h"
#include "models/steering_data.h"
#include "routing/potential/potential_data.h"
#include "sim/measure/map_data.h"
#include "site/site_data.h"

enum {
    MAX_LANES = 16,
    MAX_NEIGHBOURS = 32,
    // A tile's people are sorted into strips, and along each strip into bins. Odd strips run right
    // to left, so that consecutive people are close to each other where a strip ends too.
    STRIP_BITS = 2,
    COLUMN_BITS = 4,
    TILE_STRIPS = 1 << STRIP_BITS,
    TILE_COLUMNS = 1 << COLUMN_BITS,
    TILE_BINS = TILE_STRIPS * TILE_COLUMNS,
};

// Every column is four bytes wide, so that sorting and sending need not know them apart.
// The columns past the basic ones exist only for models that need them.
enum {
    BASIC_COLUMNS = 20,
    ROADMAP_COLUMNS = 21,
    WAYPOINT_COLUMNS = 22,
    STATE_COLUMNS = 29,
    SCRATCH_COLUMNS = 10,
    TILE_COLUMN = 0
};

// All that a person carries from step to step, and from rank to rank.
typedef union {
    struct {
        int32_t *tile; // of this rank's; NO_TILE once gone
        int32_t *id, *agent_class;
        int32_t *counted;             // two bits for each line crossed and not yet left behind
        float *x, *y;                 // m
        float *vx, *vy;               // m/s
        float *heading_x, *heading_y; // the route's direction; zero before setting off
        float *radius;                // m
        float *speed;                 // m/s, free
        float *delay;                 // s
        float *distance;              // m walked
        float *goal_x, *goal_y;       // NAN for one who makes for an exit
        float *reach;                 // m, where the search for neighbours starts: a hint only
        // m. Above 0 for one who has left, and walks on for a moment so that those behind still
        // have someone to follow. They are this far along their heading from (x, y), which stays
        // put.
        float *beyond;
        float *strain; // of being face to face with someone, as models/shoulder_rotation.h explains
        int32_t *anchor;      // where they were at the last look for stalls; 0 if not under way
        int32_t *next_corner; // as routing/roadmap/follow_roadmap.h packs it
        float *resume;        // s at which one who waits at a waypoint goes on; 0 for others
        float *acceleration_xx, *acceleration_xy,
            *acceleration_yy; // m²/s⁴, recent means of the acceleration's products
        // What the last look ahead found: a half-plane of velocities, and a turn to the left as a
        // tangent.
        float *evade_x, *evade_y, *evade_limit, *veer;
    };
    uint32_t *column[STATE_COLUMNS];
} People;

// One person, as a row of `People`'s columns.
typedef union {
    struct {
        int32_t tile, id, agent_class, counted;
        float x, y, vx, vy, heading_x, heading_y;
        float radius, speed, delay, distance, goal_x, goal_y, reach, beyond, strain;
        int32_t anchor, next_corner;
        float resume;
        float acceleration_xx, acceleration_xy, acceleration_yy, evade_x, evade_y, evade_limit,
            veer;
    };
    uint32_t column[STATE_COLUMNS];
} Person;

// What the neighbours need of a person, side by side so that it comes in two loads: x, y, vx and
// vy, then heading_x, heading_y, radius and beyond.
enum { NEIGHBOUR_DATA_QUADS = 2 };

// `Scratch.arrival` where it is not an exit.
enum { ARRIVED_AT_GOAL = -1, NOT_ARRIVED = -2 };

// What one phase of a step hands to the next.
typedef union {
    struct {
        float *route_x, *route_y; // the preferred direction
        union {
            float *target;     // m straight to the goal, or to an exit close by; else INFINITY
            float *space_lost; // once the personal space model has steered
        };
        float *free_speed;        // m/s that the person would walk here alone, but for `ground`
        float *ground;            // the factor on speed where the person stands, in a crowd too
        float *next_vx, *next_vy; // m/s, what the model asks for
        union {
            float *next_strain;
            float *event; // once moved: the share of the step before arriving or changing floor
        };
        int32_t *from_tile; // before the step
        int32_t *arrival;   // who arrives keeps the position from before the step
    };
    uint32_t *column[SCRATCH_COLUMNS];
} Scratch;

typedef struct {
    float range; // m
    int32_t neighbours;
    float horizon, wall_horizon; // s
    float max_speed;             // m/s
    float most_slimming;         // the share of their radius that people can give up
} Avoidance;

// People on their way between ranks. In the post, a person's tile is its number in the whole site.
typedef struct {
    const int32_t *holder_start, *holders, *global, *local; // as in `Domain`
    int32_t columns;                                        // of each person in a box
    uint32_t *outbox;                                       // `room` people for each peer
    int64_t *posted; // for each peer; above `room` if some did not fit
    int32_t room;
    const uint32_t *inbox;
    int32_t first_received; // where the inbox goes among the people
} HaloPack;

// How the run ended for one person.
typedef struct {
    int32_t id, agent_class;
    int32_t exit; // as in `Scratch.arrival`
    int32_t tile;
    float x, y, speed, delay, distance;
    int32_t step; // in which they arrived
    float event;  // as in `Scratch`
} Departure;

// One person in one frame, in local coordinates. The id is 0 for one who has left.
typedef struct {
    int32_t id;
    uint16_t floor;
    uint16_t space_lost; // in SPACE_UNITS, or NO_SPACE
    float x, y;
} TrajectorySample;
enum { SPACE_UNITS = 10000, NO_SPACE = 0xFFFF };

typedef struct {
    int64_t departed;                  // entries in `Tally.departures`
    int64_t max_overlap, max_slimming; // µm
    // The rest start anew in each step.
    int64_t walking_on;          // of the rank's own people, those who have left
    int64_t walking;             // those under way
    int64_t velocity_changes[3]; // the sums of xx, xy and yy of their changes of velocity, in
                                 // SWERVE_UNITs
} Census;
#define VELOCITY_CHANGE_UNIT 0x1p-26F // m²/s²
#define INCONSISTENCY_WINDOW 0.4F     // s over which inconsistency is measured

// Those in one tile who have got nowhere since the last look.
typedef struct {
    int64_t people;
    int64_t first; // of the one with the lowest id, as sim/measure/find_stalls.h packs it
} Standstill;

// A place where a source may put someone.
typedef struct {
    int32_t tile;
    float x, y, radius;
    int32_t is_free;
} Vacancy;

enum { STEP_TICKS = 1 << 20 };

// What this rank has recorded.
typedef struct {
    Census *census;
    int64_t *crossings, *occupancy; // as in `Sample`
    int64_t *floor_left; // by floor: when someone last left it by a link, in STEP_TICKS to a step
    Departure *departures;
    TrajectorySample *frame;
    Standstill *standstills; // by tile
    Vacancy *vacancies;
    float frame_share;   // how far into the step the frame lies
    int32_t space_model; // whose people have a share of space lost
} Tally;

enum { EVERY_MODEL = -1 };

// The one argument of every kernel.
typedef struct {
    People people; // this rank's own first, then the halo; sorted by tile, bin and id
    Scratch scratch;
    Quad *neighbour_data; // as of the sort, so that one tile may move before the next has looked
    int32_t *bin_start;   // for each bin of each tile, its first person; and the count at the end
    Terrain terrain;
    Conditions conditions;
    Potential potential;
    Implicit implicit;
    HaloPack pack;
    Transfer transfer;
    Tally tally;
    Probes probes;
    Pace pace;
    Avoidance avoidance;
    Steering steering;
    int32_t number;    // from 0
    float time;        // s, at the start of the step
    float duration;    // s
    bool anyone_waits; // someone's delay may not have passed
    int32_t model;     // whose people this launch steers; or EVERY_MODEL where there is only one
    // Last, as are its levels: behind a long array of structs, GCC 12's __builtin_clear_padding,
    // which the CUDA stand-in uses, clears the wrong bytes.
    Lookahead lookahead;
} KernelContext;

// What one call of a kernel works on. core/backend/table.h says what it is for each kind.
typedef struct {
    int32_t first, count, tile;
} Batch;
