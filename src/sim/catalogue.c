#include "sim/catalogue.h"

#include "facilities/registry.h"
#include "models/registry.h"

#define DECLARE_MODEL(name) extern const ModelTraits name##_traits;
#define DECLARE_FACILITY(name) extern const Extension name##_extension;
FOR_EACH_MODEL(DECLARE_MODEL)
FOR_EACH_FACILITY(DECLARE_FACILITY)

#define MODEL_ADDRESS(name) &name##_traits,
#define FACILITY_ADDRESS(name) &name##_extension,
static const ModelTraits *const MODELS[] = {FOR_EACH_MODEL(MODEL_ADDRESS)};
static const Extension *const FACILITIES[] = {FOR_EACH_FACILITY(FACILITY_ADDRESS)};

const Catalogue CATALOGUE = {MODELS, sizeof MODELS / sizeof(const ModelTraits *), FACILITIES,
                             sizeof FACILITIES / sizeof(const Extension *)};
