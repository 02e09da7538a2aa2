#include "routing/choice/service.h"

// The rate that its width suggests counts as much as watching a queue for this many s.
#define TRUST_IN_WIDTH 8.0

void service_observe(Service *service, int64_t passed, bool has_queue, double interval,
                     double memory) {
    double kept = memory / (memory + interval);
    service->people = kept * service->people + (has_queue ? (double)(passed - service->passed) : 0);
    service->seconds = kept * service->seconds + (has_queue ? interval : 0);
    service->passed = passed;
}

double service_rate(const Service *service, const Bottleneck *bottleneck) {
    double rate = (larger(service->people, 0) + TRUST_IN_WIDTH * bottleneck->rate) /
                  (service->seconds + TRUST_IN_WIDTH);
    const Control *control = bottleneck->control;
    return control && control->max_flow > 0 ? smaller(rate, control->max_flow) : rate;
}

double open_for(const Control *control, double from, double seconds) {
    for (int s = 0; control && s < control->shut_count; s++) {
        TimeInterval shut = control->shut[s];
        if (shut.from > from + seconds || isinf(shut.until)) {
            break;
        }
        if (shut.until > from) {
            seconds -= larger(shut.from - from, 0);
            from = shut.until;
        }
    }
    return from + seconds;
}

double open_between(const Control *control, double from, double until) {
    double seconds = until - from;
    for (int s = 0; control && s < control->shut_count; s++) {
        TimeInterval shut = control->shut[s];
        if (!isinf(shut.until)) {
            seconds -= larger(smaller(shut.until, until) - larger(shut.from, from), 0);
        }
    }
    return seconds;
}
