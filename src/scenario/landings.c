#include "scenario/landings.h"

#include <stdlib.h>

#include "scenario/geometry/plane.h"

#define FURTHEST 4.0    // m between the middles of the ends of two flights that share a landing
#define NEAREST 0.1     // m; closer ends leave no room for a landing
#define SAME_LEVEL 0.25 // m
#define LEAST_TURN 0.5  // as a cosine: 60 degrees
enum { CORNERS = 4 };

static int compare_tops(const void *a, const void *b) {
    const Stair *first = *(const Stair *const *)a;
    const Stair *second = *(const Stair *const *)b;
    int order = (first->top.x > second->top.x) - (first->top.x < second->top.x);
    return order ? order : (first > second) - (first < second);
}

static bool turns_into(const Stair *lower, const Stair *upper) {
    return fabs(lower->top_elevation - upper->bottom_elevation) < SAME_LEVEL &&
           point_dot(segment_direction((Segment){lower->bottom, lower->top}),
                     segment_direction((Segment){upper->bottom, upper->top})) < LEAST_TURN;
}

// Returns the first of the flights, which are in the order of their tops' x, from `x` on.
static int first_from(const Stair *const *flights, int count, double x) {
    int low = 0;
    for (int high = count; low < high;) {
        int middle = low + (high - low) / 2;
        if (flights[middle]->top.x < x) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

// Returns the nearest flight that turns into `upper`, or NULL.
static const Stair *flight_below(const Stair *const *flights, int count, const Stair *upper) {
    const Stair *found = NULL;
    double nearest = FURTHEST;
    for (int f = first_from(flights, count, upper->bottom.x - FURTHEST);
         f < count && flights[f]->top.x <= upper->bottom.x + FURTHEST; f++) {
        double distance = segment_length((Segment){flights[f]->top, upper->bottom});
        if (distance > NEAREST && distance < nearest && turns_into(flights[f], upper)) {
            nearest = distance;
            found = flights[f];
        }
    }
    return found;
}

// The ends of two flights lie about one width apart, so a square of twice that holds the landing.
static Shape square_round(Segment ends, Pool *store) {
    Point step = point_minus(ends.b, ends.a);
    Segment axis = {point_along(ends.a, step, -0.5), point_along(ends.b, step, 0.5)};
    Segment left = segment_shift(axis, segment_length(ends));
    Segment right = segment_shift(axis, -segment_length(ends));
    const Point corners[CORNERS] = {right.a, right.b, left.b, left.a};
    Shape square = {.edges = POOL_NEW(store, Segment, CORNERS),
                    .edge_count = CORNERS,
                    .ring_start = POOL_NEW(store, int, 2),
                    .ring_count = 1};
    for (int c = 0; c < CORNERS; c++) {
        square.edges[c] = (Segment){corners[c], corners[(c + 1) % CORNERS]};
    }
    square.ring_start[1] = CORNERS;
    shape_measure(&square);
    return square;
}

static Landing landing_between(const Stair *lower, const Stair *upper, Pool *store) {
    Landing landing = {.stair = *upper, .lower_floor = lower->floor};
    landing.stair.bottom = lower->top;
    landing.stair.top = upper->bottom;
    landing.stair.top_elevation = upper->bottom_elevation;
    landing.stair.area = square_round((Segment){lower->top, upper->bottom}, store);
    return landing;
}

void find_landings(Scenario *scenario, Pool *store) {
    const Stair **flights = NEW(const Stair *, scenario->stair_count + 1);
    int count = 0;
    for (int s = 0; s < scenario->stair_count; s++) {
        const Stair *stair = scenario->stairs + s;
        if (stair->kind == STAIR_STEPS && stair->top_elevation > stair->bottom_elevation) {
            flights[count++] = stair;
        }
    }
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
    qsort(flights, count, sizeof *flights, compare_tops);
    scenario->landings = POOL_NEW(store, Landing, count + 1);
    for (int f = 0; f < count; f++) {
        const Stair *lower = flight_below(flights, count, flights[f]);
        if (lower) {
            scenario->landings[scenario->landing_count++] =
                landing_between(lower, flights[f], store);
        }
    }
    free(flights);
}

bool landing_is_on(const Scenario *scenario, const Landing *landing, int floor) {
    return floor == landing->stair.floor || floor == landing->lower_floor ||
           fabs(scenario->floors[floor].elevation - landing->stair.top_elevation) < SAME_LEVEL;
}
