// A picture of a scenario as it was understood: an SVG file with a panel for each floor.
#pragma once

#include <stddef.h>

#include "scenario/scenario.h"

typedef enum { MARK_PERSON, MARK_STRANDED, MARK_UNREACHABLE } MarkKind;

// A person, or a row of route cells that goes east from the centre of its first.
typedef struct {
    MarkKind kind;
    int32_t floor;
    float x, y;
    float size; // m: a person's radius, or the row's length
} Mark;

typedef struct {
    const Mark *marks;
    size_t count;
    int32_t one_in; // of the people who have a way out, so many stand behind each mark
} Marks;

// Refuses a path that holds anything but an earlier plot.
bool plot_check_path(const char *path, Error *error);
bool plot_write(const Scenario *scenario, Marks marks, const char *path, Error *error);
// m² of a floor, or of all for -1, from which no route leads out.
double unreachable_area(const Scenario *scenario, Marks marks, int floor);
