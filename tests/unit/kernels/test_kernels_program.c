// The linear program against a solver that tries every candidate for the optimum, in doubles.
#include "../scenario/support.h"

#include "probe/probe.h"

#define SLACK 1e-9     // m/s
#define TOLERANCE 1e-3 // m/s

typedef struct {
    const Puzzle *puzzle;
    int count, hard;
    double give; // m/s by which the soft planes are moved out
    double best; // the least distance of an allowed candidate from the preferred velocity
} Trial;

static double limit_of(const Trial *trial, int p) {
    return trial->puzzle->planes[p].limit + (p < trial->hard ? 0 : trial->give);
}

static double worst_violation(const Trial *trial, double x, double y) {
    double worst = hypot(x, y) - trial->puzzle->max_speed;
    for (int p = 0; p < trial->count; p++) {
        const Plane *plane = trial->puzzle->planes + p;
        worst = fmax(worst, plane->x * x + plane->y * y - limit_of(trial, p));
    }
    return worst;
}

static double idle_time(const Trial *trial, double x, double y) {
    return hypot(x - trial->puzzle->preferred_x, y - trial->puzzle->preferred_y);
}

static void consider(Trial *trial, double x, double y) {
    if (isfinite(x + y) && worst_violation(trial, x, y) <= SLACK) {
        trial->best = fmin(trial->best, idle_time(trial, x, y));
    }
}

// The point of an edge nearest to the preferred velocity, and where it meets the circle or another.
static void consider_edge(Trial *trial, int p) {
    const Puzzle *puzzle = trial->puzzle;
    double size = hypot((double)puzzle->planes[p].x, (double)puzzle->planes[p].y);
    double x = puzzle->planes[p].x / size;
    double y = puzzle->planes[p].y / size;
    double limit = limit_of(trial, p) / size;
    double chord = sqrt(pow(puzzle->max_speed, 2) - limit * limit);
    double places[MAX_PLANES + 3] = {x * puzzle->preferred_y - y * puzzle->preferred_x, chord,
                                     -chord};
    for (int q = 0; q < p; q++) {
        const Plane *other = puzzle->planes + q;
        places[3 + q] = (limit_of(trial, q) - limit * (x * other->x + y * other->y)) /
                        (x * other->y - y * other->x);
    }
    for (int c = 0; c < 3 + p; c++) {
        consider(trial, limit * x - places[c] * y, limit * y + places[c] * x);
    }
}

static bool feasible(Trial *trial, double give) {
    const Puzzle *puzzle = trial->puzzle;
    trial->give = give;
    trial->best = INFINITY;
    double share = fmin(puzzle->max_speed / idle_time(trial, 0, 0), 1);
    consider(trial, share * puzzle->preferred_x, share * puzzle->preferred_y);
    for (int p = 0; p < trial->count; p++) {
        consider_edge(trial, p);
    }
    return trial->best < INFINITY;
}

static void require_small(const Trial *trial, Answer answer, double fault, const char *kind) {
    if (fault <= TOLERANCE) {
        return;
    }
    const Puzzle *puzzle = trial->puzzle;
    for (int p = 0; p < trial->count; p++) {
        const Plane *plane = puzzle->planes + p;
        print_error("%s %.9g %.9g %.9g\n", p < trial->hard ? "hard" : "soft", plane->x, plane->y,
                    plane->limit);
    }
    fail_msg("(%g, %g) for (%g, %g) within %g m/s is %s by %g", answer.x, answer.y,
             puzzle->preferred_x, puzzle->preferred_y, puzzle->max_speed, kind, fault);
}

// Returns whether all the planes can be satisfied.
static bool check_answer(Trial trial, Answer answer) {
    assert_true(isfinite(answer.x + answer.y));
    if (feasible(&trial, 0)) {
        require_small(&trial, answer, worst_violation(&trial, answer.x, answer.y), "not allowed");
        require_small(&trial, answer, idle_time(&trial, answer.x, answer.y) - trial.best,
                      "too far");
        return true;
    }
    double too_little = 0;
    double enough = 4;
    while (enough - too_little > TOLERANCE / 10) {
        double give = (too_little + enough) / 2;
        *(feasible(&trial, give) ? &enough : &too_little) = give;
    }
    trial.give = enough;
    require_small(&trial, answer, worst_violation(&trial, answer.x, answer.y),
                  "worse than need be");
    return false;
}

// With `directions` above 0, normals point only so many ways, so that many planes are parallel.
// Opposite hard planes then stay a little apart, or the last bit of a normal would decide the
// optimum.
static Puzzle random_puzzle(int count, int hard, int directions) {
    Puzzle puzzle = {.preferred_x = (float)draw(-2, 2),
                     .preferred_y = (float)draw(-2, 2),
                     .max_speed = (float)draw(0.5, 2.5)};
    double lowest = draw(-1, 0.3);
    double turn = draw(0, 1) < 0.5 ? 0 : draw(0, 1);
    for (int p = 0; p < count; p++) {
        double angle =
            2 * M_PI * (directions ? floor(draw(0, directions)) / directions : draw(0, 1));
        double limit = p < hard ? fmax(draw(-0.5, 1.5), directions ? 1e-3 : 0) : draw(lowest, 2);
        puzzle.planes[p] =
            (Plane){(float)cos(angle + turn), (float)sin(angle + turn), (float)limit};
    }
    return puzzle;
}

static void check_random_puzzles(int directions) {
    const KernelProbe *probes[MAX_WIDTHS];
    int widths = probes_at_hand(probes);
    int outcomes[2] = {0};
    for (int round = 0; round < 200; round++) {
        int count = round % (MAX_PLANES + 1);
        int hard = (int)draw(0, fmin(count, 3) + 1);
        Puzzle puzzles[MAX_LANES];
        for (int lane = 0; lane < MAX_LANES; lane++) {
            puzzles[lane] = random_puzzle(count, hard, directions);
        }
        Answer answers[MAX_WIDTHS][MAX_LANES];
        for (int w = 0; w < widths; w++) {
            probes[w]->solve(puzzles, count, hard, answers[w]);
            assert_memory_equal(answers[w], answers[0], sizeof answers[0]);
        }
        for (int lane = 0; lane < MAX_LANES; lane++) {
            Trial trial = {.puzzle = puzzles + lane, .count = count, .hard = hard};
            outcomes[check_answer(trial, answers[0][lane])]++;
        }
    }
    assert_true(outcomes[false] > 300 && outcomes[true] > 300);
}

static void planes_at_any_angle(void **state) {
    (void)state;
    check_random_puzzles(0);
}

static void parallel_and_opposite_planes(void **state) {
    (void)state;
    check_random_puzzles(4);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(planes_at_any_angle),
                                       cmocka_unit_test(parallel_and_opposite_planes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
