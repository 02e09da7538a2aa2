#include "models/rvo/keys.h"

#include "scenario/schema/extension.h"

// Under a calibration the caution is low, since the pace rule keeps people apart already.
static const Key ROWS[] = {
    {NUMBER(RvoOptions, caution), RANGE(0.001, 100, "m"), .fallback = "0.02",
     .unless = {{&WITHOUT_CALIBRATION, "0.5"}},
     .about = "A velocity is penalised by this weight over its time to a collision."},
    {WHOLE(RvoOptions, samples), RANGE(8, 4096, ""), .fallback = "64",
     .about = "A person tries this many velocities, of which half cover them all and half close in "
              "on the best so far."},
    {0}};
static const Keys KEYS = {.place = "under 'rvo'", .rows = ROWS};

const Extension rvo_section = {
    .key = {"rvo", &SECTION_TYPE, .keys = &KEYS, .about = "These keys are for the model `rvo`."},
    .storage_size = sizeof(RvoOptions)};

const ModelTraits rvo_traits = {
    .name = "rvo",
    .about = "People sample velocities and take the best by reciprocal velocity obstacles.",
    .section = &rvo_section};
