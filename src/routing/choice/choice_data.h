// Route choice, as its kernels see it.
//
// An *alternative* is a way on from a route cell, named by the next passage or exit on it. A
// *choice set* holds the best few alternatives of every cell towards some of the exits, each in a
// *slot*. `SiteData.alternatives` has two words for a cell's slot: the alternative, which packs the
// passage and the walking time to it, and a steering point. A *node* of the route graph is one
// passage in one set.
#pragma once

#include "site/context.h"

// Times are binned by the bits of a float, so that bins are 0.5 s wide up to FIRST_OCTAVE and then
// double with the time. The last one ends after 17 minutes.
#define FIRST_OCTAVE 4.0F // s
enum { TIME_BINS = 64, KNOTS = TIME_BINS + 1, BIN_BITS = 8, TIME_BITS = 15 };
enum { TIME_MASK = (1 << TIME_BITS) - 1, ONE_AS_BITS = 0x3F800000, TIME_SHIFT = 12 };

// An empty slot holds 0, and so has no passage.
enum { NO_PASSAGE = -1 };

// `SetData.exit` where people need not have learned of one particular exit.
enum { FAMILIAR_EXITS = -1, ANY_LEARNED_EXIT = -2 };

typedef struct {
    Span slots;
    int32_t exit;
} SetData;

enum { LEARNED_WORDS = 4, RAYS = 512 };

// A point of an exit, or a sign, and how far it can be seen on one floor.
typedef struct {
    int32_t floor;
    float x, y, range;
    Edge link;                    // through which it is seen, from the right; or all zero
    int32_t exits[LEARNED_WORDS]; // a bit for each that it tells of
    float depth[RAYS];            // m, by ray_towards()
} Viewpoint;

// A node's counts are of the people who head for it, by the bin of their walking time. The last is
// of those near it who are held up.
enum { HELD_UP_COUNT = TIME_BINS, QUEUE_COUNTS };
#define QUEUE_REACH 8.0F // s of walking that count as near
enum { GAIN_BINS = 64 };

typedef struct {
    int32_t set_count, passage_count, viewpoint_count;
    int32_t first_crossed, goal, first_gap; // passages: those before the first are exits
    bool weighs_queues, has_potential;
    float speed;  // m/s, that walking times assume
    float beyond; // m past a passage within which no alternative leads back to it
    float min_gain, min_gain_share;
    bool all_alike; // people leave their own speed out of it
    float chance;   // that a person reconsiders in this round
    int32_t draw;   // the number of the round, for that

    const SetData *sets;
    const int32_t *set_of_slot;
    const float *weights; // by agent class and set: the factor on its times, or 0 if not theirs
    const int32_t *unfamiliar; // by agent class and word: the exits that they can learn of
    const Viewpoint *viewpoints;
    const Edge *lines; // by bottleneck

    const int32_t *nodes;  // by set and passage, or -1
    const float *walk_on;  // by node: s from there to the end, with nobody else about
    const float *forecast; // by node and knot: s until the end, for one who reaches it at that time
    const float *cutoffs; // by node: the least surplus gain in s with which people may change to it
    int64_t *counts;      // by node: QUEUE_COUNTS, or GAIN_BINS of those who would change to it
    int64_t *passed;      // by passage of a gap, since the start
} ChoiceData;

typedef struct {
    KernelContext context;
    ChoiceData choice;
} ChoiceArguments;
