#include "routing/static/rounds.h"

#include <string.h>

#include "core/base/memory_guard.h"
#include "partition/comm/comm.h"
#include "partition/halo/halo.h"

typedef struct {
    const Site *site;
    TileSolver solver;
    Halo *halo;
    bool *changed; // by held tile, in this round
    // By own tile.
    float *pending;
    void **results;
} Rounds;

bool sees_marked(const Site *site, int32_t tile, const bool *marked) {
    for (int v = 0; v < site->site_data.tiles[tile].views.count; v++) {
        const int32_t *around = site_view(site, tile, v)->around;
        for (int neighbour = 0; neighbour < 9; neighbour++) {
            if (around[neighbour] != NO_TILE && marked[around[neighbour]]) {
                return true;
            }
        }
    }
    return false;
}

static void accept_state(void *context, int32_t tile, const void *state) {
    Rounds *rounds = context;
    size_t bytes = rounds->solver.state_bytes;
    memcpy((char *)rounds->solver.states + tile * bytes, state, bytes);
    rounds->changed[tile] = true;
}

// Makes each tile's result its state, here and on the ranks that hold it too.
static void publish(Rounds *rounds) {
    const Domain *domain = &rounds->site->domain;
    memset(rounds->changed, 0, domain->count * sizeof *rounds->changed);
    for (int32_t tile = 0; tile < domain->own; tile++) {
        if (rounds->results[tile]) {
            accept_state(rounds, tile, rounds->results[tile]);
            halo_queue(rounds->halo, tile, rounds->results[tile]);
            free(rounds->results[tile]);
            rounds->results[tile] = NULL;
        }
    }
    halo_exchange(rounds->halo, accept_state, rounds);
}

static double lowest_pending(const Rounds *rounds) {
    double negated = -INFINITY;
    for (int32_t tile = 0; tile < rounds->site->domain.own; tile++) {
        negated = larger(negated, -rounds->pending[tile]);
    }
    comm_max(rounds->site->comm, &negated, 1);
    return -negated;
}

static void run_round(Rounds *rounds, double front) {
    const TileSolver *solver = &rounds->solver;
    int32_t own = rounds->site->domain.own;
    MemoryGuard guard = memory_guard_for_threads();
#pragma omp parallel for schedule(dynamic, 4)
    for (int32_t tile = 0; tile < own; tile++) {
        if (rounds->pending[tile] <= front) {
            MEMORY_GUARD(&guard,
                         rounds->results[tile] = solver->advance(solver->solver, tile, front));
        }
    }
    memory_guard_pass_on(&guard);
    publish(rounds);
    for (int32_t tile = 0; tile < own; tile++) {
        if (rounds->pending[tile] <= front || sees_marked(rounds->site, tile, rounds->changed)) {
            rounds->pending[tile] = solver->pending(solver->solver, tile);
        }
    }
}

void solve_in_rounds(const Site *site, TileSolver solver) {
    const Domain *domain = &site->domain;
    Rounds rounds = {site,
                     solver,
                     halo_create(domain, solver.state_bytes),
                     NEW(bool, domain->count),
                     NEW(float, domain->own),
                     NEW(void *, domain->own)};
    for (int32_t tile = 0; tile < domain->own; tile++) {
        bool is_asked = !solver.first_tiles || solver.first_tiles[tile];
        rounds.pending[tile] = is_asked ? solver.pending(solver.solver, tile) : INFINITY;
    }
    double front = lowest_pending(&rounds);
    while (front < INFINITY) {
        run_round(&rounds, front + site->tiling.size / 2);
        front = lowest_pending(&rounds);
    }
    halo_free(rounds.halo);
    free(rounds.changed);
    free(rounds.pending);
    free((void *)rounds.results);
}
