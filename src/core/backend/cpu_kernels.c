// The kernels at one vector width. The build compiles this file once for each.
#include "core/backend/cpu.h"
#include "core/backend/kernels.h"

#define DEFINE_RUN(constant, name, kind)                                          \
    static void run_##name(const KernelContext *step, Span span, int32_t tile) {  \
        int32_t most = (kind) == BY_ROW || (kind) == BY_RUN ? span.count : LANES; \
        for (int32_t done = 0; done < span.count; done += most) {                 \
            int32_t count = span.count - done < most ? span.count - done : most;  \
            kernel_##name(step, (Batch){span.first + done, count, tile});         \
        }                                                                         \
    }
FOR_EACH_KERNEL(DEFINE_RUN)

#define TABLE_ENTRY(constant, name, kind) [constant] = {run_##name, kind},
const CpuKernel KERNEL_TABLE[KERNEL_COUNT] = {FOR_EACH_KERNEL(TABLE_ENTRY)};
