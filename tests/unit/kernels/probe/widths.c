// Lists the vector widths at which the probe can run.
#include "probe.h"

extern const KernelProbe probe_scalar, probe_vec4, probe_avx2, probe_avx512;

int probes_at_hand(const KernelProbe *probes[MAX_WIDTHS]) {
    int count = 0;
    probes[count++] = &probe_scalar;
    probes[count++] = &probe_vec4;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        probes[count++] = &probe_avx2;
    }
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
        probes[count++] = &probe_avx512;
    }
#endif
    return count;
}
