#include "app/study/statistics.h"

#include <math.h>
#include <stdlib.h>

#define TAIL ((1 - CONFIDENCE) / 2)
#define NORMAL_PERCENTILE 1.6448536269514722 // standard deviations above the mean
enum { PERCENT = 95 };

// The distribution function of (Z + shift) / S, where S² is chi-squared over its degrees of
// freedom: the mean of the normal one over S, by the midpoint rule.
static double noncentral_t(double t, double freedom, double shift) {
    enum { POINTS = 4000 };
    double reach = 10 / sqrt(2 * freedom);
    double low = fmax(1 - reach, 0);
    double sum = 0, weights = 0;
    for (int i = 0; i < POINTS; i++) {
        double s = low + (1 + reach - low) * (i + 0.5) / POINTS;
        double weight = exp((freedom - 1) * log(s) - freedom * (s * s - 1) / 2);
        sum += weight * erfc((shift - t * s) * M_SQRT1_2) / 2;
        weights += weight;
    }
    return sum / weights;
}

static double noncentral_t_at(double share, double freedom, double shift) {
    double low = -1000, high = 1000;
    while (high - low > 1e-9) {
        double middle = (low + high) / 2;
        *(noncentral_t(middle, freedom, shift) < share ? &low : &high) = middle;
    }
    return low;
}

static double average(const double *values, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += values[i];
    }
    return count > 0 && isfinite(sum) ? sum / count : NAN;
}

static double deviation_of(const double *values, int count) {
    double mean = average(values, count), squares = 0;
    for (int i = 0; i < count; i++) {
        squares += (values[i] - mean) * (values[i] - mean);
    }
    return count > 1 ? sqrt(squares / (count - 1)) : NAN;
}

// Returns the confidence interval of the point of a normal distribution that is so many deviations
// above its mean.
static Interval normal_interval(const double *values, int count, double deviations) {
    double mean = average(values, count);
    double error = deviation_of(values, count) / sqrt(count);
    if (isnan(error)) {
        return (Interval){mean, NAN, NAN};
    }
    double shift = deviations * sqrt(count);
    return (Interval){mean, mean + error * noncentral_t_at(TAIL, count - 1, shift),
                      mean + error * noncentral_t_at(1 - TAIL, count - 1, shift)};
}

Interval mean_of(const double *values, int count) {
    return normal_interval(values, count, 0);
}

int runs_to_bound_percentile(void) {
    return (int)ceil(log(TAIL) / log(PERCENT / 100.0));
}

// Returns the probability that exactly `below` of the runs are shorter than the true percentile.
static double chance_of(int below, int count) {
    return exp(lgamma(count + 1) - lgamma(below + 1) - lgamma(count - below + 1) +
               below * log(PERCENT / 100.0) + (count - below) * log(1 - PERCENT / 100.0));
}

// Finds the two runs between which the percentile lies, whatever the distribution.
static void bound_by_ranks(const double *sorted, int count, Interval *percentile) {
    double before = 0; // the chance that fewer than `rank` are below it
    for (int rank = 1; rank <= count && isnan(percentile->high); rank++) {
        before += chance_of(rank - 1, count);
        percentile->low = before <= TAIL ? sorted[rank - 1] : percentile->low;
        percentile->high = before >= 1 - TAIL ? sorted[rank - 1] : NAN;
    }
}

static void bound_as_normal(const double *times, int count, Interval *percentile) {
    Interval normal = normal_interval(times, count, NORMAL_PERCENTILE);
    if (!isnan(normal.low)) {
        percentile->low = fmin(normal.low, percentile->value);
        percentile->high = fmax(normal.high, percentile->value);
    }
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// An interval narrows with the root of the number of runs.
static void find_runs_needed(RunStatistics *found, int count, double precision) {
    Interval percentile = found->percentile;
    double excess = percentile.high > percentile.value
                        ? (percentile.high / percentile.value - 1) / precision
                        : 0;
    if (count > 0 && isinf(found->most)) {
        found->runs_needed = NAN;
    } else if (found->assumes_normal) {
        found->runs_needed = runs_to_bound_percentile();
    } else {
        found->is_enough = excess <= 1;
        found->runs_needed = found->is_enough ? count : ceil(count * excess * excess);
    }
}

RunStatistics statistics_of(double *times, int count, double precision) {
    qsort(times, (size_t)count, sizeof *times, ascending);
    RunStatistics found = {.mean = mean_of(times, count),
                           .percentile = {NAN, NAN, NAN},
                           .deviation = deviation_of(times, count),
                           .least = NAN,
                           .median = NAN,
                           .most = NAN,
                           .assumes_normal = count < runs_to_bound_percentile()};
    if (count > 0) {
        found.least = times[0];
        found.median = (times[(count - 1) / 2] + times[count / 2]) / 2;
        found.most = times[count - 1];
        found.percentile.value = times[(count * PERCENT + 99) / 100 - 1];
        (found.assumes_normal ? bound_as_normal : bound_by_ranks)(times, count, &found.percentile);
    }
    find_runs_needed(&found, count, precision);
    return found;
}
