// Every model. A line X(name) stands for the model's `name_traits`, which the scenario reader uses,
// and its `name_model`, which the simulation uses. The first is the default.
#pragma once

#define FOR_EACH_MODEL(X)  \
    X(orca)                \
    X(lookahead)           \
    X(continuum)           \
    X(continuum_lookahead) \
    X(hybrid)              \
    X(implicit)            \
    X(power_law)           \
    X(social_force)        \
    X(rvo)                 \
    X(personal_space)      \
    /* End of the models. */
