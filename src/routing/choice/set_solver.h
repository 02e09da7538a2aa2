// Solves a choice set: for every node of a route mesh, the best few alternatives.
//
// It is fast marching with labels. A value spreads under the label of the last bottleneck that it
// came through, and each node keeps only its best few labels. A label's rank only improves on the
// way to its passage, so whoever follows one does not lose it.
#pragma once

#include "routing/choice/cuts.h"
#include "routing/static/route_field.h"

enum { UNLABELLED = UINT16_MAX };

typedef struct {
    float value;            // the cost of the whole way, as in `RouteField`; INFINITY if empty
    uint16_t passage, then; // the next one on that way, and the one after it; or UNLABELLED
} Label;

typedef struct {
    CutList cuts;
    Label *seen; // each ghost's, when they were last marched from
    bool seeded;
} SetTile;

typedef struct {
    const Site *site;
    const ChoicePlan *plan;
    const ChoiceSet *set;
    const RouteField *field; // only its meshes are used
    int32_t slots;
    float *handicaps; // by bottleneck: the m that a label's rank adds to its value
    Label *labels;    // by held tile, cell and slot
    SetTile *tiles;   // the rank's own
} SetSolution;

// Collective.
void set_solve(SetSolution *solution, const ChoicePlan *plan, const ChoiceSet *set,
               const RouteField *field);
void set_solution_free(SetSolution *solution);

// Returns the slots of any node of an own tile's mesh.
const Label *labels_at(const SetSolution *solution, int32_t tile, uint16_t node);
// Returns the passage that a seed steps to, or NO_PASSAGE if it is not one of the set's.
int32_t seed_passage(const SetSolution *solution, const Seed *seed);
// Returns a mesh that shares all but its nodes with the tile's, and has the set's costs and cuts.
// Release the nodes' items with free().
Mesh cut_mesh(const SetSolution *solution, int32_t tile);
