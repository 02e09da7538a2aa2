// The keys of `smoke`, which slows people from a given time on.
#include "scenario/schema/loader.h"

static bool read_course(const Section *item, Range range, const Node *list, TimedPath *course) {
    echo_node(item, list);
    FOR_CHILDREN(child, list) {
        Stop *stop = course->stops + course->count++;
        double pair[2] = {0};
        if (!read_numbers(item, child, "[time, extinction]", MOMENT, 2, pair) ||
            !read_number_node(item, child->last, "the extinction", range, &stop->point.x)) {
            return false;
        }
        stop->time = pair[0];
        if (stop > course->stops && stop->time < stop[-1].time) {
            return refuse(item, child,
                          "%g s comes before %g s; put the pairs [time, extinction] in order",
                          stop->time, stop[-1].time);
        }
    }
    return forbid(item, "begin", "goes with one extinction; a list has its own times");
}

static bool read_extinction(const Section *item, const Key *key, const Node *node, void *target) {
    TimedPath *course = &((Smoke *)target)->extinction;
    course->stops = POOL_NEW(item->loader->store, Stop, node->count + 1);
    if (node->kind == NODE_LIST && node->count > 0) {
        return read_course(item, key->range, node, course);
    }
    course->count = 1;
    return NUMBER_TYPE.read(item, key, node, &course->stops->point.x) &&
           read_key(item, "begin", &course->stops->time);
}

static const KeyType EXTINCTION_TYPE = {
    .name = "number or `[[time, number], ...]`",
    .schema =
        "{type: [number, array], minimum: $min, maximum: $max, minItems: 1, items: " TUPLE_SCHEMA(
            2, "[" MOMENT_SCHEMA ", " NUMBER_SCHEMA "]") "}"};

static const Key ROWS[] = {
    {NAME_KEY},
    {FLOOR_KEY(Smoke)},
    {SHAPE(Smoke, area), REQUIRED(AREA_EXAMPLE), .about = "The smoke fills this area."},
    {"extinction", &EXTINCTION_TYPE, RANGE(0, 100, "per m"), .read = read_extinction, REQUIRED("1"),
     .about = "The smoke has this extinction coefficient, which in a list changes linearly between "
              "the times and is 0 before the first."},
    {"begin", &NUMBER_TYPE, MOMENT_RANGE, .fallback = "0",
     .about = "A single extinction holds from this time on."},
    {0}};
static const Keys KEYS = {
    "in smoke", ROWS, .noun = "smoke",
    .about = "Where smoke overlaps, the densest holds. Nobody avoids it or is harmed by it."};

static bool read_smoke(const Section *top, void *storage) {
    (void)storage;
    Scenario *scenario = top->loader->scenario;
    scenario->smoke = read_list(top, "smoke", read_keys, sizeof(Smoke), &scenario->smoke_count);
    return scenario->smoke != NULL;
}

const Extension smoke_extension = {
    .key = {"smoke", &LIST_TYPE, .keys = &KEYS, .about = "Smoke slows the people in it."},
    .stage = READ_AFTER_FLOORS,
    .read = read_smoke};
