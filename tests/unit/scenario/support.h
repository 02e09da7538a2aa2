// Loads scenarios from text, in a temporary folder that is the working directory.
#pragma once

// cmocka.h needs these first.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>

#include "scenario/schema/budget.h"

// Three lines that make a scenario: a 10 x 10 room, a door in its east wall and 20 people.
#define FLOOR "floors: [{name: ground, walkable: {box: [0, 0, 10, 10]}}]\n"
#define EXIT "exits: [{name: east, line: [[10, 4], [10, 6]]}]\n"
#define GROUP "groups: [{name: fans, area: {box: [1, 1, 5, 5]}, count: 20}]\n"
#define ROOM FLOOR EXIT GROUP

int enter_folder(void **state);
int leave_folder(void **state);
#define RUN_TESTS(tests) cmocka_run_group_tests(tests, enter_folder, leave_folder)

void write_bytes(const char *name, const void *bytes, size_t size);
void write_text(const char *name, const char *text);

// The limits under which the next scenarios are loaded.
extern Budget limits_in_force;

// LOAD(yaml, setting...) gives a scenario that lasts until the next one is loaded.
const Scenario *load_with(const char *yaml, ...) __attribute__((sentinel));
#define LOAD(...) load_with(__VA_ARGS__, NULL)

// REFUSED(pattern, yaml, setting...) expects bad input, with a message that starts with the
// pattern. In that, * stands for any text.
void refused_with(const char *pattern, const char *yaml, ...) __attribute__((sentinel));
#define REFUSED(...) refused_with(__VA_ARGS__, NULL)

#define assert_near(a, b, tolerance)                                  \
    do {                                                              \
        if (!(fabs((double)(a) - (b)) <= (tolerance))) {              \
            fail_msg("%.12g is not %.12g", (double)(a), (double)(b)); \
        }                                                             \
    } while (0)
// That a local point is the user's (x, y).
void assert_at(const Scenario *scenario, Point point, double x, double y);

// Uniform in [low, high), the same in every run.
double draw(double low, double high);
