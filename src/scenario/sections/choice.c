// The keys of route choice, and the signs from which people learn of exits.
#include "scenario/geometry/plane.h"
#include "scenario/sections/people.h"
#include "scenario/sections/sections.h"

static const Key ROWS[] = {
    {NUMBER(ChoiceOptions, interval), RANGE(0.001, 60, "s"), .fallback = "2",
     .about =
         "Queues are counted and waits are forecast at this interval, rounded to whole steps."},
    {NUMBER(ChoiceOptions, reconsider), RANGE(0.001, 1e6, "s"), .fallback = "3",
     .about = "Each person thinks about their route at random moments, this far apart on average."},
    {NUMBER(ChoiceOptions, min_gain), RANGE(0, 1e6, "s"), .fallback = "1",
     .about = "People change their route only to save this time plus `min_gain_share`, and twice "
              "as much for each earlier change since the last bottleneck."},
    {NUMBER(ChoiceOptions, min_gain_share), RANGE(0, 1, ""), .fallback = "0.04",
     .about = "This share of the time that their present route would take adds to `min_gain`."},
    {NUMBER(ChoiceOptions, memory), RANGE(1, 1e4, "s"), .fallback = "40",
     .about = "The rate at which a bottleneck serves its queue is averaged over this time."},
    {WHOLE(ChoiceOptions, alternatives), RANGE(2, 32, ""), .fallback = "8",
     .about = "From any place, people choose among at most this many next bottlenecks or exits."},
    {NUMBER(ChoiceOptions, sight), RANGE(0, 1000, "m"), .fallback = "30",
     .about = "People learn of an exit within this distance, if no wall hides it."},
    {0}};
const Keys CHOICE_KEYS = {"under 'choice'", ROWS,
                          .about = "These keys are used with `routing: congestion`, and by groups "
                                   "that have `knows`."};

bool read_route_choice(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    if (!read_section(top, "choice", &scenario->choice)) {
        return false;
    }
    if (!has_key(top, "choice") && !scenario_has_choice(scenario)) {
        json_object_del(top->echo, "choice");
    }
    return true;
}

static const Key SIGN_ROWS[] = {
    {NAME_KEY},
    {FLOOR_KEY(Sign)},
    {"point", &POINT_TYPE, REQUIRED("[5, 5]"),
     .about = "The sign hangs here, on a wall or in the open, and faces all ways."},
    {"exits", &EXIT_NAMES_TYPE, REQUIRED("[side]"),
     .about = "Those who see the sign learn of these exits, and of the way to them."},
    {NUMBER(Sign, range), RANGE(0.1, 1000, "m"), .fallback = "15",
     .about = "People read the sign within this distance, if no wall hides it."},
    {0}};
const Keys SIGN_KEYS = {"in a sign", SIGN_ROWS, .noun = "sign",
                        .about = "Signs matter only to groups that have `knows`."};

static bool is_on_outline(const Shape *floor, Point point) {
    for (int e = 0; e < floor->edge_count; e++) {
        if (segment_distance(floor->edges[e], point) <= SCENARIO_SNAP) {
            return true;
        }
    }
    return false;
}

static bool read_sign(const Section *item, void *object) {
    Sign *sign = object;
    Stop stop = {0};
    *sign = (Sign){.name = item->name, .source = item->source};
    if (!read_key(item, "point", &stop.point) || !read_keys(item, sign) ||
        !require(item, "exits") || !read_exit_names(item, "exits", &sign->shows_exit)) {
        return false;
    }
    sign->point = stop.point;
    return is_on_outline(&item->loader->scenario->floors[sign->floor].walkable, sign->point) ||
           check_on_floor(item, node_find(item->node, "point"), "point", sign->floor,
                          &(TimedPath){&stop, 1, false});
}

bool read_signs(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    scenario->signs = read_list(top, "signs", read_sign, sizeof(Sign), &scenario->sign_count);
    if (!has_key(top, "signs")) {
        json_object_del(top->echo, "signs");
    }
    return scenario->signs != NULL;
}
