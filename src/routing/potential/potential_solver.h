// Solves the dynamic potential anew at an interval, and rewrites the aims that people follow.
//
// As in the static solve, the patches that take part in a round follow from global values alone and
// read their neighbours' values of the round before, so the partition cannot show in the result.
#pragma once

#include "core/backend/device_arena.h"
#include "core/base/archive.h"
#include "partition/halo/ghosts.h"
#include "routing/potential/potential_mesh.h"
#include "site/site.h"

typedef struct {
    const Scenario *scenario;
    const Site *site;
    DeviceArena arena;
    Ghosts ghosts;
    Buffer spoilt, front, guidance_field;
    Potential potential;
    Layer *layers;
    Point *goals; // by layer, as last solved for
    int32_t patch_count;
    int32_t *first_inlet; // by layer, then tile; and the count at the end
    int64_t solves;
    int64_t solved_at;    // the number of the step
    int guidance_changes; // as of the last solve; -1 to have the next step solve anew
    double guided_at;     // s, when the guidance was taken
} PotentialSolver;

CrowdLaw crowd_law_of(const PotentialOptions *options);

// Collective. It takes the mesh.
void potential_solver_create(PotentialSolver *solver, Backend *backend, const Site *site,
                             PotentialMesh *mesh);
void potential_solver_free(PotentialSolver *solver);
// Has the next update take the guidance anew and solve from scratch.
static inline void potential_solver_forget(PotentialSolver *solver) {
    solver->guidance_changes = -1;
}
// All that it remembers, but for its grids.
void potential_solver_archive(PotentialSolver *solver, Archive *archive);
// Collective. Does nothing unless a solve is due at the step of this number.
void potential_solver_update(PotentialSolver *solver, const KernelContext *step, int64_t number);
