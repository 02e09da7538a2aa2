// Stairs, ramps and escalators.
#include "scenario/heights.h"
#include "scenario/plane.h"
#include "scenario/shapes.h"

#define STEEPEST 2.0 // rise over run: a ship's ladder
#define SHORTEST 0.1 // m in plan
// Our assumption: the share of speed that a ramp takes for each unit of slope.
#define RAMP_DRAG_UP 1.3
#define RAMP_DRAG_DOWN 0.5

static const char *const KINDS[] = {"stair", "ramp", "escalator", NULL};

static bool read_end(const Section *item, const char *key, Point *point, double *elevation) {
    const Range range = {-GEOMETRY_MAX_COORDINATE, GEOMETRY_MAX_COORDINATE, " m", false};
    const Node *node = require(item, key, "[10, 1, 3]");
    double numbers[3] = {0};
    if (!node || !read_numbers(item, node, "[x, y, elevation]", range, 3, numbers) ||
        !read_number_node(item, node->last, "the elevation",
                          (Range){-MAX_HEIGHT, MAX_HEIGHT, " m", false}, elevation)) {
        return false;
    }
    echo_node(item, node);
    *point = (Point){numbers[0], numbers[1]};
    return make_local(item, node, point);
}

static bool check_slope(const Section *item, const Flight *flight) {
    const Node *top = node_find(item->node, "top");
    double run = segment_length((Segment){flight->bottom, flight->top});
    double rise = flight->top_elevation - flight->bottom_elevation;
    if (rise < 0) {
        return refuse(item, top, "its 'top' is %g m below its 'bottom'; swap them", -rise);
    }
    return (run >= SHORTEST && rise <= STEEPEST * run) ||
           refuse(
               item, top,
               "it rises %g m over %g m in plan; 'bottom' and 'top' are [x, y, elevation] of the "
               "middles of its ends, at least %g m apart and no steeper than %g in 1",
               rise, run, SHORTEST, STEEPEST);
}

static bool check_place(const Section *item, const Flight *flight) {
    const Floor *floor = item->loader->scenario->floors + flight->floor;
    Box box = flight->area.edges ? flight->area.bounds : floor->walkable.bounds;
    Box axis = box_join((Box){flight->bottom, flight->bottom}, (Box){flight->top, flight->top});
    return boxes_overlap(box, axis) ||
           refuse(item, node_find(item->node, "bottom"),
                  "the way from %s to %s misses its area on floor '%s'",
                  describe_point(item->loader, flight->bottom),
                  describe_point(item->loader, flight->top), floor->name);
}

static bool read_speeds(const Section *item, Flight *flight) {
    const Range range = {0.01, 10, " m/s", false};
    return read_if_given(item, "speed_up", range, &flight->speed_up) &&
           read_if_given(item, "speed_down", range, &flight->speed_down) &&
           (flight->kind != FLIGHT_ESCALATOR ||
            isnan(flight->speed_up) != isnan(flight->speed_down) ||
            refuse(item, NULL,
                   "an escalator runs one way; give it either 'speed_up' or 'speed_down', such as "
                   "0.5"));
}

static bool read_flight(const Section *item, Flight *flight) {
    *flight =
        (Flight){.name = item->name, .source = item->source, .speed_up = NAN, .speed_down = NAN};
    int kind = FLIGHT_STAIR;
    bool read =
        read_floor_key(item, &flight->floor) && read_choice(item, "kind", "kind", KINDS, &kind);
    flight->kind = (FlightKind)kind;
    return read &&
           (!node_find(item->node, "area") ||
            read_area_on_floor(item, flight->floor, &flight->area)) &&
           read_end(item, "bottom", &flight->bottom, &flight->bottom_elevation) &&
           read_end(item, "top", &flight->top, &flight->top_elevation) &&
           check_slope(item, flight) && check_place(item, flight) && read_speeds(item, flight);
}

static bool add_to_floor(const Section *item, const Flight *flight) {
    Scenario *scenario = item->loader->scenario;
    Floor *floor = scenario->floors + flight->floor;
    int count = floor->flight_count;
    if ((count & (count - 1)) == 0) { // full at every power of two
        const Flight **grown = POOL_NEW(scenario->store, const Flight *, 2 * count + 1);
        for (int f = 0; f < count; f++) {
            grown[f] = floor->flights[f];
        }
        floor->flights = grown;
    }
    floor->flights[floor->flight_count++] = flight;
    return floor->flight_count == 1 || (flight->area.edges && floor->flights[0]->area.edges) ||
           refuse(item, NULL, "floor '%s' has the stair '%s' too; give each an 'area'", floor->name,
                  floor->flights[0]->name);
}

bool read_flights(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    const Section *items = open_list(top, "stairs", &FLIGHT_KEYS, &scenario->flight_count);
    scenario->flights = POOL_NEW(scenario->store, Flight, scenario->flight_count);
    bool read = items != NULL;
    for (int i = 0; read && i < scenario->flight_count; i++) {
        read = read_flight(items + i, scenario->flights + i) &&
               add_to_floor(items + i, scenario->flights + i);
    }
    return read;
}

FlightLaw flight_law(const Flight *flight, bool downward) {
    double given = fmin((downward ? flight->speed_down : flight->speed_up) / ADULT_SPEED, 1);
    bool is_given = !isnan(downward ? flight->speed_down : flight->speed_up);
    if (flight->kind != FLIGHT_RAMP) {
        return (FlightLaw){is_given ? given / (downward ? ADULT_STAIR_DOWN : ADULT_STAIR_UP) : 1,
                           0};
    }
    double slope = (flight->top_elevation - flight->bottom_elevation) /
                   segment_length((Segment){flight->bottom, flight->top});
    return is_given ? (FlightLaw){0, given}
                    : (FlightLaw){1, 1 - slope * (downward ? RAMP_DRAG_DOWN : RAMP_DRAG_UP)};
}

static double adult_factor(const Flight *flight, bool downward) {
    FlightLaw law = flight_law(flight, downward);
    return fmax(law.scale * (downward ? ADULT_STAIR_DOWN : ADULT_STAIR_UP), law.least);
}

double flight_route_factor(const Flight *flight) {
    if (flight->kind == FLIGHT_ESCALATOR) {
        return fmax(flight->speed_up, flight->speed_down) / ADULT_SPEED;
    }
    return 2 / (1 / adult_factor(flight, false) + 1 / adult_factor(flight, true));
}

// Where flights overlap, the last holds.
const Flight *flight_at(const Floor *floor, Point point) {
    for (int f = floor->flight_count - 1; f >= 0; f--) {
        const Flight *flight = floor->flights[f];
        if (!flight->area.edges || shape_holds(&flight->area, point)) {
            return flight;
        }
    }
    return NULL;
}

double elevation_at(const Floor *floor, Point point) {
    const Flight *flight = flight_at(floor, point);
    if (!flight) {
        return floor->elevation + height_at(&floor->height, point);
    }
    Point run = point_minus(flight->top, flight->bottom);
    double share = point_dot(point_minus(point, flight->bottom), run) / point_dot(run, run);
    return flight->bottom_elevation +
           (flight->top_elevation - flight->bottom_elevation) * fmin(fmax(share, 0), 1);
}
