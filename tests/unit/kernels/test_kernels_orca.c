// ORCA leaves out half-planes that cannot matter. The answer must be that of the whole program.
#include "../scenario/support.h"

#include "probe/probe.h"

// Velocities differ by up to `unrest`, in m/s. The nearest may overlap the person.
static Meeting random_meeting(int count, double unrest) {
    Meeting meeting = {.vx = (float)draw(-1, 1), .vy = (float)draw(-1, 1)};
    meeting.touching = (float)draw(0.2, 0.6);
    meeting.preferred_x = meeting.vx + (float)draw(-unrest, unrest);
    meeting.preferred_y = meeting.vy + (float)draw(-unrest, unrest);
    double distance = meeting.touching - 0.08;
    for (int k = 0; k < count; k++) {
        double angle = draw(0, 2 * M_PI);
        distance += draw(0, 0.25);
        meeting.others[k] = (Other){(float)(distance * cos(angle)), (float)(distance * sin(angle)),
                                    meeting.vx + (float)draw(-unrest, unrest),
                                    meeting.vy + (float)draw(-unrest, unrest)};
    }
    return meeting;
}

static void leaving_out_changes_no_bit(void **state) {
    (void)state;
    const KernelProbe *probes[MAX_WIDTHS];
    int widths = probes_at_hand(probes);
    int shortened_and_deflected = 0;
    for (int round = 0; round < 2000; round++) {
        KernelContext context = {.duration = 0.1F, .model = EVERY_MODEL};
        context.avoidance = (Avoidance){.horizon = (float)pow(10, draw(-2, 1)), .max_speed = 2};
        int count = round % (MAX_PLANES + 1);
        Meeting meetings[MAX_LANES];
        for (int lane = 0; lane < MAX_LANES; lane++) {
            meetings[lane] = random_meeting(count, pow(10, draw(-2, 0.5)));
        }
        for (int w = 0; w < widths; w++) {
            Avoidances results[MAX_LANES];
            probes[w]->avoid(&context, meetings, count, results);
            for (int lane = 0; lane < MAX_LANES; lane++) {
                const Avoidances *result = results + lane;
                assert_memory_equal(&result->lazy, &result->whole, sizeof(Answer));
                shortened_and_deflected +=
                    w == 0 && result->leaves_out && result->whole.x != meetings[lane].preferred_x;
            }
        }
    }
    assert_true(shortened_and_deflected > 3000);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(leaving_out_changes_no_bit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
