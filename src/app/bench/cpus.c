#include "app/bench/cpus.h"

#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

#include "partition/comm/comm.h"

// A container may see all CPUs and get the time of a few. The file holds "QUOTA PERIOD", or "max".
static double cpu_quota(void) {
    char text[64] = "";
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "re");
    if (!file) {
        return INFINITY;
    }
    char *period = text;
    double quota = fgets(text, sizeof text, file) ? strtod(text, &period) : 0;
    fclose(file);
    return quota > 0 ? quota / strtod(period, NULL) : INFINITY;
}

bool cpus_are_oversubscribed(const Comm *comm, int threads) {
    int64_t crowded = threads > omp_get_num_procs() ||
                      comm_node_size(comm) * threads > fmin(comm_node_cpus(comm), cpu_quota());
    comm_highest(comm, &crowded, 1);
    return crowded;
}
