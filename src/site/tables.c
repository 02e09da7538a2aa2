#include "site/tables.h"

#include <string.h>

#include "site/terrain.h"

static void adopt_reliefs(Site *site) {
    const Scenario *scenario = site->scenario;
    ADOPT_NEW(site, reliefs, scenario->floor_count);
    LIST(float) heights = {0};
    for (int f = 0; f < scenario->floor_count; f++) {
        const HeightField *field = &scenario->floors[f].height;
        if (!field->heights) {
            continue;
        }
        site->terrain.reliefs[f] =
            (Relief){(int32_t)heights.count,
                     field->columns,
                     field->rows,
                     (float)field->box.low.x,
                     (float)field->box.low.y,
                     (float)((field->columns - 1) / (field->box.high.x - field->box.low.x)),
                     (float)((field->rows - 1) / (field->box.high.y - field->box.low.y)),
                     (float)field->steepest,
                     (float)((1 - field->slowest) / field->steepest)};
        size_t count = (size_t)field->columns * field->rows;
        LIST_RESERVE(heights, heights.count + count);
        memcpy(heights.items + heights.count, field->heights, count * sizeof(float));
        heights.count += count;
    }
    ADOPT(site, heights, heights.items, heights.count);
}

static Incline incline_of(const Flight *flight) {
    Edge run = edge_between(flight->bottom, flight->top);
    double speeds[2] = {fmax(flight->speed_up, 0), fmax(flight->speed_down, 0)}; // 0 for NAN
    FlightLaw up = flight_law(flight, false);
    FlightLaw down = flight_law(flight, true);
    return (Incline){(float)((run.bx - run.ax) / edge_size(run)),
                     (float)((run.by - run.ay) / edge_size(run)),
                     {(float)up.scale, (float)down.scale},
                     {(float)up.least, (float)down.least},
                     flight->kind == FLIGHT_ESCALATOR ? (float)(speeds[0] - speeds[1]) : 0};
}

static void adopt_halts(Site *site) {
    const Scenario *scenario = site->scenario;
    ADOPT_NEW(site, halts, scenario->waypoint_count);
    for (int w = 0; w < scenario->waypoint_count; w++) {
        const Waypoint *waypoint = scenario->waypoints + w;
        Point point = waypoint->place.stops->point;
        Halt *halt = site->terrain.halts + w;
        *halt = (Halt){waypoint->floor,         (float)point.x,         (float)point.y,
                       (float)waypoint->radius, (float)waypoint->until, {0}};
        for (int q = 0; q < WAIT_QUANTILES; q++) {
            halt->waits[q] = (float)value_at(&waypoint->wait, (q + 0.5) / WAIT_QUANTILES);
        }
    }
}

void tables_open_doors(Site *site) {
    int32_t doors = site->terrain.door_count;
    for (size_t rule = 0; rule < site->rulebook.rules.count; rule++) {
        for (int32_t door = 0; door < doors; door++) {
            site->terrain.uses_exit[rule * doors + door] =
                door_is_open(&site->layout, door, rulebook_exits(&site->rulebook, rule));
        }
    }
}

void tables_create(Site *site) {
    const Scenario *scenario = site->scenario;
    size_t rules = site->rulebook.rules.count;
    adopt_reliefs(site);
    ADOPT_NEW(site, inclines, scenario->flight_count);
    for (int f = 0; f < scenario->flight_count; f++) {
        site->terrain.inclines[f] = incline_of(scenario->flights + f);
        site->terrain.has_belts |= scenario->flights[f].kind == FLIGHT_ESCALATOR;
    }
    if (scenario->waypoint_count > 0) {
        adopt_halts(site);
    }
    ADOPT_NEW(site, rules, rules);
    memcpy(site->terrain.rules, site->rulebook.rules.items, rules * sizeof(Rule));
    ADOPT_NEW(site, uses_exit, rules * site->terrain.door_count);
    tables_open_doors(site);
}
