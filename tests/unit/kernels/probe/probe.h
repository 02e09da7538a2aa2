// The inner parts of the kernels, callable at every vector width.
#pragma once

#include "site/context.h"

enum { MAX_PLANES = 20, MAX_WIDTHS = 4 };

typedef struct {
    int32_t count;
    int32_t index[MAX_NEIGHBOURS]; // nearest first
} NeighbourList;

// The velocities v with x v.x + y v.y <= limit.
typedef struct {
    float x, y, limit;
} Plane;

typedef struct {
    Plane planes[MAX_PLANES];
    float preferred_x, preferred_y, max_speed;
} Puzzle;

typedef struct {
    float x, y;
} Answer;

typedef struct {
    float x, y, vx, vy; // m from the person, and m/s
} Other;

// One person among others, nearest first.
typedef struct {
    Other others[MAX_PLANES];
    float vx, vy, preferred_x, preferred_y;
    float touching; // m
} Meeting;

typedef struct {
    Answer lazy;     // of `avoid_neighbours`
    Answer whole;    // of a program that has everyone's half-plane
    bool leaves_out; // whether some seemed not to matter at first
} Avoidances;

typedef struct {
    // Fills the lists of one tile's people, at their own indices.
    void (*find_neighbours)(const KernelContext *context, int32_t tile, NeighbourList *lists);
    // MAX_LANES puzzles of `count` planes each, of which the first `hard` are never given up.
    void (*solve)(const Puzzle *puzzles, int count, int hard, Answer *answers);
    // MAX_LANES meetings with `count` others each.
    void (*avoid)(const KernelContext *context, const Meeting *meetings, int count,
                  Avoidances *results);
} KernelProbe;

// Those that this CPU can run, from the scalar one on. Returns how many.
int probes_at_hand(const KernelProbe *probes[MAX_WIDTHS]);
