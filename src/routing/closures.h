// Which exits, links and doors the route fields lead round, because they are shut or one-way.
#pragma once

#include "site/site.h"

// Sets the site's `barred` for that time. With `lasting_only`, a line that will open again counts
// as open, so that everyone has a route to fall back on.
void bar_routes(Site *site, double time, bool lasting_only);
// Whether the route fields were solved for other closures than those at that time.
bool routes_are_outdated(const Site *site, double time);
