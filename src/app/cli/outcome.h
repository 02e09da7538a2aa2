// The few lines that a command prints about its scenario and its result.
#pragma once

#include "api/run.h"

void outcome_print_scenario(const Scenario *scenario);
void outcome_print_run(const Scenario *scenario, const Summary *summary, const char *directory);
void outcome_print_stop(const Summary *summary, const char *directory);
void outcome_print_resumption(const Resumption *resumption, const char *directory);
void outcome_print_check(const Estimate *estimate);
// `unreachable` is in m².
void outcome_print_plot(const char *path, double unreachable);
void outcome_print_report(const char *directory);
