#include "sim/start/machine.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "partition/comm/comm.h"

int machine_default_threads(const Comm *comm) {
    if (getenv("OMP_NUM_THREADS")) {
        return omp_get_max_threads();
    }
    long share = sysconf(_SC_NPROCESSORS_ONLN) / comm_node_size(comm);
    long allowed = omp_get_num_procs();
    long threads = allowed < share ? allowed : share;
    return threads < 1 ? 1 : (int)threads;
}

// Returns 0 if there is no limit.
static int64_t control_group_limit(void) {
    char text[32] = "";
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "re");
    if (!file) {
        return 0;
    }
    int64_t limit = fgets(text, sizeof text, file) ? strtoll(text, NULL, 10) : 0;
    fclose(file);
    return limit;
}

int64_t machine_memory_share(const Comm *comm) {
    int64_t physical = (int64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    int64_t limit = control_group_limit();
    return (limit > 0 && limit < physical ? limit : physical) / comm_node_size(comm);
}
