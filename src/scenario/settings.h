// The numbers that hold for all models. docs/reference.md explains each under the same name.
#pragma once

enum { SCENARIO_MAX_NEIGHBOURS = 32 };

typedef enum {
    CALIBRATION_DESIGN,
    CALIBRATION_LABORATORY,
    CALIBRATION_NONE,
    CALIBRATION_GREEN_GUIDE
} Calibration;
typedef enum { ROUTING_SHORTEST, ROUTING_CONGESTION, ROUTING_POTENTIAL } Routing;

// Route choice.
typedef struct {
    double interval, reconsider; // s
    double min_gain;             // s
    double min_gain_share;
    double memory; // s
    int alternatives;
    double sight; // m
} ChoiceOptions;

// The dynamic potential.
typedef struct {
    double interval, memory; // s
    double length_weight, time_weight, discomfort_weight;
    double spread; // m
    int falloff;
    double flow_density[2]; // per m²
    double min_speed;       // m/s
    double foresight;       // s
    double foresight_discomfort;
    double keep_right; // m
} PotentialOptions;

typedef struct {
    int name; // the model's place in the catalogue
    Calibration calibration;
    double range;        // m, how far people see each other
    int neighbours;      // how many of the nearest they heed
    double horizon;      // s, how far ahead they avoid each other
    double wall_horizon; // s, and walls
    double max_speed;    // m/s
    double min_girth;    // the share of their radius down to which people squeeze past
} ModelOptions;
