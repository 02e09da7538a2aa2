// From where each exit and each sign can be seen. Every rank holds all of that.
#pragma once

#include "routing/choice/choice_data.h"
#include "site/walls/layout.h"

typedef LIST(Viewpoint) Viewpoints;

// Release its items with free().
Viewpoints list_viewpoints(const Layout *layout);
