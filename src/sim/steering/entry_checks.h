// Whether people can be added where they are to enter. The rules are those for listed people.
#pragma once

#include "sim/steering/steering.h"

// Refuses a place that is off the floor, in a wall or in an exit.
bool check_entry_places(const Site *site, const Entry *entry, Error *error);
// Collective. Refuses someone who has no route, or who stands on someone else.
bool check_entrants(World *world, const Entry *entry, const Person *people, Error *error);
