// DEFINE_KERNEL(NAME, function, kind, Arguments), for the files named kernels.c.
//
// The function takes `(const Arguments *, Batch)`. The arguments are copied to the device at each
// launch, so they hold no pointer into host memory. The build compiles each kernels.c once for each
// vector width, and cuda/kernels.cu includes them all under a DEFINE_KERNEL of its own.
#pragma once

#include "core/backend/kernel.h"
#include "core/simd/lanes.h"

#ifndef DEFINE_KERNEL

#define CPU_ENTRY(NAME, lanes) CPU_ENTRY_AT(NAME, lanes)
#define CPU_ENTRY_AT(NAME, lanes) NAME##_in_##lanes##_lanes

#ifdef __x86_64__
#define WIDE_ENTRIES(NAME) CPU_ENTRY(NAME, 8), CPU_ENTRY(NAME, 16)
#else
#define WIDE_ENTRIES(NAME) NULL, NULL
#endif

// The scalar object holds the one `Kernel` that points to the code of every width.
#if LANES == 1
#define DESCRIBE_KERNEL(NAME, kind, Arguments)                             \
    CpuKernel CPU_ENTRY(NAME, 4), CPU_ENTRY(NAME, 8), CPU_ENTRY(NAME, 16); \
    const Kernel NAME = {                                                  \
        kind, sizeof(Arguments), {CPU_ENTRY(NAME, 1), CPU_ENTRY(NAME, 4), WIDE_ENTRIES(NAME)}};
#else
#define DESCRIBE_KERNEL(NAME, kind, Arguments)
#endif

#define DEFINE_KERNEL(NAME, function, kind, Arguments)                                       \
    void CPU_ENTRY(NAME, LANES)(const void *arguments, Span span, int32_t tile) {            \
        int32_t most = (kind) == BY_ROW || (kind) == BY_RUN ? span.count : LANES;            \
        for (int32_t done = 0; done < span.count; done += most) {                            \
            int32_t count = span.count - done < most ? span.count - done : most;             \
            function((const Arguments *)arguments, (Batch){span.first + done, count, tile}); \
        }                                                                                    \
    }                                                                                        \
    DESCRIBE_KERNEL(NAME, kind, Arguments)

#endif
