// What the files of the CPU backend share.
#pragma once

#include "core/backend/backend.h"

// A kernel over a run of people or rows, as in `Batch`.
typedef struct {
    void (*run)(const KernelContext *step, Span people, int32_t tile);
    KernelKind kind;
} CpuKernel;

void cpu_sort(Backend *backend, struct Crowd *crowd);
