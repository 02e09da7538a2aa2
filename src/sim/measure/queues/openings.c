#include "sim/measure/queues/openings.h"

// People a second through a metre of door, as docs/validation.md finds them. Without a calibration
// doors pass more, so the estimate is then too low.
static const double DOOR_FLOWS[] = {[CALIBRATION_DESIGN] = 1.17,
                                    [CALIBRATION_LABORATORY] = 1.9,
                                    [CALIBRATION_NONE] = 1.9,
                                    [CALIBRATION_GREEN_GUIDE] = 1.31};
#define STAIR_SHARE 0.7 // of that flow

double width_capacity(const Scenario *scenario, double width, bool is_on_stairs) {
    return width * DOOR_FLOWS[scenario->model.calibration] * (is_on_stairs ? STAIR_SHARE : 1);
}

static bool *find_those_on_stairs(const WalkGraph *graph) {
    const FloorPatch *patches = graph->patches.items;
    bool *is_on_stairs = NEW(bool, counter_count(graph->site->scenario));
    for (int32_t p = 0; p < (int32_t)graph->patches.count; p++) {
        for (const WalkEdge *edge = first_edge(graph, p); edge < end_of_edges(graph, p); edge++) {
            if (edge->opening != NO_OPENING) {
                is_on_stairs[edge->opening] |=
                    patches[p].is_slow || (edge->to != NO_PATCH && patches[edge->to].is_slow);
            }
        }
    }
    return is_on_stairs;
}

// An exit that is an area has no width. At least half its outline faces those who come.
double *opening_capacities(const WalkGraph *graph, const double *widths) {
    const Scenario *scenario = graph->site->scenario;
    bool *is_on_stairs = find_those_on_stairs(graph);
    double *capacities = NEW(double, counter_count(scenario));
    for (int c = 0; c < counter_count(scenario); c++) {
        double width = isnan(widths[c]) ? shape_perimeter(&scenario->exits[c].area) / 2 : widths[c];
        double cap = counter_control(scenario, c)->max_flow;
        capacities[c] =
            smaller(width_capacity(scenario, width, is_on_stairs[c]), cap > 0 ? cap : INFINITY);
    }
    free(is_on_stairs);
    return capacities;
}

double opening_flow(const QueueLog *log, int32_t opening, size_t check, double duration) {
    size_t low = check;
    size_t high = log->checks.count - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (queue_log_time(log, middle) < queue_log_time(log, check) + duration) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    const int32_t *passed = log->passed.items + opening;
    return (passed[high * log->counters] - passed[check * log->counters]) /
           larger(queue_log_time(log, high) - queue_log_time(log, check), 1);
}

double opening_shut_time(const Scenario *scenario, int32_t opening, TimeInterval interval) {
    const Control *control = counter_control(scenario, opening);
    double time = 0;
    for (int s = 0; s < control->shut_count; s++) {
        TimeInterval shut = control->shut[s];
        time += larger(smaller(shut.until, interval.until) - larger(shut.from, interval.from), 0);
    }
    return time;
}
