#include "models/personal_space/keys.h"

#include "scenario/schema/extension.h"

// The sizes are Hesham and Wainer's, who give no others. Under a calibration the pull is weak,
// since the pace rule keeps people apart already.
static const Key ROWS[] = {
    {NUMBER(PersonalSpaceOptions, idle_radius), RANGE(0.1, 3, "m"), .fallback = "0.8",
     .about = "A person at rest claims a space of this radius."},
    {NUMBER(PersonalSpaceOptions, moving_radius), RANGE(0.1, 3, "m"), .fallback = "0.5",
     .about = "A person claims this radius at 1.4 m/s and above."},
    {NUMBER(PersonalSpaceOptions, stretch), RANGE(0, 2, "m for each m/s"), .fallback = "0.4",
     .about = "The space reaches this much further ahead with speed."},
    {NUMBER(PersonalSpaceOptions, pull), RANGE(0, 20, ""), .fallback = "0.5",
     .unless = {{&WITHOUT_CALIBRATION, "3.5"}},
     .about = "A shift of the space's centroid by one whole axis adds this many free speeds, and "
              "under a calibration only sideways."},
    {NUMBER(PersonalSpaceOptions, resistance), RANGE(0, 1, ""), .fallback = "0.9",
     .about = "People do not take this share of a step backwards."},
    {NUMBER(PersonalSpaceOptions, variety), RANGE(0, 0.5, ""), .fallback = "0.1",
     .about = "Size and pull differ from person to person by this share."},
    {0}};
static const Keys KEYS = {.place = "under 'personal_space'", .rows = ROWS};

const Extension personal_space_section = {
    .key = {"personal_space", &SECTION_TYPE, .keys = &KEYS,
            .about = "These keys are for the model `personal-space`."},
    .storage_size = sizeof(PersonalSpaceOptions)};

const ModelTraits personal_space_traits = {
    .name = "personal-space",
    .about = "People move towards the centroid of the personal space that others leave them.",
    .section = &personal_space_section};
