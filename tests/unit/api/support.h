// Scenarios and short cuts for the tests of the library.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <throng.h>

extern const ThrongScenario HALL;   // 60 people, two exits and a door, on a dozen tiles
extern const ThrongScenario CLOSET; // two people

// Fails the test with the message of a call that reports to `&error`.
#define EXPECT(call)                       \
    do {                                   \
        ThrongError error = {0};           \
        if (!(call)) {                     \
            fail_msg("%s", error.message); \
        }                                  \
    } while (0)

#define EXPECT_ERROR(wanted, words, call)              \
    do {                                               \
        ThrongError error = {0};                       \
        assert_false(call);                            \
        assert_int_equal(error.code, wanted);          \
        assert_non_null(strstr(error.message, words)); \
    } while (0)

ThrongOptions with_threads(int threads);
// Makes every kind of call on a new simulation of the hall, and finishes it. It stops at an error.
bool use_in_every_way(ThrongSimulation *sim, ThrongError *error);
// Returns the state's hash after that.
uint64_t hash_of_every_way(const ThrongOptions *options);
