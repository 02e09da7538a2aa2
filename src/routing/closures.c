#include "routing/closures.h"

static int32_t barred_to_routes(const Control *control, double time, bool lasting_only) {
    const TimeInterval *interval = shut_interval(control, time);
    if (interval && (isinf(interval->until) || (control->reroute && !lasting_only))) {
        return BARS_BOTH;
    }
    return wrong_side(control);
}

void bar_routes(Site *site, double time, bool lasting_only) {
    class_table_open_other_exits(&site->class_table, time);
    for (int c = 0; c < counter_count(site->scenario); c++) {
        site->barred[c] = barred_to_routes(counter_control(site->scenario, c), time, lasting_only);
    }
}

bool routes_are_outdated(const Site *site, double time) {
    for (int c = 0; site->scenario->has_controls && c < counter_count(site->scenario); c++) {
        if (site->barred[c] != barred_to_routes(counter_control(site->scenario, c), time, false)) {
            return true;
        }
    }
    return false;
}
