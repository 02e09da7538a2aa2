// Solves the dynamic potential again at an interval, and rewrites the steering points that people
// follow. As in the static solve, global values alone decide which patches take part in a round,
// and each reads its neighbours' values of the round before. So the partition cannot affect the
// result.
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
    Buffer invalid_from, front, guidance_field;
    Potential potential;
    Layer *layers;
    Point *goals; // by layer, as last solved for
    int32_t patch_count;
    int32_t *first_outlet; // by layer, then tile; and the count at the end
    int64_t solves;
    int64_t solved_at;    // the number of the step
    int guidance_changes; // as of the last solve; -1 to have the next step solve anew
    double guided_at;     // s, when the guidance was taken
} PotentialSolver;

CrowdLaw crowd_law_of(const PotentialOptions *options);

// Collective. It frees the mesh.
void potential_solver_create(PotentialSolver *solver, Backend *backend, const Site *site,
                             PotentialMesh *mesh);
void potential_solver_free(PotentialSolver *solver);
// Makes the next update recompute the guidance and solve from scratch.
static inline void potential_solver_invalidate(PotentialSolver *solver) {
    solver->guidance_changes = -1;
}
// Writes or reads all of the solver's state but its grids.
void potential_solver_archive(PotentialSolver *solver, Archive *archive);
// Collective. Does nothing unless a solve is due at the step of this number.
void potential_solver_update(PotentialSolver *solver, const KernelContext *context, int64_t number);
