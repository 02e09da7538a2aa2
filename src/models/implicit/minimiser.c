#include "models/implicit/minimiser.h"

#include "models/implicit/sums.h"
#include "partition/comm/comm.h"

#include <assert.h>

extern const Kernel KERNEL_PROPOSE, KERNEL_SCREEN, KERNEL_EVALUATE, KERNEL_SUMS;

#define ARMIJO 1e-4
#define ENERGY_NOISE 4e-6    // the relative error of one person's energy, with room to spare
enum { MAX_BACKTRACKS = 2 }; // along one direction, before the history is dropped

// The number of iterations before the second screening. Their steps are too long to be worth
// remembering.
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
} Evaluation;

static void request_sum(Implicit *implicit, Evaluation *evaluation, int32_t word, double *target) {
    assert(evaluation->count < MAX_SUMS);
    implicit->sums[evaluation->count] = word;
    evaluation->targets[evaluation->count++] = target;
}

static void request_sums(Implicit *implicit, Evaluation *evaluation) {
    for (int s = CHANGE; s < FIXED_SUMS; s++) {
        request_sum(implicit, evaluation, sum_word(SUM_PLAIN, SLOT_CHANGE + s, 0),
                    evaluation->sums + s);
    }
    int32_t gradient = implicit->trial + ITERATE_GRADIENT;
    Gram *gram = &evaluation->gram;
    for (int i = 0; i < gram->count; i++) {
        int32_t step = evaluation->history[i] + HISTORY_STEP;
        int32_t rise = evaluation->history[i] + HISTORY_RISE;
        request_sum(implicit, evaluation, sum_word(SUM_DOT, step, gradient), gram->sg + i);
        request_sum(implicit, evaluation, sum_word(SUM_WEIGHTED, rise, gradient), gram->ywg + i);
        for (int j = 0; j <= i; j++) {
            request_sum(implicit, evaluation,
                        sum_word(SUM_DOT, evaluation->history[j] + HISTORY_STEP, rise),
                        &gram->sy[j][i]);
            request_sum(implicit, evaluation,
                        sum_word(SUM_WEIGHTED, rise, evaluation->history[j] + HISTORY_RISE),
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

// This is the only collective operation of an iteration.
static void add_up(Solver *solver, Evaluation *evaluation) {
    Backend *backend = solver->crowd->backend;
    size_t words = (size_t)evaluation->count * LIMBS;
    backend->calls->clear(backend, solver->totals.memory, words * sizeof(int64_t));
    int32_t tiles = solver->crowd->count.own > 0 ? solver->crowd->tiles.own : 0;
    LAUNCH(backend, &KERNEL_SUMS, &solver->arguments,
           part_of_tile_rows(tiles, 1, evaluation->count));
    int64_t *limbs = buffer_fetch(backend, &solver->totals, 0, words * sizeof(int64_t));
    comm_sum(solver->exchange.domain->comm, limbs, words);
    for (int64_t s = 0; s < evaluation->count; s++) {
        *evaluation->targets[s] = value_of_limbs(limbs + s * LIMBS);
    }
    for (int i = 0; i < evaluation->gram.count; i++) {
        for (int j = 0; j < i; j++) {
            evaluation->gram.ywy[j][i] = evaluation->gram.ywy[i][j];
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
static void evaluate(Solver *solver, bool has_moved, Evaluation *evaluation) {
    Implicit *implicit = &solver->arguments.implicit;
    implicit->fresh = unused_history(implicit, solver->gram.count);
    int dropped = has_moved && solver->gram.count == solver->options->memory;
    *evaluation = (Evaluation){.gram.count = solver->gram.count - dropped};
    memcpy(evaluation->history, implicit->history + dropped,
           evaluation->gram.count * sizeof(int32_t));
    if (has_moved) {
        evaluation->history[evaluation->gram.count++] = implicit->fresh;
    }
    solver_launch(solver, &KERNEL_EVALUATE);
    request_sums(implicit, evaluation);
    add_up(solver, evaluation);
}

// Armijo's test. Where the fall is lost in rounding, the mean of the two slopes stands in for it.
static bool is_better(const double *sums) {
    double noise = ENERGY_NOISE * sqrt(sums[ENERGY2]);
    double change = fabs(sums[CHANGE]) > noise ? sums[CHANGE] : (sums[SLOPE] + sums[END_SLOPE]) / 2;
    return sums[FAULTS] == 0 && change <= ARMIJO * fmin(sums[SLOPE], 0);
}

// A step along which the energy did not bend upward is not remembered.
static void accept(Solver *solver, const Evaluation *evaluation) {
    Implicit *implicit = &solver->arguments.implicit;
    int32_t accepted = implicit->trial;
    implicit->trial = implicit->accepted;
    implicit->accepted = accepted;
    solver->gram = evaluation->gram;
    memcpy(implicit->history, evaluation->history, sizeof implicit->history);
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

// Screens all neighbours for threats at the accepted velocities.
static void screen_for_threats(Solver *solver, Evaluation *evaluation) {
    solver_propose(solver, &(Direction){0}, 0);
    solver_launch(solver, &KERNEL_SCREEN);
    evaluate(solver, false, evaluation);
    accept(solver, evaluation);
}

// Iterates until it has made `end` iterations or nobody moves. Returns whether its first iteration
// moved nobody.
static bool descend(Solver *solver, int *iterations, int end) {
    int first = *iterations;
    for (int backtracks = 0; *iterations < end;) {
        Evaluation evaluation;
        if (*iterations <= FIRST_ROUND || backtracks >= MAX_BACKTRACKS) {
            solver->gram.count = 0;
        }
        Direction direction = lbfgs_direction(&solver->gram);
        solver_propose(solver, &direction, ldexp(1, -backtracks));
        evaluate(solver, true, &evaluation);
        ++*iterations;
        backtracks = is_better(evaluation.sums) ? 0 : backtracks + 1;
        if (backtracks == 0) {
            accept(solver, &evaluation);
        }
        if (evaluation.sums[MOVED] == 0) {
            return *iterations == first + 1;
        }
    }
    return false;
}

void solver_minimise(Solver *solver, int64_t people) {
    int most = solver->options->iterations;
    int iterations = 0;
    bool converged = false;
    Evaluation screened;
    screen_for_threats(solver, &screened);
    while (!converged && iterations < most && screened.sums[FAULTS] == 0) {
        int end = 2 * iterations + FIRST_ROUND;
        converged = descend(solver, &iterations, end < most ? end : most);
        if (!converged) {
            screen_for_threats(solver, &screened);
        }
    }
    record(&solver->record, iterations, converged,
           sqrt(screened.sums[RESIDUAL2] / fmax((double)people, 1)));
}
