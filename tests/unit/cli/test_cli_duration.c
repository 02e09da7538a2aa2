#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "app/cli/duration.h"

static void times_are_read_as_people_and_slurm_write_them(void **state) {
    (void)state;
    const struct {
        const char *text;
        double seconds;
    } cases[] = {{"90", 90},       {".5", 0.5},       {"1e-3", 1e-3},        {"90s", 90},
                 {"30m", 1800},    {"1.5H", 5400},    {"2d", 172800},        {"5:07", 307},
                 {"100:00", 6000}, {"1:02:03", 3723}, {"2-01:00:09", 176409}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_true(parse_duration(cases[i].text) == cases[i].seconds);
    }
}

static void all_else_is_no_time(void **state) {
    (void)state;
    const char *texts[] = {"",      "h",    "-5",      "+5",    " 5",     "5 m", "5ms",
                           "1h30m", "inf",  "nan",     "1e999", "0x10",   "1:",  ":30",
                           "1:60",  "1:-2", "1:2:3:4", "1-2",   "1-2:30", "1,5"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        assert_true(isnan(parse_duration(texts[i])));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(times_are_read_as_people_and_slurm_write_them),
        cmocka_unit_test(all_else_is_no_time)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
