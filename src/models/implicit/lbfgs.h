// L-BFGS on inner products alone, so that the vectors can stay where they are. Its first guess at
// the inverse Hessian is a multiple of a preconditioner W, which may change in every iteration.
#pragma once

#include "models/implicit/implicit_data.h"

// The inner products of the remembered steps s, the changes y of the gradient over them, and the
// gradient g. The oldest step comes first.
typedef struct {
    int count;
    double sy[MAX_MEMORY][MAX_MEMORY];  // s_i · y_j, for i <= j
    double ywy[MAX_MEMORY][MAX_MEMORY]; // y_i · W y_j
    double sg[MAX_MEMORY], ywg[MAX_MEMORY];
} Gram;

// The direction W (scale g + Σ rises y) + Σ steps s.
typedef struct {
    double scale, steps[MAX_MEMORY], rises[MAX_MEMORY];
} Direction;

Direction lbfgs_direction(const Gram *gram);
