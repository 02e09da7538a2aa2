// A program that embeds Throng. It shuts an exit of a hall after 20 s, and reports who is inside.
//
//     cc embed.c $(pkg-config --cflags --libs throng) -o embed && ./embed
#include <stdio.h>
#include <stdlib.h>
#include <throng.h>

static const char HALL[] =
    "floors: [{walkable: {box: [0, 0, 30, 20]}}]\n"
    "exits: [{name: west, line: [[0, 9], [0, 11]]}, {name: east, line: [[30, 9], [30, 11]]}]\n"
    "groups: [{area: {box: [2, 2, 28, 18]}, count: 300}]\n";

static bool report(ThrongSimulation *sim, ThrongError *error) {
    ThrongPeople *people = throng_people(sim, THRONG_ALL_RANKS, error);
    if (!people) {
        return false;
    }
    size_t count = throng_people_count(people), in_the_west = 0;
    double *x = calloc(count + 1, sizeof *x);
    if (x && throng_people_read(people, THRONG_PEOPLE_X, x, count * sizeof *x)) {
        for (size_t p = 0; p < count; p++) {
            in_the_west += x[p] < 15;
        }
        printf("%3.0f s: %zu inside, %zu of them in the west\n", throng_status(sim).time, count,
               in_the_west);
    }
    free(x);
    throng_people_free(people);
    return true;
}

static bool evacuate(ThrongSimulation *sim, ThrongError *error) {
    bool ok = throng_step(sim, 200, error) && throng_shut(sim, THRONG_EXIT, "west", error);
    while (ok && !throng_status(sim).has_ended) {
        ok = report(sim, error) && throng_step(sim, 200, error);
    }
    return ok && throng_finish(sim, error);
}

int main(void) {
    ThrongError error;
    ThrongSimulation *sim = throng_create(&(ThrongScenario){.text = HALL}, NULL, &error);
    bool ok = sim && evacuate(sim, &error);
    if (ok) {
        ThrongStatus status = throng_status(sim);
        printf("%lld people left in %.1f s.\n", (long long)status.evacuated, status.time);
    } else {
        fprintf(stderr, "embed: %s\n", error.message);
    }
    throng_destroy(sim);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
