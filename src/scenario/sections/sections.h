// The tables and readers of the scenario's own sections, in the order in which they are read.
#pragma once

#include "scenario/schema/loader.h"

extern const Keys TOP_KEYS, MODEL_KEYS, FLOOR_KEYS, HEIGHT_KEYS, STAIR_KEYS, LINK_KEYS, ZONE_KEYS;
extern const Keys EXIT_KEYS, PROFILE_KEYS, GROUP_KEYS, GUIDE_KEYS, MEASURE_KEYS, PACE_KEYS;
extern const Keys SIGN_KEYS, CHOICE_KEYS, POTENTIAL_KEYS, GRID_KEYS;

// Leaves the section `model` open, since some of its defaults depend on the people.
bool read_options(const Section *top, Section *model);
bool read_model(const Section *top, Section *model);
bool read_floors(const Section *top);
bool read_heights(const Section *item, Floor *floor);
bool read_stairs(const Section *top);
bool read_links(const Section *top);
bool read_zones(const Section *top);
bool read_exits(const Section *top);
bool read_profiles(const Section *top);
bool read_groups(const Section *top);
// Once no more groups will be added.
bool check_groups(const Section *top);
bool read_signs(const Section *top);
bool read_guidance(const Section *top);
bool read_measures(const Section *top);
bool read_pace(const Section *top);
bool read_route_choice(const Section *top);
bool read_potential(const Section *top);
// Reads the models' own sections, and divides the time step where a model needs that.
bool read_model_sections(const Section *top);
// What depends on the people: the model's top speed and range, and the grid.
bool read_resolution(const Section *top, const Section *model);

// extensions.c

// Gives the scenario zeroed storage for each extension.
void create_storage(Loader *loader);
bool read_extension(const Section *top, const Extension *extension);
bool read_facilities(const Section *top, ReadStage stage);
bool check_extensions(const Section *top);
