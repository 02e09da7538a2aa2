// Tells a room drawn in millimetres from a site that really is kilometres across. Such a site has
// something of human size in it, or a crowd to match; the room has neither.
#include "scenario/geometry/plane.h"
#include "scenario/schema/units.h"

// m, in the units that are suspected.
#define SMALLEST_ROOM 2.0
#define SMALLEST_FEATURE 0.2
#define NARROWEST_DOOR 0.5
#define WIDEST_DOOR 4.0
// m² a person, as read. In centimetres, that is tighter than bodies pack.
#define DESERTED 1000.0

typedef struct {
    Point size;
    double area;    // m², walkable
    double spacing; // m between walls, on average
    Box shrunk;     // where the site would lie in the suspected units
    double opening; // m, the narrowest exit or link
    double finest;  // m, the smallest of those, of the groups' areas, and of people's distances
    double people;  // less those whose number follows from an area
    bool is_mixed;  // something lies within `shrunk`, as if it alone were in metres
} Evidence;

static Box box_of(Point point) {
    return (Box){point, point};
}

static Box shrink(Box box, double per_metre, Point origin) {
    Point low = point_plus(box.low, origin);
    Point high = point_plus(box.high, origin);
    return (Box){point_minus((Point){low.x / per_metre, low.y / per_metre}, origin),
                 point_minus((Point){high.x / per_metre, high.y / per_metre}, origin)};
}

static bool lies_within(Box inner, Box outer) {
    const double margin = 1; // m
    return inner.low.x >= outer.low.x - margin && inner.high.x <= outer.high.x + margin &&
           inner.low.y >= outer.low.y - margin && inner.high.y <= outer.high.y + margin;
}

// Something `size` across. Units get mixed only where `is_apart`: it and the plan are not both
// typed in the scenario.
static void weigh(Evidence *evidence, Box place, double size, bool is_apart) {
    if (is_apart && lies_within(place, evidence->shrunk)) {
        evidence->is_mixed = true;
    } else if (size > 0) {
        evidence->finest = fmin(evidence->finest, size);
    }
}

static void weigh_floors(const Scenario *scenario, double per_metre, Evidence *evidence) {
    Box site = scenario->floors->walkable.bounds;
    double walls = 0;
    for (int i = 0; i < scenario->floor_count; i++) {
        const Shape *floor = &scenario->floors[i].walkable;
        site = box_join(site, floor->bounds);
        evidence->area += floor->area;
        walls += shape_perimeter(floor);
    }
    evidence->size = point_minus(site.high, site.low);
    evidence->spacing = 2 * evidence->area / walls;
    evidence->shrunk = shrink(site, per_metre, scenario->origin);
}

static void weigh_openings(const Loader *loader, Evidence *evidence) {
    const Scenario *scenario = loader->scenario;
    for (int i = 0; i < scenario->exit_count; i++) {
        const Exit *exit = scenario->exits + i;
        Box box = exit->is_area ? exit->area.bounds
                                : box_join(box_of(exit->line.a), box_of(exit->line.b));
        weigh(evidence, box, exit->is_area ? longer_side(box) : segment_length(exit->line),
              loader->has_plan_file);
    }
    for (int i = 0; i < scenario->link_count; i++) {
        evidence->finest = fmin(evidence->finest, segment_length(scenario->links[i].line));
    }
    evidence->opening = evidence->finest;
}

// By means, since measured crowds have the odd pair that all but coincide.
static void weigh_listed(const Group *group, bool is_apart, Evidence *evidence) {
    Point last = {group->positions->x, group->positions->y};
    Box box = box_of(last);
    double gaps = 0;
    double ways = 0;
    int goals = 0;
    for (const Position *person = group->positions; person < group->positions + group->count;
         person++) {
        Point place = {person->x, person->y};
        Point goal =
            group->goal.count ? group->goal.stops->point : (Point){person->goal_x, person->goal_y};
        box = box_join(box, box_of(place));
        gaps += segment_length((Segment){last, place});
        ways += isnan(goal.x) ? 0 : segment_length((Segment){place, goal});
        goals += !isnan(goal.x);
        last = place;
    }
    weigh(evidence, box, gaps / fmax(group->count - 1, 1), is_apart);
    weigh(evidence, box, ways / fmax(goals, 1), is_apart);
}

static void weigh_groups(const Section *top, Evidence *evidence) {
    const Loader *loader = top->loader;
    const Scenario *scenario = loader->scenario;
    const Node *list = node_find(top->node, "groups");
    const Node *item = list ? list->first : NULL; // the sources, which come last, have none
    for (const Group *group = scenario->groups; group < scenario->groups + scenario->group_count;
         group++, item = item ? item->next : NULL) {
        const Node *positions = node_find(item, "positions");
        if (!group->positions) {
            weigh(evidence, group->area.bounds, longer_side(group->area.bounds),
                  loader->has_plan_file);
        } else if (group->count > 0) {
            weigh_listed(group, loader->has_plan_file || (positions && positions->text), evidence);
        }
        evidence->people += node_find(item, "density") ? 0 : group->count;
    }
}

// Many a true site is a few hundred metres across, so centimetres take more: a door, and no crowd.
static bool speaks_for_centimetres(const Evidence *evidence, const Scenario *scenario) {
    double opening = evidence->opening / CENTIMETRES;
    bool has_door = opening >= NARROWEST_DOOR && opening <= WIDEST_DOOR &&
                    evidence->opening < 0.9 * fmin(evidence->size.x, evidence->size.y);
    return (has_door || (evidence->is_mixed && isinf(opening) && scenario->exit_count > 0)) &&
           evidence->area >= DESERTED * scenario->people;
}

static bool is_suspect(const Section *top, double per_metre, Evidence *evidence) {
    *evidence = (Evidence){.finest = INFINITY};
    weigh_floors(top->loader->scenario, per_metre, evidence);
    if (fmax(evidence->size.x, evidence->size.y) < SMALLEST_ROOM * per_metre ||
        evidence->spacing < SMALLEST_FEATURE * per_metre) {
        return false;
    }
    weigh_openings(top->loader, evidence);
    weigh_groups(top, evidence);
    return evidence->finest >= SMALLEST_FEATURE * per_metre &&
           evidence->area >= DESERTED * evidence->people &&
           (per_metre == MILLIMETRES || speaks_for_centimetres(evidence, top->loader->scenario));
}

const char *ask_for_units(Loader *loader, Point size, double per_metre) {
    const char *unit = unit_name(per_metre);
    return pool_format(
        &loader->scratch, "is it drawn in %s, and %.6g m by %.6g m? Then add 'units: %s'%s",
        per_metre == MILLIMETRES ? "millimetres" : "centimetres", size.x / per_metre,
        size.y / per_metre, unit,
        loader->has_plan_file
            ? pool_format(&loader->scratch, ", or 'file_units: %s' if only the files are", unit)
            : "");
}

bool check_drawn_in_metres(const Section *top) {
    Loader *loader = top->loader;
    if (loader->knows_units) {
        return true;
    }
    Evidence evidence;
    Evidence in_centimetres;
    bool is_millimetres = is_suspect(top, MILLIMETRES, &evidence);
    double per_metre = MILLIMETRES;
    // A door of 400 is likelier 4 m wide than 0.4 m; a part that fits a thousandth is no chance.
    if (!(is_millimetres && evidence.is_mixed) && is_suspect(top, CENTIMETRES, &in_centimetres)) {
        evidence = in_centimetres;
        per_metre = CENTIMETRES;
    } else if (!is_millimetres) {
        return true;
    }
    Pool *scratch = &loader->scratch;
    const char *sign =
        evidence.is_mixed ? "people or exits only in one tiny part"
        : isinf(evidence.opening)
            ? pool_format(scratch, "%.0f m² for each person",
                          evidence.area / loader->scenario->people)
            : pool_format(scratch, "no exit or link narrower than %.6g m", evidence.opening);
    return error_input(loader->error, loader->scenario->floors->source,
                       "the site measures %.6g m by %.6g m, with %s; %s. If it really is that "
                       "large, add 'units: m'",
                       evidence.size.x, evidence.size.y, sign,
                       ask_for_units(loader, evidence.size, per_metre));
}

bool check_obstacles_in_metres(const Section *item, Box obstacles, Box floor) {
    Box shrunk = shrink(obstacles, MILLIMETRES, (Point){0, 0});
    return item->loader->knows_units || longer_side(shrunk) < SMALLEST_FEATURE ||
           !lies_within(shrunk, floor) ||
           refuse(item, node_find(item->node, "obstacles"),
                  "the obstacles reach to (%.10g, %.10g) and all miss the floor; are they drawn in "
                  "millimetres? Then give them in the floor's units, or add 'file_units: mm' if "
                  "all files are. If they are metres, add 'units: m'",
                  obstacles.high.x, obstacles.high.y);
}
