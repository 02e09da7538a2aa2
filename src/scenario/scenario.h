// A validated, read-only scenario with every default filled in.
//
// All coordinates are local: the user's, less `Scenario.origin`. Units are metres and seconds.
#pragma once

#include <math.h>

#include "models/pace_data.h"
#include "scenario/population.h"

// Floats resolve 0.25 mm at half this distance from the origin.
#define SCENARIO_MAX_EXTENT 8000.0
// A line this close to a floor's outline counts as lying on it.
#define SCENARIO_SNAP 0.02
// Heights at the crossings of a regular grid, in rows from the south. Level beyond its box.
typedef struct {
    float *heights; // m above the floor's elevation; NULL for a flat floor
    int columns, rows;
    Box box;
    double steepest; // the slope from which on speed changes no more
    double slowest;  // the factor on speed up that slope
} Heightfield;

double height_at(const Heightfield *field, Point point);

typedef enum { STAIR_STEPS, STAIR_RAMP, STAIR_ESCALATOR } StairKind;

// A part of a floor that rises evenly.
typedef struct {
    char *name;
    SourceLine source;
    int floor;
    StairKind kind;
    Shape area; // cut to the floor; without edges for all of it
    Point bottom, top;
    double bottom_elevation, top_elevation;
    // An adult's m/s in plan, or NAN. An escalator has the one of its direction.
    double speed_up, speed_down;
} Stair;

// The factors on the free speed for an adult, as in Weidmann's survey.
#define ADULT_SPEED 1.34 // m/s
#define ADULT_STAIR_UP (0.61 / ADULT_SPEED)
#define ADULT_STAIR_DOWN (0.69 / ADULT_SPEED)

// The factor on a person's free speed is their own on stairs times `scale`, from `least` to 1.
typedef struct {
    double scale, least;
} StairLaw;
StairLaw stair_law(const Stair *stair, bool downward);
// The factor that routes reckon with: an adult's, over the way up and down again.
double stair_route_factor(const Stair *stair);

typedef struct {
    char *name;
    SourceLine source;
    double elevation;
    Heightfield height;
    Shape walkable; // less the obstacles
    char *wkt;      // the same, in the user's coordinates
    const Stair **stairs;
    int stair_count;
} Floor;

// NULL off its stairs.
const Stair *stair_at(const Floor *floor, Point point);
double elevation_at(const Floor *floor, Point point);

typedef struct {
    double from, until; // s; INFINITY for good
} TimeInterval;

// When and how an exit, a link or a door lets people through.
typedef struct {
    TimeInterval *shut; // in order
    int shut_count;
    bool reroutes;    // people do not wait for it to open again
    bool one_way;     // from its left to its right,
    bool is_reversed; // or the other way
    double max_flow;  // people a second; 0 for no cap
} Control;

// NULL while it is open.
const TimeInterval *shut_interval(const Control *control, double time);

typedef struct {
    char *name;
    SourceLine source;
    int floors[2]; // as in `between`
    Segment line;  // directed so that floors[0] is on its left and floors[1] on its right
    Control control;
} Link;

typedef struct {
    char *name;
    SourceLine source;
    int floor;
    Shape area;          // cut to the floor
    double speed_factor; // NAN: it leaves the speed alone
    double discomfort;   // a second here counts as this many more
} Zone;

typedef struct {
    int floor;
    Shape area;           // cut to the floor
    TimedPath extinction; // 1/m, as its x; there is none before the first stop
} Smoke;

// The factor on speed in it.
double smoke_factor(const Smoke *smoke, double time);

// A periodic gate: an area that may be entered only for a part of each period.
typedef struct {
    char *name;
    SourceLine source;
    int floor;
    Shape area;                   // cut to the floor
    double period, opens, closes; // s; `closes` may lie in the next period
} Gate;

// A moving obstacle.
typedef struct {
    char *name;
    SourceLine source;
    int floor;
    TimedPath path;
    double radius;     // m
    double ahead;      // s of its way on which the next two hold
    double discomfort; // as in `Zone`
    double speed_factor;
} Mover;

typedef struct {
    char *name;
    SourceLine source;
    int floor;
    bool is_area;
    Segment line;
    Shape area; // cut to the floor
    Control control;
} Exit;

// Or a door, which is counted alike.
typedef struct {
    char *name;
    SourceLine source;
    int floor;
    Segment line;
    bool is_door;
    Control control;
} MeasureLine;

typedef struct {
    char *name;
    SourceLine source;
    int floor;
    Shape area; // cut to the floor
} MeasureArea;

typedef enum { GUIDE_STROKE, GUIDE_LANES, GUIDE_VORTEX, GUIDE_UNIFORM, GUIDE_FLOW } GuideKind;

// One source of guidance. docs/guidance.md explains it.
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
    bool is_sketched; // others may take their place during the run
} Guidance;

typedef struct Scenario {
    char *path;
    char *name;
    uint64_t seed;
    double step, limit; // s; the step is `time.step` over `substeps`
    int substeps;
    ModelOptions model;
    Pace paces[MODEL_COUNT];
    LookaheadOptions lookahead;
    PowerLawOptions power_law;
    SocialForceOptions social_force;
    RvoOptions rvo;
    PersonalSpaceOptions personal_space;
    Guidance guidance;
    Routing routing;
    PotentialOptions potential;
    double tile;             // m, the side of a tile
    int cells_per_tile;      // route cells along that side
    double fps;              // 0: no trajectory
    double map_cell;         // m, about; 0: no maps
    double map_interval;     // s between two looks for the maps
    double measure_interval; // s between the rows of flows.csv and areas.csv

    Point origin; // whole metres, in the user's coordinates, near the middle of the site
    int32_t people;
    double min_radius, max_radius;
    bool is_rescaled;  // its text has other units than metres
    bool has_profiles; // some group names any
    bool has_controls; // some counter shuts, is one-way or has a cap

    Floor *floors;
    Link *links;
    Zone *zones;
    Gate *gates;
    Mover *movers;
    Exit *exits;
    Stair *stairs;
    Smoke *smoke;
    Waypoint *waypoints;
    Group *groups;      // the sources last
    MeasureLine *lines; // the doors last
    MeasureArea *areas;
    int floor_count, link_count, zone_count, exit_count, group_count, line_count, area_count;
    int gate_count, mover_count, stair_count, smoke_count, waypoint_count, source_count;
    int door_count;

    struct json_t *echo;         // the scenario as JSON, for summary.json
    struct ScenarioStore *store; // owns the text that every `SourceLine` points to
    struct Originals *originals;
} Scenario;

// Reads the file, applies each "KEY=VALUE" of `settings`, and validates. NULL on an error.
Scenario *scenario_load(const char *path, const char *const *settings, int setting_count,
                        Error *error);
// The same from what an earlier load kept, which it takes.
Scenario *scenario_load_again(struct Originals *originals, Error *error);
void scenario_free(Scenario *scenario);

// Exits, links, lines and doors are *counters*, numbered in that order.
static inline int counter_count(const Scenario *scenario) {
    return scenario->exit_count + scenario->link_count + scenario->line_count;
}
static inline int first_door(const Scenario *scenario) {
    return counter_count(scenario) - scenario->door_count;
}
const Control *counter_control(const Scenario *scenario, int counter);

static inline const Group *scenario_source(const Scenario *scenario, int number) {
    return scenario->groups + (scenario->group_count - scenario->source_count + number);
}

// m, the side of a route cell.
static inline double scenario_cell(const Scenario *scenario) {
    return scenario->tile / scenario->cells_per_tile;
}

// Along a tile's side; 0 where there are no maps.
static inline int scenario_map_cells(const Scenario *scenario) {
    return scenario->map_cell > 0 ? (int)ceil(scenario->tile / scenario->map_cell - 1e-9) : 0;
}

bool scenario_uses_model(const Scenario *scenario, ModelName model);
bool scenario_looks_ahead(const Scenario *scenario);
bool scenario_has_power_law(const Scenario *scenario);
bool scenario_has_roadmaps(const Scenario *scenario);
// Whether a group's route answers to the crowd.
bool group_heeds_crowd(const Scenario *scenario, const Group *group);
// Whether it follows a dynamic potential, for that or any other reason.
bool group_replans(const Scenario *scenario, const Group *group);
// Whether the same guides are for both, and always will be.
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
// How many steps an interval lasts: one at least.
int64_t scenario_steps_in(const Scenario *scenario, double interval);
// m, the side of a map cell; 0 where there are no maps.
static inline double scenario_map_pitch(const Scenario *scenario) {
    return scenario->map_cell > 0 ? scenario->tile / scenario_map_cells(scenario) : 0;
}
// Between two looks for the maps.
static inline int64_t scenario_map_steps(const Scenario *scenario) {
    return scenario_steps_in(scenario, scenario->map_interval);
}
// m from a person within which they add to the potential's cost; 0 if nobody does.
double scenario_splat_reach(const Scenario *scenario);
// m within which people can matter to one who looks so many levels ahead.
double scenario_band_edge(const Scenario *scenario, int level);
