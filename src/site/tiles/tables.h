// The arrays of `SiteData` that do not go by tile, and are the same on every rank.
#pragma once

#include "site/site.h"

void tables_create(Site *site);
// Copies the class table's exits into `SiteData.uses_exit`. Returns true if that changes it.
bool tables_update_exits(Site *site);
