// Takes a run from its first step to its results. Every function that can fail is collective.
#pragma once

#include "api/handle.h"

SimulationOptions run_simulation_options(ThrongSimulation *sim);
// Returns results that have no files yet, or NULL if none are wanted.
Results *run_new_results(ThrongSimulation *sim, const Scenario *scenario);

// Places the people of the loaded scenario.
bool run_create(ThrongSimulation *sim, Error *error);
// Starts the results of such a run.
bool run_record_start(ThrongSimulation *sim, Error *error);
// Call it once before the first step, of a resumed run too.
bool run_begin(ThrongSimulation *sim, Error *error);
void run_free(Run *run);

// Removes the drafts and the last files from the output directory, and the files of those kinds.
bool run_tidy_directory(const ThrongSimulation *sim, int kinds, Error *error);
void run_release_directory(ThrongSimulation *sim);

void run_update_status(ThrongSimulation *sim);
// Takes the steps that have passed on an empty site.
bool run_catch_up(ThrongSimulation *sim, Error *error);
