#include <math.h>

#include "scenario/sections/people.h"

static double normal_share_below(double z) {
    return erfc(-z / M_SQRT2) / 2;
}

// Starts from Abramowitz and Stegun 26.2.23, good to 5e-4; each Halley step triples the digits.
static double normal_quantile(double share) {
    double tail = fmax(fmin(share, 1 - share), 1e-300);
    double t = sqrt(-2 * log(tail));
    double z = (2.515517 + t * (0.802853 + t * 0.010328)) /
                   (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) -
               t;
    for (int i = 0; i < 2; i++) {
        double newton = (normal_share_below(z) - tail) * sqrt(2 * M_PI) * exp(z * z / 2);
        z -= newton / (1 + z * newton / 2);
    }
    return share < 0.5 ? z : -z;
}

// The normal distribution behind a value, with the value's limits in standard deviations.
typedef struct {
    double mean, deviation;
    double low, high;
} Normal;

static Normal normal_of(const Value *value) {
    Normal normal = {value->a, value->b, value->min, value->max};
    if (value->kind == VALUE_LOGNORMAL) {
        double variance = log1p((value->b / value->a) * (value->b / value->a));
        normal = (Normal){log(value->a) - variance / 2, sqrt(variance), log(value->min),
                          log(value->max)};
    }
    normal.low = (normal.low - normal.mean) / normal.deviation;
    normal.high = (normal.high - normal.mean) / normal.deviation;
    return normal;
}

double value_share_kept(const Value *value) {
    Normal normal = normal_of(value);
    return normal_share_below(normal.high) - normal_share_below(normal.low);
}

double value_at(const Value *value, double quantile) {
    if (value->kind == VALUE_FIXED) {
        return value->a;
    }
    double drawn = value->min + quantile * (value->max - value->min);
    if (value->kind != VALUE_UNIFORM && value->min < value->max) {
        Normal normal = normal_of(value);
        double below = normal_share_below(normal.low);
        double kept = normal_share_below(normal.high) - below;
        drawn = normal.mean + normal.deviation * normal_quantile(below + quantile * kept);
        drawn = value->kind == VALUE_LOGNORMAL ? exp(drawn) : drawn;
    }
    return fmin(fmax(drawn, value->min), value->max); // against rounding
}
