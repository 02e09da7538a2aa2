// The implicit model's derivatives against finite differences, and its L-BFGS against the textbook.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "models/implicit/energy.h"
#include "models/implicit/lbfgs.h"
#include "models/power_law/power_law.h"

enum { SAMPLES = 600000, BRANCHES = 8, WELL_COVERED = 100 };

static const PowerLaw LAW = {.strength = 1.5F,
                             .exponent = 3.25F,
                             .cutoff = 3,
                             .smoothing = 0.2F,
                             .cone_edge = 0.9797959F,
                             .barrier = 0.01F,
                             .least_rate = 1.0F / 36};

static float between(float low, float high) {
    return low + (high - low) * (float)drand48();
}

static Vec anywhere(float shortest, float longest) {
    float angle = between(0, 6.2832F);
    return times(vec(cosf(angle), sinf(angle)), shortest * powf(longest / shortest, between(0, 1)));
}

typedef struct {
    Vec offset, other; // m, to two bodies or walls
    float duration;
} Setting;

// Sets the branch that the velocity falls in, or -1 for a collision.
typedef Energy (*Function)(const Setting *setting, Vec velocity, int *branch);

// The central difference less what the gradient says, over the most that the gradient could say.
// NaN if an end lies in another branch.
static float error_over(Function function, const Setting *setting, Vec velocity, Vec nudge) {
    int branch[3];
    Vec ahead = plus(velocity, nudge);
    Vec behind = minus(velocity, nudge);
    Vec gradient = function(setting, velocity, branch).gradient;
    float rise =
        function(setting, ahead, branch + 1).value - function(setting, behind, branch + 2).value;
    Vec way = minus(ahead, behind);
    return branch[1] == branch[0] && branch[2] == branch[0]
               ? (rise - dot(gradient, way)) / (length(gradient) * length(way))
               : NAN;
}

// Every branch below `branches` must be met, and match. A difference counts where it has settled:
// where halving the nudge, twice, changes it little.
static void check_gradient(Function function, int branches) {
    int met[BRANCHES] = {0};
    srand48(1);
    for (int sample = 0; sample < SAMPLES; sample++) {
        Setting setting = {anywhere(0.43F, 5), anywhere(0.43F, 2), between(0.05F, 1)};
        Vec velocity = anywhere(0.05F, 3);
        int branch = 0;
        Energy here = function(&setting, velocity, &branch);
        if (branch < 0 || here.value < 1e-4F) {
            continue;
        }
        float size = fminf(0.01F * here.value / length(here.gradient), 1e-3F);
        Vec nudge = anywhere(size, size);
        float errors[3];
        for (int k = 0; k < 3; k++) {
            errors[k] = error_over(function, &setting, velocity, times(nudge, ldexpf(1, -k)));
        }
        if (size > 1e-4F && fabsf(errors[0] - errors[1]) + fabsf(errors[1] - errors[2]) < 0.001F) {
            assert_float_equal(errors[1], 0, 0.01F);
            met[branch]++;
        }
    }
    for (int branch = 0; branch < branches; branch++) {
        assert_in_range(met[branch], WELL_COVERED, SAMPLES);
    }
}

// Inside the cone or on its extension, to the left or the right.
static Energy anticipation(const Setting *setting, Vec velocity, int *branch) {
    Energy sum = no_energy();
    CollisionCone on =
        collision_cone(&LAW, setting->offset, 0.4F, velocity, true, setting->duration);
    Threat threat = threat_of(&LAW, &on, setting->duration);
    add_anticipation_term(&LAW, anticipation_of(&LAW, threat.rate), threat.gradient,
                          setting->duration, &sum);
    *branch = on.outside > 0.01F ? on.inside + 2 * (on.across < 0) : -1;
    if (*branch >= 0 && sum.value > 0) {
        assert_true(may_threaten(&LAW, setting->offset, 0.4F, velocity, 0, setting->duration));
    }
    return sum;
}

// Closest during the step or at its end, in sight or hidden.
static Energy barrier(const Setting *setting, Vec velocity, int *branch) {
    Energy sum = no_energy();
    bool hidden = setting->other.x < 0;
    Pair pair = pair_of(setting->offset, 0.4F, hidden, setting->duration);
    Approach at = closest_approach(&pair, velocity, setting->duration);
    add_barrier(&LAW, &pair, &at, true, setting->duration, &sum);
    bool at_end = at.leverage * length(at.offset) > 0.9999F;
    *branch = at.slack > 0.005F ? at_end + 2 * hidden : -1;
    return sum;
}

// Two walls under the norm, each a side or a corner.
static Energy walls(const Setting *setting, Vec velocity, int *branch) {
    const Vec offsets[] = {setting->offset, setting->other};
    Energy norm = no_energy();
    *branch = 0;
    for (int k = 0; k < 2; k++) {
        bool corner = offsets[k].x < 0;
        WallPlane plane = {unit(offsets[k]), length(offsets[k]) - 0.4F,
                           corner ? length(offsets[k]) : 0};
        Energy wall = wall_energy(&LAW, &plane, velocity, setting->duration);
        add_to_norm(&norm, &wall);
        bool clear = room_used(&plane, velocity, setting->duration) < plane.room - 0.005F;
        *branch += clear ? corner << k : -BRANCHES;
    }
    return finish_norm(&norm);
}

// Eq. 15 by position, which here is the argument.
static Energy explicit_law(const Setting *setting, Vec position, int *branch) {
    Vec offset = minus(setting->offset, position);
    Vec closing = setting->other;
    double along = dot(offset, closing);
    double speed2 = dot(closing, closing);
    double spare = along * along - speed2 * (dot(offset, offset) - 0.16);
    double time = (along - sqrt(spare)) / speed2;
    *branch = spare > 0.01 && time > 0.05 ? 0 : -1;
    Energy energy = no_energy();
    energy.value = (float)(LAW.strength * pow(time, -LAW.exponent) * exp(-time / LAW.cutoff));
    energy.gradient = times(power_force(&LAW, offset, 0.4F, closing, true), -1);
    return energy;
}

static void test_gradients(void **state) {
    (void)state;
    check_gradient(anticipation, 4);
    check_gradient(barrier, 4);
    check_gradient(walls, 4);
    check_gradient(explicit_law, 1);
}

static void test_logarithm_and_exponential(void **state) {
    (void)state;
    for (int sample = 0; sample < SAMPLES; sample++) {
        float power = between(-60, 60);
        float number = expf(power);
        assert_float_equal(exponential(power) / number, 1, 3e-7F * (2 + fabsf(power)));
        assert_float_equal(logarithm(number), power, 3e-7F * (1 + fabsf(power)));
    }
}

enum { SIZE = 12, REMEMBERED = 5 };

static double inner(const double *a, const double *weights, const double *b) {
    double sum = 0;
    for (int i = 0; i < SIZE; i++) {
        sum += a[i] * (weights ? weights[i] : 1) * b[i];
    }
    return sum;
}

static void add_multiple(double *to, double factor, const double *from) {
    for (int i = 0; i < SIZE; i++) {
        to[i] += factor * from[i];
    }
}

typedef struct {
    double s[REMEMBERED][SIZE], y[REMEMBERED][SIZE], g[SIZE], w[SIZE];
} Vectors;

// Algorithm 7.4 of Nocedal and Wright, "Numerical Optimization".
static void two_loops(const Vectors *v, double *q) {
    double alpha[REMEMBERED];
    memcpy(q, v->g, sizeof v->g);
    for (int m = REMEMBERED - 1; m >= 0; m--) {
        alpha[m] = inner(v->s[m], NULL, q) / inner(v->s[m], NULL, v->y[m]);
        add_multiple(q, -alpha[m], v->y[m]);
    }
    const double *newest = v->y[REMEMBERED - 1];
    for (int i = 0; i < SIZE; i++) {
        q[i] *= v->w[i] * inner(v->s[REMEMBERED - 1], NULL, newest) / inner(newest, v->w, newest);
    }
    for (int m = 0; m < REMEMBERED; m++) {
        add_multiple(q, alpha[m] - inner(v->y[m], NULL, q) / inner(v->s[m], NULL, v->y[m]),
                     v->s[m]);
    }
}

static void test_direction_from_inner_products(void **state) {
    (void)state;
    Vectors v;
    for (int i = 0; i < SIZE; i++) {
        v.g[i] = between(-1, 1);
        v.w[i] = between(0.1F, 3);
        for (int m = 0; m < REMEMBERED; m++) {
            v.s[m][i] = between(-1, 1);
            v.y[m][i] = v.s[m][i] / v.w[i] * between(0.6F, 1.6F);
        }
    }
    Gram gram = {.count = REMEMBERED};
    for (int m = 0; m < REMEMBERED; m++) {
        gram.sg[m] = inner(v.s[m], NULL, v.g);
        gram.ywg[m] = inner(v.y[m], v.w, v.g);
        for (int n = 0; n < REMEMBERED; n++) {
            gram.sy[m][n] = inner(v.s[m], NULL, v.y[n]);
            gram.ywy[m][n] = inner(v.y[m], v.w, v.y[n]);
        }
    }
    Direction direction = lbfgs_direction(&gram);
    double expected[SIZE];
    two_loops(&v, expected);
    for (int i = 0; i < SIZE; i++) {
        double found = v.w[i] * direction.scale * v.g[i];
        for (int m = 0; m < REMEMBERED; m++) {
            found += direction.steps[m] * v.s[m][i] + direction.rises[m] * v.w[i] * v.y[m][i];
        }
        assert_true(fabs(found + expected[i]) < 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_gradients),
        cmocka_unit_test(test_logarithm_and_exponential),
        cmocka_unit_test(test_direction_from_inner_products),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
