// The few lines that a command prints about its scenario and its result.
#pragma once

#include <jansson.h>

#include "api/throng.h"

// It serves as `ThrongOptions.on_loaded`.
void outcome_print_scenario(const ThrongOutline *outline, const ThrongCheckpoint *checkpoint,
                            void *context);
void outcome_print_run(const json_t *summary, const ThrongStatus *status, const char *directory);
void outcome_print_stop(const ThrongStatus *status, const char *directory);
void outcome_print_earlier_end(const char *directory);
void outcome_print_check(const ThrongCheck *check);
// `unreachable` is in m².
void outcome_print_plot(const char *path, double unreachable);
void outcome_print_report(const char *directory);
