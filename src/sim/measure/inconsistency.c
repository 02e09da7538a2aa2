#include "sim/measure/inconsistency.h"

#include "models/acceleration_covariance.h"

void inconsistency_add(Inconsistency *metric, const int64_t *velocity_changes, int64_t walking,
                       double step) {
    for (int p = 0; p < 3; p++) {
        metric->velocity_changes[p] += (double)velocity_changes[p];
    }
    metric->walking += (double)walking;
    if (++metric->steps >= llround(INCONSISTENCY_WINDOW / step)) {
        inconsistency_close(metric, step);
    }
}

void inconsistency_close(Inconsistency *metric, double step) {
    double scale = metric->walking > 0 ? VELOCITY_CHANGE_UNIT / (metric->walking * step * step) : 0;
    double value = inconsistency_of((float)(metric->velocity_changes[0] * scale),
                                    (float)(metric->velocity_changes[1] * scale),
                                    (float)(metric->velocity_changes[2] * scale));
    *metric = (Inconsistency){.weighted = metric->weighted + value * metric->walking,
                              .weights = metric->weights + metric->walking,
                              .highest = fmax(metric->highest, value)};
}
