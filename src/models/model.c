#include "models/model.h"

// One kernel finds the neighbours, paces and avoids, so that the neighbours never leave the cache.
// The implicit model is no such kernel: models/implicit/solver.c runs it.
// Lookahead's three models are the two ends of a blend, and the blend.
static const struct {
    Kernel kernel;
    Blend blend;
} MODELS[MODEL_COUNT] = {
    [MODEL_ORCA] = {.kernel = KERNEL_ORCA},
    [MODEL_CONTINUUM] = {.kernel = KERNEL_CONTINUUM},
    [MODEL_LOOKAHEAD] = {KERNEL_LOOKAHEAD, BLEND_DISCRETE},
    [MODEL_CONTINUUM_LOOKAHEAD] = {KERNEL_LOOKAHEAD, BLEND_CONTINUOUS},
    [MODEL_HYBRID] = {KERNEL_LOOKAHEAD, BLEND_BY_CROWD},
    [MODEL_POWER_LAW] = {.kernel = KERNEL_POWER_LAW},
    [MODEL_SOCIAL_FORCE] = {.kernel = KERNEL_SOCIAL_FORCE},
    [MODEL_RVO] = {.kernel = KERNEL_RVO},
    [MODEL_PERSONAL_SPACE] = {.kernel = KERNEL_PERSONAL_SPACE},
};

void models_avoid(const Scenario *scenario, Backend *backend, const KernelContext *step,
                  Part part) {
    int used = 0;
    for (ModelName model = 0; model < MODEL_COUNT; model++) {
        used += scenario_uses_model(scenario, model);
    }
    KernelContext own = *step;
    for (ModelName model = 0; model < MODEL_COUNT; model++) {
        if (scenario_uses_model(scenario, model)) {
            own.model = used > 1 ? (int32_t)model : EVERY_MODEL;
            own.pace = scenario->paces[model];
            own.lookahead.blend = MODELS[model].blend;
            backend_launch(backend, MODELS[model].kernel, &own, part);
        }
    }
}
