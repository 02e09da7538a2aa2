// The command line going in, and the console's text coming out.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <locale.h>
#include <math.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "core/base/memory.h"

// The result points into a buffer that the next call reuses.
static Arguments parse(const char *line, Error *error) {
    static char text[256];
    char *words[32] = {"throng"}, *rest = NULL;
    int count = 1;
    memcpy(text, line, strlen(line) + 1);
    for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        words[count++] = word;
    }
    Arguments arguments;
    bool parsed = arguments_parse(count, words, &arguments, error);
    assert_int_equal(parsed, error->status == STATUS_OK);
    return arguments;
}

static void flags_stand_anywhere_in_either_form(void **state) {
    (void)state;
    Error error = {0};
    Arguments arguments = parse(
        "run --set a=1 --threads=3 -o out --force --backend cpu --set=b.c=x=y -- -a.yaml", &error);
    assert_string_equal(error.message, "");
    assert_int_equal(arguments.command, COMMAND_RUN);
    assert_string_equal(arguments.subject, "-a.yaml");
    assert_string_equal(arguments.run.output, "out");
    assert_int_equal(arguments.run.threads, 3);
    assert_int_equal(arguments.run.backend, THRONG_BACKEND_CPU);
    assert_true(arguments.run.force);
    assert_int_equal(arguments.setting_count, 2);
    assert_string_equal(arguments.settings[0], "a=1");
    assert_string_equal(arguments.settings[1], "b.c=x=y");
    arguments_free(&arguments);
}

static void each_kind_of_value_reaches_its_member(void **state) {
    (void)state;
    Error error = {0};
    Arguments study = parse("study s.yaml -o out --part 3/10 --checkpoint-every off --wall-time 2m "
                            "--rebalance off --seeds 7",
                            &error);
    assert_true(study.part == 3 && study.parts == 10 && study.seeds == 7);
    assert_true(isinf(study.run.checkpoint_interval) && study.run.wall_time == 120);
    assert_true(study.run.rebalance == THRONG_REBALANCE_OFF && study.ranks_per_run == 1);
    arguments_free(&study);
    Arguments bench = parse("bench --warm-up 0 --rebalance 5", &error);
    assert_true(bench.people == 100000 && bench.steps == 100 && bench.warm_up == 0);
    assert_int_equal(bench.run.rebalance, 5);
    arguments_free(&bench);
    Arguments check = parse("check --plot a.yaml", &error);
    assert_true(check.plots && !check.plot);
    assert_string_equal(check.subject, "a.yaml");
    arguments_free(&check);
    assert_string_equal(error.message, "");
}

static void mistakes_get_a_mend(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "throng run SCENARIO -o DIR"},
        {"rnu a.yaml", "did you mean 'run'"},
        {"chekc a.yaml", "did you mean 'check'"},
        {"simulate a.yaml", "see 'throng --help'"},
        {"resume", "the directory is missing"},
        {"resume out --set seed=1", "belongs to 'throng run'"},
        {"resume out --wall-time 0", "a time above zero"},
        {"resume out --rebalance often", "auto, off or a number"},
        {"-o out run a.yaml", "begin with 'throng run'"},
        {"run -o out", "scenario is missing"},
        {"run a.yaml", "add '-o DIR'"},
        {"run a.yaml out", "did you mean '-o out'"},
        {"run a.yaml -o out b.yaml", "one scenario"},
        {"run a.yaml -o out --set a=1 b=2", "did you mean '--set b=2'"},
        {"run a.yaml -o", "-o needs a value"},
        {"run a.yaml -o --force", "-o needs a value"},
        {"run a.yaml --output=out", "did you mean '-o'"},
        {"run a.yaml -o out --thread 2", "did you mean '--threads'"},
        {"run a.yaml -o out -x", "see 'throng --help'"},
        {"run a.yaml -o out -force", "did you mean '--force'"},
        {"run a.yaml -o out --force=no", "takes no value"},
        {"run a.yaml -o out --help=me", "takes no value"},
        {"run a.yaml -o out --threads 0", "not '0'"},
        {"run a.yaml -o out --threads -1", "not '-1'"},
        {"run a.yaml -o out --threads 2.5", "not '2.5'"},
        {"run a.yaml -o out --threads 99999999999999999999", "from 1 to"},
        {"run a.yaml -o out --backend gpu", "auto, cpu or cuda"},
        {"run a.yaml -o out --set seed", "KEY=VALUE"},
        {"study s.yaml -o out --part 4/3", "K from 1 to N"},
        {"bench a.yaml --people 5", "sizes the built-in site"},
        {"check a.yaml --plot a.png", "ends in .svg"},
        {"check a.yaml -o out", "belongs to 'throng run'"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Error error = {0};
        Arguments arguments = parse(cases[i][0], &error);
        arguments_free(&arguments);
        if (error.status != STATUS_BAD_INPUT || !strstr(error.message, cases[i][1])) {
            fail_msg("'%s' gave '%s'", cases[i][0], error.message);
        }
    }
}

static void only_what_steers_a_terminal_is_escaped(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"Süd 北 🚪", "Süd 北 🚪"},
        {"a\x1b[2J\n", "a\\x1b[2J\\x0a"},
        {"\xc2\x9b", "\\xc2\\x9b"},
        {"\xe2\x80\xa8", "\\xe2\\x80\\xa8"},
        {"S\xfc!", "S\\xfc!"},
        {"\xc0\x9b", "\\xc0\\x9b"},
        {"cut \xe5\x8c", "cut \\xe5\\x8c"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char *printable = console_printable(cases[i][0]);
        assert_string_equal(printable, cases[i][1]);
        free(printable);
    }
}

static void any_bytes_become_text_that_libc_finds_free_of_controls(void **state) {
    (void)state;
    assert_non_null(setlocale(LC_CTYPE, "C.UTF-8"));
    unsigned short seed[3] = {4, 5, 6};
    for (int trial = 0; trial < 20000; trial++) {
        char bytes[9] = {0};
        for (size_t i = 0; i < sizeof bytes - 1; i++) {
            bytes[i] = (char)(1 + nrand48(seed) % 255);
        }
        char *printable = console_printable(bytes);
        wchar_t wide[4 * sizeof bytes];
        size_t length = mbstowcs(wide, printable, sizeof wide / sizeof *wide);
        assert_in_range(length, 2, 4 * (sizeof bytes - 1));
        for (size_t i = 0; i < length; i++) {
            assert_false(iswcntrl((wint_t)wide[i]));
        }
        free(printable);
    }
}

static void quantities_read_well(void **state) {
    (void)state;
    assert_string_equal(console_count(999).text, "999");
    assert_string_equal(console_count(100028708).text, "100,028,708");
    assert_string_equal(console_clock(59.99).text, "0:59");
    assert_string_equal(console_clock(3847).text, "1:04:07");
    assert_string_equal(console_bytes(1).text, "1 MB");
    assert_string_equal(console_bytes(1240000000).text, "1.2 GB");
    assert_string_equal(console_ratio(0.254).text, "0.25");
    assert_string_equal(console_ratio(9.99).text, "10");
    assert_string_equal(console_ratio(1234.4).text, "1234");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flags_stand_anywhere_in_either_form),
        cmocka_unit_test(each_kind_of_value_reaches_its_member),
        cmocka_unit_test(mistakes_get_a_mend),
        cmocka_unit_test(only_what_steers_a_terminal_is_escaped),
        cmocka_unit_test(any_bytes_become_text_that_libc_finds_free_of_controls),
        cmocka_unit_test(quantities_read_well),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
