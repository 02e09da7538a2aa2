// The visibility roadmaps of the floors whose groups take one. The same on every rank.
#pragma once

#include "site/site.h"

// Adds them to the site's data. Refuses a floor with too many corners.
bool roadmaps_create(Site *site, Error *error);
