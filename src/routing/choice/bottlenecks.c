#include "routing/choice/bottlenecks.h"

#include "routing/choice/gaps.h"

// What people expect of a bottleneck until they have seen it serve a queue. It is about what `orca`
// gives under each calibration, in people a second for each metre of effective width.
static const double LEVEL_FLOWS[] = {[CALIBRATION_DESIGN] = 1.23,
                                     [CALIBRATION_LABORATORY] = 1.9,
                                     [CALIBRATION_NONE] = 4.8,
                                     [CALIBRATION_GREEN_GUIDE] = 1.4};
#define UNUSED_WIDTH 0.15 // m, at the jambs
#define UNLIMITED 1e6F    // people a second

// Returns the factor on an adult's speed.
static double ground_at(const Scenario *scenario, int floor, Point point) {
    const Stair *stair = stair_at(scenario->floors + floor, point);
    double factor = stair ? stair_route_factor(stair) : 1;
    for (const Zone *zone = scenario->zones; zone < scenario->zones + scenario->zone_count;
         zone++) {
        if (zone->floor == floor && zone->speed_factor < factor &&
            shape_holds(&zone->area, point)) {
            factor = zone->speed_factor;
        }
    }
    return factor;
}

// Slower people walk closer together, so the flow falls less than the speed. On stairs it is 0.7.
static double flow_factor(const Scenario *scenario, const Bottleneck *bottleneck) {
    Edge line = bottleneck->line;
    Point middle = point_along(line, 0.5);
    double slowest = 1;
    for (int side = 0; side < 2; side++) {
        double left = (side ? -0.3 : 0.3) / edge_size(line);
        Point point = {middle.x - left * (line.by - line.ay),
                       middle.y + left * (line.bx - line.ax)};
        slowest = smaller(slowest, ground_at(scenario, bottleneck->floors[side], point));
    }
    return sqrt(slowest);
}

static float rate_through(const Scenario *scenario, double width, const Control *control) {
    double rate = LEVEL_FLOWS[scenario->model.calibration] * width;
    return (float)(control && control->max_flow > 0 ? smaller(rate, control->max_flow) : rate);
}

static Bottleneck across(const Scenario *scenario, BottleneckKind kind, const int *floors,
                         Edge line, const Control *control) {
    Bottleneck bottleneck = {kind, {floors[0], floors[1]}, line, 0, control};
    double width = larger(edge_size(line) - UNUSED_WIDTH, smaller(edge_size(line), 0.5));
    bottleneck.rate = rate_through(scenario, flow_factor(scenario, &bottleneck) * width, control);
    return bottleneck;
}

// An area is entered over about half of its outline.
static Bottleneck at_exit(const Scenario *scenario, const Exit *exit) {
    int floors[] = {exit->floor, exit->floor};
    if (!exit->is_area) {
        return across(scenario, BOTTLENECK_EXIT, floors, edge_of(exit->line), &exit->control);
    }
    return (Bottleneck){BOTTLENECK_EXIT,
                        {exit->floor, exit->floor},
                        edge_of(exit->area.edges[0]),
                        rate_through(scenario, 0.5 * shape_perimeter(&exit->area), &exit->control),
                        &exit->control};
}

// A door right before an exit or a link may have no route cell behind it, and then is no passage of
// its own. So the exit or link takes on its rate and its timetable.
static void take_on_close_doors(const Scenario *scenario, Bottlenecks *all) {
    double reach = 3 * scenario_cell(scenario);
    for (int d = first_door(scenario); d < counter_count(scenario); d++) {
        const Bottleneck *door = all->items + d;
        bool has_control = door->control->shut_count > 0 || door->control->max_flow > 0;
        for (int b = 0; has_control && b < scenario->exit_count + scenario->link_count; b++) {
            Bottleneck *next = all->items + b;
            if ((next->floors[0] == door->floors[0] || next->floors[1] == door->floors[0]) &&
                distance2_to_edge(door->line, point_along(next->line, 0.1)) < reach * reach &&
                distance2_to_edge(door->line, point_along(next->line, 0.9)) < reach * reach &&
                fabs(place_along(door->line, point_along(next->line, 0.5)) - 0.5) < 0.5) {
                next->rate = fminf(next->rate, door->rate);
                next->control = next->control->shut_count > 0 ? next->control : door->control;
            }
        }
    }
}

static EdgeList named_lines(const Scenario *scenario, const Bottlenecks *all, int floor) {
    EdgeList lines = {0};
    for (int c = 0; c < counter_count(scenario); c++) {
        const Bottleneck *named = all->items + c;
        if (named->kind != BOTTLENECK_NONE &&
            (named->floors[0] == floor || named->floors[1] == floor)) {
            LIST_PUSH(lines, named->line);
        }
    }
    return lines;
}

static void add_gaps(const Scenario *scenario, Bottlenecks *all) {
    for (int floor = 0; floor < scenario->floor_count; floor++) {
        EdgeList named = named_lines(scenario, all, floor);
        EdgeList gaps = find_gaps(&scenario->floors[floor].walkable, &named);
        for (size_t g = 0; g < gaps.count && all->count < SCENARIO_MAX_BOTTLENECKS; g++) {
            LIST_PUSH(*all, across(scenario, BOTTLENECK_OPENING, (int[]){floor, floor},
                                   gaps.items[g], NULL));
        }
        free(named.items);
        free(gaps.items);
    }
}

Bottlenecks list_bottlenecks(const Scenario *scenario, bool with_gaps) {
    const Bottleneck none = {.kind = BOTTLENECK_NONE, .rate = UNLIMITED};
    Bottlenecks all = {0};
    for (int e = 0; e < scenario->exit_count; e++) {
        LIST_PUSH(all, at_exit(scenario, scenario->exits + e));
    }
    for (int l = 0; l < scenario->link_count; l++) {
        const Link *link = scenario->links + l;
        LIST_PUSH(all, across(scenario, BOTTLENECK_LINK, link->floors, edge_of(link->line),
                              &link->control));
    }
    for (int l = 0; l < scenario->line_count; l++) {
        const MeasureLine *line = scenario->lines + l;
        LIST_PUSH(all, line->is_door
                           ? across(scenario, BOTTLENECK_OPENING, (int[]){line->floor, line->floor},
                                    edge_of(line->line), &line->control)
                           : none);
    }
    LIST_PUSH(all, none);
    take_on_close_doors(scenario, &all);
    if (with_gaps) {
        add_gaps(scenario, &all);
    }
    return all;
}
