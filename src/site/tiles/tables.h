// The terrain's arrays that do not go by tile, and are the same on every rank.
#pragma once

#include "site/site.h"

void tables_create(Site *site);
// Brings the terrain's `uses_exit` up to the rulebook.
void tables_open_doors(Site *site);
