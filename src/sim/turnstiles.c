#include "sim/turnstiles.h"

#include <math.h>

// s of credit that are kept for someone who is slow to get going. Without them, no queue could
// reach the cap.
#define GRACE 2.0

Turnstiles turnstiles_create(const Scenario *scenario) {
    Turnstiles turnstiles = {0};
    for (int c = 0; c < counter_count(scenario); c++) {
        double max_flow = counter_control(scenario, c)->max_flow;
        if (max_flow > 0) {
            LIST_PUSH(turnstiles, (Turnstile){c, max_flow, 1, 0});
        }
    }
    return turnstiles;
}

void turnstile_settle(Turnstile *turnstile, int64_t passed, double duration) {
    double paid = duration > 0 ? (double)(passed - turnstile->passed) : 0;
    turnstile->credit =
        fmin(turnstile->credit + turnstile->max_flow * duration, 1 + turnstile->max_flow * GRACE) -
        paid;
    turnstile->passed = passed;
}
