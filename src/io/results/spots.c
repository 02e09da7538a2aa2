#include "io/results/spots.h"

#include "io/results/counters.h"
#include "io/results/json.h"

#define LANDMARK_REACH 30.0 // m
#define JAM_REACH 25.0F     // m within which spots with one landmark are one jam
enum { SPOTS_LISTED = 10 }; // before only other floors add theirs

typedef struct {
    const MapCell *cell;
    int landmark; // a counter, or -1
} Spot;

void set_place(json_t *object, const Scenario *scenario, int floor, float x, float y) {
    set_text(object, "floor", scenario->floors[floor].name);
    set_number(object, "x", scenario->origin.x + x);
    set_number(object, "y", scenario->origin.y + y);
}

// Returns the nearest exit, link, line or door on the cell's floor. If the cell cleared, those
// close by that anyone used come first, because one that nobody was making for would mislead. If it
// did not clear, an unused one may be just what holds people up.
static int landmark_of(const Scenario *scenario, const MapCell *cell, const FlowMeter *meter,
                       bool has_cleared) {
    double least = INFINITY;
    int nearest = -1;
    for (int c = 0; c < counter_count(scenario); c++) {
        Counter counter = counter_at(scenario, c);
        bool in_use = !has_cleared || !isnan(meter->flows[c].last);
        double distance = counter_distance(&counter, cell->floor, (Point){cell->x, cell->y});
        double rank = distance + (in_use && distance < LANDMARK_REACH ? 0 : LANDMARK_REACH);
        if (rank < least) {
            least = rank;
            nearest = c;
        }
    }
    return nearest;
}

// Whether a spot is worth listing. A floor's first always is. A place that was merely dense is not,
// if its floor has a real jam.
static bool is_worth_listing(Spot spot, const Spot *listed, int count) {
    const MapCell *cell = spot.cell;
    bool floor_is_new = true;
    for (const Spot *other = listed; other < listed + count; other++) {
        if (other->cell->floor != cell->floor) {
            continue;
        }
        floor_is_new = false;
        if ((other->landmark == spot.landmark &&
             hypotf(other->cell->x - cell->x, other->cell->y - cell->y) < JAM_REACH) ||
            (other->cell->congested_time > 0 && cell->congested_time == 0)) {
            return false;
        }
    }
    return floor_is_new || count < SPOTS_LISTED;
}

static json_t *describe_landmark(const Scenario *scenario, Spot spot) {
    if (spot.landmark < 0) {
        return json_null();
    }
    Counter counter = counter_at(scenario, spot.landmark);
    double distance =
        counter_distance(&counter, spot.cell->floor, (Point){spot.cell->x, spot.cell->y});
    return json_pack("{ss ss so}", "kind", counter_kind_name(counter.kind), "name", counter.name,
                     "distance", rounded_number(distance));
}

static void describe_spot(json_t *item, const Scenario *scenario, Spot spot,
                          double significant_time) {
    const MapCell *cell = spot.cell;
    set_place(item, scenario, cell->floor, cell->x, cell->y);
    json_object_set_new(item, "near", describe_landmark(scenario, spot));
    set_number(item, "peak_density", cell->peak_density);
    set_number(item, "congested_time", cell->congested_time);
    set_number(item, "peak_pressure", cell->peak_pressure);
    set_number(item, "clear_time", cell->clear_time);
    json_object_set_new(item, "significant", json_boolean(cell->congested_time > significant_time));
}

void spots_add(json_t *root, const Scenario *scenario, const Crowding *crowding,
               const FlowMeter *meter, const Summary *summary) {
    json_t *items = add_array(root, "worst_spots");
    Spot listed[MOST_SPOTS];
    int count = 0;
    for (const MapCell *cell = crowding->spots; cell < crowding->spots + crowding->spot_count;
         cell++) {
        bool has_cleared =
            summary->inside == 0 || cell->clear_time < (float)summary->simulated_time;
        Spot spot = {cell, landmark_of(scenario, cell, meter, has_cleared)};
        if (is_worth_listing(spot, listed, count)) {
            listed[count++] = spot;
            describe_spot(append_object(items), scenario, spot, crowding->significant_time);
        }
    }
}
