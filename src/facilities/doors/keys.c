// The keys of `doors`. Doors are counted like measuring lines, so they follow those in the
// scenario.
#include <string.h>

#include "scenario/geometry/plane.h"
#include "scenario/schema/loader.h"
#include "scenario/sections/control.h"

#define JAMB_MISS 0.1 // m; no body is narrow enough to slip through such a gap

static const Key ROWS[] = {
    {NAME_KEY},
    {FLOOR_KEY(MeasureLine)},
    {LINE(MeasureLine, line), REQUIRED(LINE_EXAMPLE),
     .about = "The line runs from jamb to jamb, with each end within " TEXT_OF(
         JAMB_MISS) " m of a wall or another door."},
    {SHUT_KEY(MeasureLine)},
    {REROUTE_KEY(MeasureLine)},
    {ONE_WAY_KEY(MeasureLine), .about = "People pass only from its left to its right, looking from "
                                        "the line's first point to its second."},
    {MAX_FLOW_KEY(MeasureLine)},
    {0}};
static const Keys KEYS = {"in a door", ROWS, .noun = "door"};

// An end may also meet another door, as in a row of turnstiles.
static bool check_jamb(const Section *item, const MeasureLine *door, Point end) {
    const Scenario *scenario = item->loader->scenario;
    const Shape *floor = &scenario->floors[door->floor].walkable;
    double gap = shape_holds(floor, end) ? INFINITY : 0;
    for (int e = 0; e < floor->edge_count; e++) {
        gap = fmin(gap, segment_distance(floor->edges[e], end));
    }
    for (const MeasureLine *other = scenario->lines;
         gap > JAMB_MISS && other < scenario->lines + scenario->line_count; other++) {
        if (other != door && other->is_door && other->floor == door->floor) {
            gap = fmin(gap, segment_distance(other->line, end));
        }
    }
    return gap <= JAMB_MISS || refuse(item, node_find(item->node, "line"),
                                      "its end at %s is %.2g m from any wall, so people could slip "
                                      "round it; draw it from jamb to jamb",
                                      describe_point(item->loader, end), gap);
}

static bool read_doors(const Section *top, void *storage) {
    (void)storage;
    Scenario *scenario = top->loader->scenario;
    const Section *items = open_list(top, "doors", &scenario->door_count);
    int count = scenario->door_count;
    MeasureLine *lines = POOL_NEW(scenario->store, MeasureLine, scenario->line_count + count);
    scenario->lines = memcpy(lines, scenario->lines, scenario->line_count * sizeof *lines);
    MeasureLine *doors = lines + scenario->line_count;
    scenario->line_count += count;
    bool read = items != NULL;
    for (int i = 0; read && i < count; i++) {
        doors[i] = (MeasureLine){.name = items[i].name, .source = items[i].source, .is_door = true};
        read = read_keys(items + i, doors + i);
    }
    for (int i = 0; read && i < count; i++) {
        read = check_jamb(items + i, doors + i, doors[i].line.a) &&
               check_jamb(items + i, doors + i, doors[i].line.b);
    }
    return read;
}

const Extension doors_extension = {.key = {"doors", &LIST_TYPE, .keys = &KEYS,
                                           .about = "Doors are openings within a floor that are "
                                                    "counted, and may be shut, capped or one-way."},
                                   .read = read_doors};
