#include "models/implicit/lbfgs.h"

#include <assert.h>
#include <math.h>

// The preconditioner has the right scale already, and one odd step should not lose it.
#define LEAST_SCALE 0.5
#define MOST_SCALE 2.0

// The two-loop recursion.
Direction lbfgs_direction(const Gram *gram) {
    assert(gram->count >= 0 && gram->count <= MAX_MEMORY);
    int last = gram->count - 1;
    double alpha[MAX_MEMORY] = {0};
    for (int i = last; i >= 0; i--) {
        double sq = gram->sg[i];
        for (int j = i + 1; j <= last; j++) {
            sq -= alpha[j] * gram->sy[i][j];
        }
        alpha[i] = sq / gram->sy[i][i];
    }
    double gamma = last < 0 ? 1
                            : fmin(fmax(gram->sy[last][last] / gram->ywy[last][last], LEAST_SCALE),
                                   MOST_SCALE);
    Direction direction = {.scale = -gamma};
    for (int i = 0; i <= last; i++) {
        double yr = gamma * gram->ywg[i];
        for (int j = 0; j <= last; j++) {
            yr -= gamma * alpha[j] * gram->ywy[i][j] +
                  (j < i ? direction.steps[j] * gram->sy[j][i] : 0);
        }
        direction.steps[i] = yr / gram->sy[i][i] - alpha[i];
        direction.rises[i] = gamma * alpha[i];
    }
    return direction;
}
