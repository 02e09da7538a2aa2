// Guides, which make routes cheaper in some directions, and the vectors that they give.
#pragma once

#include "scenario/basics.h"

typedef struct Scenario Scenario;

typedef enum { GUIDE_STROKE, GUIDE_LANES, GUIDE_VORTEX, GUIDE_UNIFORM, GUIDE_FLOW } GuideKind;

// One source of guidance.
typedef struct {
    GuideKind kind;
    int floor;
    bool *guides_group; // one for each group of the scenario
    double begin, end;  // s
    double strength, weight, decay;
    double width; // m
    bool clockwise;
    // A stroke's corners, two on the middle of a lane, a vortex's centre, or where a flow is known.
    Point *points;
    Point *vectors; // of a flow, by point; or the one of uniform guidance
    int count;
    Shape area; // to which it is limited; without edges for none
    Box bounds; // beyond which it has no effect
} Guide;

typedef struct {
    Guide *guides;
    int count;
} Guidance;

// Whether the same guides are for both.
bool groups_share_guidance(const Scenario *scenario, int one, int other);
// How many times a guide has begun or ended by then.
int guidance_changes(const Scenario *scenario, double time);
// False only if no guide ever acts in the box.
bool guidance_reaches(const Scenario *scenario, int floor, Box box);
// The blended guidance for a group at `count` places, `pitch` apart eastward.
enum { GUIDANCE_MAX_ROW = 256 };
typedef struct {
    int floor, group;
    double time;
    Point first;
    double pitch;
    int count;
} GuidanceRow;
void guidance_along(const Scenario *scenario, GuidanceRow row, Point *vectors);
