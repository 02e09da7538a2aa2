#include "models/implicit/minimiser.h"

#include "models/implicit/sums.h"
#include "partition/comm/comm.h"

extern const Kernel KERNEL_PROPOSE, KERNEL_SURVEY, KERNEL_EVALUATE, KERNEL_SUMS;

#define ARMIJO 1e-4
#define ENERGY_NOISE 4e-6   // the relative error of one person's energy, with room to spare
enum { MOST_RETREATS = 2 }; // along one direction, before the memory is given up

// Iterations up to the second survey. Their steps are too long to be worth remembering.
enum { FIRST_ROUND = 4 };

// The sums that every trial needs. Those of the Gram matrix follow.
enum { CHANGE, ENERGY2, MOVED, FAULTS, RESIDUAL2, SLOPE, END_SLOPE, FIXED_SUMS };

void solver_launch(Solver *solver, const Kernel *kernel) {
    LAUNCH(solver->crowd->backend, kernel, &solver->arguments, crowd_own(solver->crowd));
}

const int64_t *solver_count(Solver *solver, const Kernel *kernel) {
    Backend *backend = solver->crowd->backend;
    backend->calls->clear(backend, solver->totals.memory, sizeof(int64_t));
    solver_launch(solver, kernel);
    return buffer_fetch(backend, &solver->totals, 0, sizeof(int64_t));
}

int64_t solver_count_all(Solver *solver, const Kernel *kernel) {
    int64_t count = *solver_count(solver, kernel);
    comm_sum(solver->exchange.domain->comm, &count, 1);
    return count;
}

void solver_propose(Solver *solver, const Direction *direction, double length) {
    Implicit *implicit = &solver->arguments.implicit;
    implicit->scale = (float)(length * direction->scale);
    implicit->remembered = solver->gram.count;
    for (int m = 0; m < solver->gram.count; m++) {
        implicit->step_shares[m] = (float)(length * direction->steps[m]);
        implicit->rise_shares[m] = (float)(length * direction->rises[m]);
    }
    solver_launch(solver, &KERNEL_PROPOSE);
    exchange_trials(&solver->exchange, solver->crowd, implicit->trials);
}

// A trial's sums, and the memory as it will be if the trial is accepted.
typedef struct {
    Gram gram;
    int32_t history[MAX_MEMORY];
    double sums[FIXED_SUMS];
    int count;
    double *targets[MAX_SUMS];
} Verdict;

static void ask(Implicit *implicit, Verdict *verdict, int32_t word, double *target) {
    implicit->sums[verdict->count] = word;
    verdict->targets[verdict->count++] = target;
}

static void ask_for_sums(Implicit *implicit, Verdict *verdict) {
    for (int s = CHANGE; s < FIXED_SUMS; s++) {
        ask(implicit, verdict, sum_word(SUM_PLAIN, SLOT_CHANGE + s, 0), verdict->sums + s);
    }
    int32_t gradient = implicit->trial + ITERATE_GRADIENT;
    Gram *gram = &verdict->gram;
    for (int i = 0; i < gram->count; i++) {
        int32_t step = verdict->history[i] + HISTORY_STEP;
        int32_t rise = verdict->history[i] + HISTORY_RISE;
        ask(implicit, verdict, sum_word(SUM_DOT, step, gradient), gram->sg + i);
        ask(implicit, verdict, sum_word(SUM_WEIGHTED, rise, gradient), gram->ywg + i);
        for (int j = 0; j <= i; j++) {
            ask(implicit, verdict, sum_word(SUM_DOT, verdict->history[j] + HISTORY_STEP, rise),
                &gram->sy[j][i]);
            ask(implicit, verdict, sum_word(SUM_WEIGHTED, rise, verdict->history[j] + HISTORY_RISE),
                &gram->ywy[i][j]);
        }
    }
}

static double value_of_limbs(const int64_t *limbs) {
    double value = 0;
    for (int limb = 0; limb < LIMBS; limb++) {
        value += ldexp((double)limbs[limb], limb * LIMB_BITS + LOWEST_EXPONENT - 127 - 23);
    }
    return value;
}

// The one collective of an iteration.
static void add_up(Solver *solver, Verdict *verdict) {
    Backend *backend = solver->crowd->backend;
    size_t words = (size_t)verdict->count * LIMBS;
    backend->calls->clear(backend, solver->totals.memory, words * sizeof(int64_t));
    int32_t tiles = solver->crowd->count.own > 0 ? solver->crowd->tiles.own : 0;
    LAUNCH(backend, &KERNEL_SUMS, &solver->arguments, part_of_tile_rows(tiles, 1, verdict->count));
    int64_t *limbs = buffer_fetch(backend, &solver->totals, 0, words * sizeof(int64_t));
    comm_sum(solver->exchange.domain->comm, limbs, words);
    for (int64_t s = 0; s < verdict->count; s++) {
        *verdict->targets[s] = value_of_limbs(limbs + s * LIMBS);
    }
    for (int i = 0; i < verdict->gram.count; i++) {
        for (int j = 0; j < i; j++) {
            verdict->gram.ywy[j][i] = verdict->gram.ywy[i][j];
        }
    }
}

static int32_t unused_history(const Implicit *implicit, int count) {
    int32_t slot = SLOT_HISTORY;
    for (int m = 0; m < count;) {
        bool taken = implicit->history[m] == slot;
        slot += taken ? HISTORY_SLOTS : 0;
        m = taken ? 0 : m + 1;
    }
    return slot;
}

// A trial that has not moved adds nothing to the memory.
static void evaluate(Solver *solver, bool has_moved, Verdict *verdict) {
    Implicit *implicit = &solver->arguments.implicit;
    implicit->fresh = unused_history(implicit, solver->gram.count);
    int dropped = has_moved && solver->gram.count == solver->options->memory;
    *verdict = (Verdict){.gram.count = solver->gram.count - dropped};
    memcpy(verdict->history, implicit->history + dropped, verdict->gram.count * sizeof(int32_t));
    if (has_moved) {
        verdict->history[verdict->gram.count++] = implicit->fresh;
    }
    solver_launch(solver, &KERNEL_EVALUATE);
    ask_for_sums(implicit, verdict);
    add_up(solver, verdict);
}

// Armijo's test. Where the fall is lost in rounding, the mean of the two slopes stands in for it.
static bool is_better(const double *sums) {
    double noise = ENERGY_NOISE * sqrt(sums[ENERGY2]);
    double change = fabs(sums[CHANGE]) > noise ? sums[CHANGE] : (sums[SLOPE] + sums[END_SLOPE]) / 2;
    return sums[FAULTS] == 0 && change <= ARMIJO * fmin(sums[SLOPE], 0);
}

// A step along which the energy did not bend upward is not remembered.
static void accept(Solver *solver, const Verdict *verdict) {
    Implicit *implicit = &solver->arguments.implicit;
    int32_t accepted = implicit->trial;
    implicit->trial = implicit->accepted;
    implicit->accepted = accepted;
    solver->gram = verdict->gram;
    memcpy(implicit->history, verdict->history, sizeof implicit->history);
    for (int m = 0; m < solver->gram.count; m++) {
        if (!(solver->gram.sy[m][m] > 1e-3 * solver->gram.ywy[m][m] &&
              solver->gram.ywy[m][m] > 0)) {
            solver->gram.count = m;
        }
    }
}

static void record(SolverRecord *record, int iterations, bool converged, double residual) {
    record->steps++;
    record->iterations += iterations;
    record->most_iterations =
        iterations > record->most_iterations ? iterations : record->most_iterations;
    record->unconverged_steps += !converged;
    record->residuals += residual;
    record->highest_residual = fmax(record->highest_residual, residual);
}

// Goes over all neighbours at the accepted velocities.
static void survey(Solver *solver, Verdict *verdict) {
    solver_propose(solver, &(Direction){0}, 0);
    solver_launch(solver, &KERNEL_SURVEY);
    evaluate(solver, false, verdict);
    accept(solver, verdict);
}

// Iterates until it has made `end` iterations or nobody moves. Returns whether the first moved
// nobody.
static bool descend(Solver *solver, int *iterations, int end) {
    int first = *iterations;
    for (int retreats = 0; *iterations < end;) {
        Verdict verdict;
        if (*iterations <= FIRST_ROUND || retreats >= MOST_RETREATS) {
            solver->gram.count = 0;
        }
        Direction direction = lbfgs_direction(&solver->gram);
        solver_propose(solver, &direction, ldexp(1, -retreats));
        evaluate(solver, true, &verdict);
        ++*iterations;
        retreats = is_better(verdict.sums) ? 0 : retreats + 1;
        if (retreats == 0) {
            accept(solver, &verdict);
        }
        if (verdict.sums[MOVED] == 0) {
            return *iterations == first + 1;
        }
    }
    return false;
}

void solver_minimise(Solver *solver, int64_t people) {
    int most = solver->options->iterations;
    int iterations = 0;
    bool converged = false;
    Verdict surveyed;
    survey(solver, &surveyed);
    while (!converged && iterations < most && surveyed.sums[FAULTS] == 0) {
        int end = 2 * iterations + FIRST_ROUND;
        converged = descend(solver, &iterations, end < most ? end : most);
        if (!converged) {
            survey(solver, &surveyed);
        }
    }
    record(&solver->record, iterations, converged,
           sqrt(surveyed.sums[RESIDUAL2] / fmax((double)people, 1)));
}
