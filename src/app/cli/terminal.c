// mpirun gives each rank a pseudo-terminal, wherever its own output goes. So under a launcher the
// question is put to the launcher: the nearest ancestor whose standard output is not ours. On
// another node that is a daemon without a terminal, and plain lines are right for it too.
#include "app/cli/terminal.h"

#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 80, MAX_WRAPPERS = 8 };

static int columns_of(int descriptor) {
    struct winsize size;
    if (!isatty(descriptor)) {
        return 0;
    }
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_COLUMNS;
}

// 0 where it is not known.
static long parent_of(long process) {
    char path[64], line[256];
    snprintf(path, sizeof path, "/proc/%ld/status", process);
    FILE *status = fopen(path, "re");
    if (!status) {
        return 0;
    }
    long parent = 0;
    while (!parent && fgets(line, sizeof line, status)) {
        parent = strncmp(line, "PPid:", 5) == 0 ? strtol(line + 5, NULL, 10) : 0;
    }
    fclose(status);
    return parent;
}

static int columns_of_device(const char *path) {
    int descriptor = open(path, O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        return 0;
    }
    int columns = columns_of(descriptor);
    close(descriptor);
    return columns;
}

static int launcher_columns(void) {
    struct stat ours, theirs;
    if (fstat(STDOUT_FILENO, &ours) != 0) {
        return 0;
    }
    long process = getppid();
    for (int wrappers = 0; wrappers <= MAX_WRAPPERS; wrappers++, process = parent_of(process)) {
        char path[64];
        snprintf(path, sizeof path, "/proc/%ld/fd/1", process);
        if (stat(path, &theirs) != 0 || !S_ISCHR(theirs.st_mode)) {
            return 0;
        }
        if (theirs.st_rdev != ours.st_rdev) {
            return columns_of_device(path);
        }
    }
    return 0;
}

int terminal_columns(void) {
    const char *kind = getenv("TERM");
    if (!isatty(STDOUT_FILENO) || (kind && strcmp(kind, "dumb") == 0)) {
        return 0;
    }
    return getenv("OMPI_COMM_WORLD_SIZE") ? launcher_columns() : columns_of(STDOUT_FILENO);
}
