#pragma once

#include "site/context.h"

typedef struct {
    KernelContext context;
    float time_gap;  // s
    float elbow_gap; // m
} HeadwayArguments;
