// The wall clock is given, so these tests take no time.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdio.h>
#include <unistd.h>

#include "app/cli/progress.h"

// What a run prints that takes `steps` of 1/8 s of wall clock, in each of which one person leaves.
// It simulates 1 s in each of the first 40 steps, and 2 s in each later one.
static const char *printed(int columns, int steps) {
    static char text[8192];
    FILE *capture = tmpfile();
    fflush(stdout);
    int usual = dup(STDOUT_FILENO);
    dup2(fileno(capture), STDOUT_FILENO);
    ProgressLine line = {.columns = columns};
    for (int step = 0; step <= steps; step++) {
        Progress progress = {step <= 40 ? step : 2 * step - 40, step / 8.0, 10000, 10000 - step,
                             "cpu"};
        progress_show(&progress, &line);
    }
    progress_end(&line);
    dup2(usual, STDOUT_FILENO);
    close(usual);
    rewind(capture);
    text[fread(text, 1, sizeof text - 1, capture)] = '\0';
    fclose(capture);
    return text;
}

static void a_log_gets_the_speed_since_its_last_line(void **state) {
    (void)state;
    assert_string_equal(printed(0, 100), "0:00 simulated, 10,000 of 10,000 inside, on cpu\n"
                                         "0:40 simulated, 9,960 of 10,000 inside, 8x real time\n"
                                         "2:00 simulated, 9,920 of 10,000 inside, 16x real time\n");
}

static void a_long_run_logs_once_a_minute(void **state) {
    (void)state;
    int lines = 0;
    for (const char *text = printed(0, 8 * 900); *text; text++) {
        lines += *text == '\n';
    }
    assert_int_equal(lines, 300 / 5 + 600 / 60);
}

static void a_terminal_line_is_redrawn_and_cleared(void **state) {
    (void)state;
    assert_string_equal(printed(80, 3),
                        "\r0:00 simulated, 10,000 of 10,000 inside, on cpu\x1b[K"
                        "\r0:02 simulated, 9,998 of 10,000 inside, 8x real time\x1b[K\r\x1b[K");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_log_gets_the_speed_since_its_last_line),
        cmocka_unit_test(a_long_run_logs_once_a_minute),
        cmocka_unit_test(a_terminal_line_is_redrawn_and_cleared),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
