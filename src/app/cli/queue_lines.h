// What the console says of a run's stalls, and of openings that idled beside a queue.
#pragma once

#include <jansson.h>

void queue_lines_print(const json_t *summary);
