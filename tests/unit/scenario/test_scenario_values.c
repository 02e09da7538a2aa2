#include "support.h"

// Up to a factor.
static double density(const Value *value, double x) {
    if (value->kind == VALUE_NORMAL) {
        return exp(-pow((x - value->a) / value->b, 2) / 2);
    }
    double variance = log(1 + pow(value->b / value->a, 2));
    return exp(-pow(log(x / value->a) + variance / 2, 2) / (2 * variance)) / x;
}

static double integrate(const Value *value, double to) {
    enum { STEPS = 4000 };
    double step = (to - value->min) / STEPS;
    double sum = 0;
    for (int i = 0; i < STEPS; i++) {
        sum += density(value, value->min + (i + 0.5) * step) * step;
    }
    return sum;
}

static void quantiles_match_the_integral_of_the_density(void **state) {
    (void)state;
    for (int i = 0; i < 200; i++) {
        Value value = {i % 2 ? VALUE_NORMAL : VALUE_LOGNORMAL, draw(1, 2), draw(0.3, 0.6),
                       draw(0.3, 2), 0};
        value.max = value.min + draw(0.1, 2);
        double quantile = draw(0.001, 0.999);
        assert_near(integrate(&value, value_at(&value, quantile)) / integrate(&value, value.max),
                    quantile, 1e-5);
        assert_true(value_at(&value, 1e-300) >= value.min &&
                    value_at(&value, 1 - 1e-16) <= value.max);
    }
}

static void a_lognormal_has_the_mean_and_deviation_given(void **state) {
    (void)state;
    enum { DRAWS = 100000 };
    Value value = LOAD(ROOM, "groups.fans.delay={lognormal: [60, 20], min: 0, max: 1e4}")
                      ->groups[0]
                      .profiles->delay;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < DRAWS; i++) {
        double x = value_at(&value, (i + 0.5) / DRAWS);
        sum += x;
        squares += (x - 60) * (x - 60);
    }
    assert_near(sum / DRAWS, 60, 0.01);
    assert_near(sqrt(squares / DRAWS), 20, 0.02);
}

static void limits_have_defaults(void **state) {
    (void)state;
    const Group *group = LOAD(ROOM, "groups.fans.speed={normal: [1, 0.3]}",
                              "groups.fans.radius={normal: [0.2, 0.01]}",
                              "groups.fans.delay={uniform: [0, 30], min: 10, max: 50}")
                             ->groups;
    assert_near(group->profiles->speed.min, 0.01, 0);
    assert_near(group->profiles->speed.max, 2.2, 1e-12);
    assert_near(group->profiles->radius.min, 0.17, 1e-12);
    assert_near(group->max_radius, 0.23, 1e-12);
    assert_near(value_at(&group->profiles->delay, 0.25), 15, 1e-12);
    group = LOAD(ROOM, "groups.fans.speed={normal: [1.2, 0], min: 1, max: 2}")->groups;
    assert_near(value_at(&group->profiles->speed, 0.9), 1.2, 0);
}

static void impossible_values_are_refused(void **state) {
    (void)state;
    REFUSED("*from 0.01 to 10 m/s", ROOM, "groups.fans.speed=0");
    REFUSED("*from 0.1 to 1 m", ROOM, "groups.fans.radius=16");
    REFUSED("*swap them", ROOM, "groups.fans.delay={uniform: [30, 0]}");
    REFUSED("*must be from 0 to", ROOM, "groups.fans.speed={normal: [1, -1]}");
    REFUSED("*not of its logarithm", ROOM, "groups.fans.delay={lognormal: [0, 1]}");
    REFUSED("*nothing of the distribution", ROOM,
            "groups.fans.speed={normal: [1, 0.1], min: 3, max: 4}");
    REFUSED("*nothing of the distribution", ROOM,
            "groups.fans.speed={normal: [1, 1], min: 2, max: 1}");
    REFUSED("*not both", ROOM, "groups.fans.speed={normal: [1, 1], uniform: [1, 2]}");
    REFUSED("*name a distribution", ROOM, "groups.fans.speed={max: 2}");
    REFUSED("*not a list", ROOM, "groups.fans.speed=[1, 2]");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quantiles_match_the_integral_of_the_density),
        cmocka_unit_test(a_lognormal_has_the_mean_and_deviation_given),
        cmocka_unit_test(limits_have_defaults),
        cmocka_unit_test(impossible_values_are_refused),
    };
    return RUN_TESTS(tests);
}
