// Tells a room drawn in millimetres from a site that really is kilometres across. A true site has
// something of human size in it, or a crowd that matches its area. The room has neither.
#include "scenario/geometry/plane.h"
#include "scenario/schema/units.h"

// m, in the units that are suspected.
#define SMALLEST_ROOM 2.0
#define SMALLEST_FEATURE 0.2
#define NARROWEST_DOOR 0.5
#define WIDEST_DOOR 4.0
// m² for each person, taking the plan as metres. In centimetres that is 0.1 m², which is less than
// a body covers.
#define SPARSE_AREA 1000.0

typedef struct {
    Point size;
    double area;    // m², walkable
    double spacing; // m between walls, on average
    Box shrunk;     // where the site would lie in the suspected units
    double opening; // m, the narrowest exit or link
    double finest;  // m, the smallest of those, of the groups' areas, and of people's distances
    double people;  // less those whose number follows from an area
    bool is_mixed;  // something lies within `shrunk`, as if it alone were in metres
} SiteSizes;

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

// Records something that is `size` across. It can have other units than the plan only if
// `is_apart`, which means that one of the two comes from a file.
static void add_feature(SiteSizes *sizes, Box place, double size, bool is_apart) {
    if (is_apart && lies_within(place, sizes->shrunk)) {
        sizes->is_mixed = true;
    } else if (size > 0) {
        sizes->finest = fmin(sizes->finest, size);
    }
}

static void measure_floors(const Scenario *scenario, double per_metre, SiteSizes *sizes) {
    Box site = scenario->floors->walkable.bounds;
    double walls = 0;
    for (int i = 0; i < scenario->floor_count; i++) {
        const Shape *floor = &scenario->floors[i].walkable;
        site = box_join(site, floor->bounds);
        sizes->area += floor->area;
        walls += shape_perimeter(floor);
    }
    sizes->size = point_minus(site.high, site.low);
    sizes->spacing = 2 * sizes->area / walls;
    sizes->shrunk = shrink(site, per_metre, scenario->origin);
}

static void measure_openings(const Loader *loader, SiteSizes *sizes) {
    const Scenario *scenario = loader->scenario;
    for (int i = 0; i < scenario->exit_count; i++) {
        const Exit *exit = scenario->exits + i;
        Box box = exit->is_area ? exit->area.bounds
                                : box_join(box_of(exit->line.a), box_of(exit->line.b));
        add_feature(sizes, box, exit->is_area ? longer_side(box) : segment_length(exit->line),
                    loader->has_plan_file);
    }
    for (int i = 0; i < scenario->link_count; i++) {
        sizes->finest = fmin(sizes->finest, segment_length(scenario->links[i].line));
    }
    sizes->opening = sizes->finest;
}

// This takes mean distances, since a measured crowd may have two people on almost the same spot.
static void measure_listed(const Group *group, bool is_apart, SiteSizes *sizes) {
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
    add_feature(sizes, box, gaps / fmax(group->count - 1, 1), is_apart);
    add_feature(sizes, box, ways / fmax(goals, 1), is_apart);
}

static void measure_groups(const Section *top, SiteSizes *sizes) {
    const Loader *loader = top->loader;
    const Scenario *scenario = loader->scenario;
    const Node *list = node_find(top->node, "groups");
    const Node *item = list ? list->first : NULL; // the sources, which come last, have none
    for (const Group *group = scenario->groups; group < scenario->groups + scenario->group_count;
         group++, item = item ? item->next : NULL) {
        const Node *positions = node_find(item, "positions");
        if (!group->positions) {
            add_feature(sizes, group->area.bounds, longer_side(group->area.bounds),
                        loader->has_plan_file);
        } else if (group->count > 0) {
            measure_listed(group, loader->has_plan_file || (positions && positions->text), sizes);
        }
        sizes->people += node_find(item, "density") ? 0 : group->count;
    }
}

// Many true sites are a few hundred metres across, so centimetres are suspected only where there is
// also an opening the size of a door, and hardly anyone for the area.
static bool looks_like_centimetres(const SiteSizes *sizes, const Scenario *scenario) {
    double opening = sizes->opening / CENTIMETRES;
    bool has_door = opening >= NARROWEST_DOOR && opening <= WIDEST_DOOR &&
                    sizes->opening < 0.9 * fmin(sizes->size.x, sizes->size.y);
    return (has_door || (sizes->is_mixed && isinf(opening) && scenario->exit_count > 0)) &&
           sizes->area >= SPARSE_AREA * scenario->people;
}

static bool looks_like_unit(const Section *top, double per_metre, SiteSizes *sizes) {
    *sizes = (SiteSizes){.finest = INFINITY};
    measure_floors(top->loader->scenario, per_metre, sizes);
    if (fmax(sizes->size.x, sizes->size.y) < SMALLEST_ROOM * per_metre ||
        sizes->spacing < SMALLEST_FEATURE * per_metre) {
        return false;
    }
    measure_openings(top->loader, sizes);
    measure_groups(top, sizes);
    return sizes->finest >= SMALLEST_FEATURE * per_metre &&
           sizes->area >= SPARSE_AREA * sizes->people &&
           (per_metre == MILLIMETRES || looks_like_centimetres(sizes, top->loader->scenario));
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
    SiteSizes sizes;
    SiteSizes in_centimetres;
    bool is_millimetres = looks_like_unit(top, MILLIMETRES, &sizes);
    double per_metre = MILLIMETRES;
    // Centimetres win, since a door of 400 is likelier 4 m wide than 0.4 m. The exception is where
    // something lies exactly where the plan would if it were in millimetres.
    if (!(is_millimetres && sizes.is_mixed) && looks_like_unit(top, CENTIMETRES, &in_centimetres)) {
        sizes = in_centimetres;
        per_metre = CENTIMETRES;
    } else if (!is_millimetres) {
        return true;
    }
    Pool *scratch = &loader->scratch;
    const char *sign =
        sizes.is_mixed ? "people or exits only in one tiny part"
        : isinf(sizes.opening)
            ? pool_format(scratch, "%.0f m² for each person", sizes.area / loader->scenario->people)
            : pool_format(scratch, "no exit or link narrower than %.6g m", sizes.opening);
    return error_input(loader->error, loader->scenario->floors->source,
                       "the site measures %.6g m by %.6g m, with %s; %s. If it really is that "
                       "large, add 'units: m'",
                       sizes.size.x, sizes.size.y, sign,
                       ask_for_units(loader, sizes.size, per_metre));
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
