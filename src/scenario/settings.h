// The models, and the numbers that they take.
#pragma once

enum { SCENARIO_MAX_NEIGHBOURS = 32, SCENARIO_MAX_LEVELS = 8, SCENARIO_MAX_MEMORY = 8 };

typedef enum {
    MODEL_ORCA,
    MODEL_LOOKAHEAD,
    MODEL_CONTINUUM,
    MODEL_CONTINUUM_LOOKAHEAD,
    MODEL_HYBRID,
    MODEL_IMPLICIT,
    MODEL_POWER_LAW,
    MODEL_SOCIAL_FORCE,
    MODEL_RVO,
    MODEL_PERSONAL_SPACE,
    MODEL_COUNT
} ModelName;
// As `model.name` spells the model of that number; NULL past the last.
const char *scenario_model_name(int number);

typedef enum { CALIBRATION_DESIGN, CALIBRATION_LABORATORY, CALIBRATION_NONE } Calibration;
typedef enum { ROUTING_SHORTEST, ROUTING_CONGESTION } Routing;

typedef struct {
    int levels;
    double interval;           // s that the first level looks ahead; each further one doubles it
    double refresh;            // s between two looks
    double coarsening;         // by which radii shrink and cells grow from level to level
    double separation;         // m, the widest gap within a cluster
    double max_inconsistency;  // m/s² at which no level is left; 0: never
    double blend_density[2];   // per m² at which the hybrid starts and ends turning continuous
    double blend_variation[2]; // the spread of velocities over their mean, and back to discrete
} LookaheadOptions;

// The dynamic potential. docs/continuum.md explains each.
typedef struct {
    double interval, memory;         // s
    double length, time, discomfort; // weights
    double spread;                   // m
    int falloff;
    double density[2]; // per m²
    double slowest;    // m/s
    double foresight;  // s
    double foresight_discomfort;
    double keep_right; // m
} PotentialOptions;

// Of `implicit` and `power-law`. docs/implicit.md explains each.
typedef struct {
    double strength, exponent;
    double cutoff;    // s
    double goal_rate; // 1/s
    double smoothing, barrier;
    int iterations, memory;
    double tolerance; // m/s
} PowerLawOptions;

// docs/steering.md explains these three.
typedef struct {
    double strength;   // N
    double falloff;    // m
    double stiffness;  // kg/s²
    double friction;   // kg/(m s)
    double mass;       // kg
    double relaxation; // s
} SocialForceOptions;

typedef struct {
    double caution; // m
    int samples;
} RvoOptions;

typedef struct {
    double idle_radius, moving_radius; // m
    double stretch;                    // m for each m/s
    double pull, resistance, variety;
} PersonalSpaceOptions;

typedef struct {
    ModelName name;
    Calibration calibration;
    double range;        // m, how far people see each other
    int neighbours;      // how many of the nearest they heed
    double horizon;      // s, how far ahead they avoid each other
    double wall_horizon; // s, and walls
    double max_speed;    // m/s
    double min_girth;    // the share of their radius down to which people squeeze past
} ModelOptions;
