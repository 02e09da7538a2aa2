// The text and the numbers of CSV fields.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "io/results/csv.h"

// Ends the row of one field, and empties `csv` for the next.
static const char *field_of(Csv *csv) {
    csv_end_row(csv);
    assert_int_equal(csv->items[csv->count - 1], '\n');
    csv->items[csv->count - 1] = '\0';
    csv->count = 0;
    return csv->items;
}

static void text_stays_text(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"gate 4", "gate 4"},
        {"", ""},
        {"Süd-Tor", "Süd-Tor"},
        {"a,b", "\"a,b\""},
        {"a;b", "\"a;b\""},
        {"two\nlines", "\"two\nlines\""},
        {"the \"big\" one", "\"the \"\"big\"\" one\""},
        {"=1+1", "'=1+1"},
        {"+1", "'+1"},
        {"-1", "'-1"},
        {"@home", "'@home"},
        {"  =1", "'  =1"},
        {"\t=1", "\"'\t=1\""},
        {"=SUM(1,2)", "\"'=SUM(1,2)\""},
    };
    Csv csv = {0};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        csv_text(&csv, cases[i][0]);
        assert_string_equal(field_of(&csv), cases[i][1]);
    }
    free(csv.items);
}

static void numbers_are_short(void **state) {
    (void)state;
    static const struct {
        double value;
        const char *text;
    } cases[] = {
        {0, "0"},        {-1e-9, "0"}, {100, "100"},   {0.05, "0.05"},  {-0.0004, "-0.0004"},
        {9.99996, "10"}, {NAN, ""},    {INFINITY, ""}, {1e20, "1e+20"}, {5600000.25, "5600000.25"},
    };
    Csv csv = {0};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        csv_number(&csv, cases[i].value, 4);
        assert_string_equal(field_of(&csv), cases[i].text);
    }
    csv_integer(&csv, INT64_MIN);
    assert_string_equal(field_of(&csv), "-9223372036854775808");
    free(csv.items);
}

static void numbers_agree_with_printf(void **state) {
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    Csv csv = {0};
    for (int i = 0; i < 20000; i++) {
        double value = (erand48(seed) - 0.5) * pow(10, 10 * erand48(seed) - 4);
        char expected[64];
        snprintf(expected, sizeof expected, "%.*f", i % 7, value);
        csv_number(&csv, value, i % 7);
        assert_true(strtod(field_of(&csv), NULL) == strtod(expected, NULL));
    }
    free(csv.items);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_stays_text),
        cmocka_unit_test(numbers_are_short),
        cmocka_unit_test(numbers_agree_with_printf),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
