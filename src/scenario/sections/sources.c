// How many people a source releases, and when.
#include <math.h>

#include "scenario/sections/people.h"

static const Range RATE = {1e-6, 1e6, " people a second", false};

static bool has(const Section *item, const char *key) {
    return node_find(item->node, key) != NULL;
}

// `*timed` is whether the listed people have times.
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
    double count = source->count;
    bool read =
        source->positions || (require(item, "count", "100") &&
                              read_number(item, "count", (Range){0, MAX_PEOPLE, "", true}, &count));
    source->count = read ? (int32_t)count : 0;
    return read;
}

// Two of the count, the rate and the end give the third.
static bool read_steady(const Section *item, Group *source) {
    bool counted = has(item, "count") || source->positions;
    if (counted + has(item, "rate") + has(item, "end") != 2) {
        return refuse(
            item, NULL,
            "give two of 'rate', 'end' and a number of people; or that number and 'times'");
    }
    double end = INFINITY;
    if (!read_if_given(item, "rate", RATE, &source->rate) ||
        !read_if_given(item, "end", MOMENT, &end)) {
        return false;
    }
    if (end <= source->begin) {
        return refuse(item, node_find(item->node, "end"), "it ends at %g s, but begins at %g s",
                      end, source->begin);
    }
    if (counted) {
        bool read = read_count(item, source);
        source->rate = has(item, "end") ? source->count / (end - source->begin) : source->rate;
        return read;
    }
    source->count =
        (int32_t)fmin(ceil(source->rate * (end - source->begin) - 1e-6), MAX_PEOPLE + 1.0);
    return true;
}

bool read_release(const Section *item, Group *source) {
    const Trait times = {"times", DELAY.range, DELAY.deviations, DELAY.fallback};
    bool timed = false;
    if (!check_listed_times(item, source, &timed)) {
        return false;
    }
    if (!timed && !has(item, "times")) {
        return read_steady(item, source);
    }
    const char *reason = timed ? "cannot go with a 'time' for each person; remove it"
                               : "cannot go with 'times'; remove one of them";
    return forbid(item, "rate", reason) && forbid(item, "end", reason) &&
           (timed ? forbid(item, "times", reason)
                  : read_count(item, source) && read_trait(item, &times, &source->times));
}

double source_due_time(const Group *source, int32_t number) {
    if (source->positions && !isnan(source->positions[number].time)) {
        return source->begin + source->positions[number].time;
    }
    return source->begin + (source->rate > 0
                                ? number / source->rate
                                : value_at(&source->times, (number + 0.5) / source->count));
}
