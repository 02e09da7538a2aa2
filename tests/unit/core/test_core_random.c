#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "core/base/random.h"

// The known answers that Salmon et al. publish with Random123, for ten rounds.
static void philox_gives_the_published_answers(void **state) {
    (void)state;
    const struct {
        Draw counter;
        uint64_t key;
        Draw answer;
    } known[] = {{{{0}}, 0, {{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}}},
                 {{{UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX}},
                  UINT64_MAX,
                  {{0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd}}},
                 {{{0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344}},
                  0x299f31d0a4093822,
                  {{0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}}}};
    for (size_t k = 0; k < sizeof known / sizeof *known; k++) {
        Draw answer = philox(known[k].counter, known[k].key);
        assert_memory_equal(&answer, &known[k].answer, sizeof answer);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(philox_gives_the_published_answers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
