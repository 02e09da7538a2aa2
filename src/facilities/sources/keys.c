// The keys of `sources`: how many people each releases, and when. The rest is as for a group.
#include "scenario/sections/people.h"

static const Key ROWS[] = {
    {NAME_KEY},
    {FLOOR_KEY(Group)},
    {"area", &SHAPE_TYPE, .example = AREA_EXAMPLE,
     .about = "People enter at random places in this area."},
    {"positions", &POSITIONS_TYPE,
     .about = "Each person enters at one of these points, and a file may give each a `time` after "
              "`begin`."},
    {"count", &WHOLE_TYPE, RANGE(0, MAX_PEOPLE, ""), .example = "100",
     .about = "This many people enter."},
    {"rate", &RATE_TYPE, RANGE(1e-6, 1e6, "people a second"),
     .about = "People are due evenly at this rate."},
    {"times", &DISTRIBUTION_TYPE, MOMENT_RANGE,
     .about = "People are due at times after `begin` that follow this distribution."},
    {NUMBER(Group, begin), MOMENT_RANGE, .fallback = "0",
     .about = "The source starts at this time."},
    {"end", &NUMBER_TYPE, MOMENT_RANGE, .about = "Everyone is due by this time."},
    {0}};
static const Keys KEYS = {
    "in a source",
    ROWS,
    .more = &PEOPLE_KEYS,
    .noun = "source",
    .about = "A source has either an `area` or `positions`. It needs two of `rate`, `end` and a "
             "number of people, or that number and `times`. Someone enters at the first step at "
             "which they are due and there is room.",
    .rules =
        "{oneOf: [{required: [area]}, {required: [positions]}], dependencies: {positions: {not: "
        "{required: [count]}}, times: {not: {anyOf: [{required: [rate]}, {required: [end]}]}}}}"};

// `*timed` says whether the listed people have times.
static bool check_listed_times(const Section *item, const Group *source, bool *timed) {
    *timed = source->count > 0 && source->positions && !isnan(source->positions[0].time);
    for (int32_t i = 0; source->positions && i < source->count; i++) {
        if (isnan(source->positions[i].time) == *timed) {
            return refuse(
                item, NULL,
                "the person at %s:%d has %s 'time', unlike the first; give everyone one, or nobody",
                source->positions_file, source->positions[i].line, *timed ? "no" : "a");
        }
    }
    return true;
}

static bool read_count(const Section *item, Group *source) {
    return source->positions || (require(item, "count") && read_key(item, "count", &source->count));
}

// Two of the count, the rate and the end give the third.
static bool read_steady(const Section *item, Group *source) {
    bool counted = has_key(item, "count") || source->positions;
    if (counted + has_key(item, "rate") + has_key(item, "end") != 2) {
        return refuse(
            item, NULL,
            "give two of 'rate', 'end' and a number of people; or that number and 'times'");
    }
    double end = INFINITY;
    if (!read_key(item, "rate", &source->rate) || !read_key(item, "end", &end)) {
        return false;
    }
    if (end <= source->begin) {
        return refuse(item, node_find(item->node, "end"), "it ends at %g s, but begins at %g s",
                      end, source->begin);
    }
    if (counted) {
        bool read = read_count(item, source);
        source->rate = has_key(item, "end") ? source->count / (end - source->begin) : source->rate;
        return read;
    }
    source->count =
        (int32_t)fmin(ceil(source->rate * (end - source->begin) - 1e-6), MAX_PEOPLE + 1.0);
    return true;
}

static bool read_release(const Section *item, Group *source) {
    bool timed = false;
    if (!check_listed_times(item, source, &timed)) {
        return false;
    }
    if (!timed && !has_key(item, "times")) {
        return read_steady(item, source);
    }
    const char *reason = timed ? "cannot go with a 'time' for each person; remove it"
                               : "cannot go with 'times'; remove one of them";
    return forbid(item, "rate", reason) && forbid(item, "end", reason) &&
           (timed ? forbid(item, "times", reason)
                  : read_count(item, source) && read_key(item, "times", &source->times));
}

static bool read_source(const Section *item, Group *source) {
    source->is_source = true;
    item->loader->scenario->source_count++;
    bool is_placed = has_key(item, "positions")
                         ? read_positions(item, source)
                         : require(item, "area") && read_key(item, "area", &source->area);
    return is_placed && read_release(item, source);
}

static bool read_sources(const Section *top, void *storage) {
    (void)storage;
    return add_groups(top, "sources", read_source);
}

const Extension sources_extension = {
    .key = {"sources", &LIST_TYPE, .keys = &KEYS,
            .about = "Sources are groups whose people enter during the run."},
    .stage = READ_AFTER_GROUPS,
    .read = read_sources};
