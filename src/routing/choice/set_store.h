// Turns a solved choice set into the words that people read.
#pragma once

#include "routing/choice/route_graph.h"

// Collective. Adds the set to the graph, and writes its slots of `SiteData.alternatives`.
void set_store(const SetSolution *solution, RouteGraph *graph);
// Collective, once all sets are stored.
void sets_fill_rims(const Site *site);
