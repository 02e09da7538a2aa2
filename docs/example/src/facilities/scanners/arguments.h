#pragma once

#include "site/context.h"

typedef struct {
    KernelContext context;
    int32_t floor;
    float x, y, radius; // m
    float speed;        // m/s
    int64_t *newly_scanned;
} ScanArguments;
