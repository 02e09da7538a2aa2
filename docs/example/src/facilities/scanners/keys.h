// The keys of `scanners`.
#pragma once

#include "scenario/catalogue.h"

typedef struct {
    int floor;
    Point point;
    double radius; // m
    double speed;  // m/s
} Scanner;

typedef struct {
    Scanner *items;
    int count;
} ScannerList;

extern const Extension scanners_extension;

static inline const ScannerList *scanners_of(const Scenario *scenario) {
    return scenario_storage(scenario, &scanners_extension);
}
