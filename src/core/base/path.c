#include "core/base/path.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "core/base/memory.h"

char *path_beside(const char *naming, const char *written) {
    const char *slash = written[0] == '/' ? NULL : strrchr(naming, '/');
    int folder = slash ? (int)(slash - naming) + 1 : 0;
    size_t size = folder + strlen(written) + 1;
    char *path = NEW(char, size);
    snprintf(path, size, "%.*s%s", folder, naming, written);
    if (access(path, F_OK) != 0) { // perhaps it was written on Windows
        for (char *c = strchr(path + folder, '\\'); c; c = strchr(c, '\\')) {
            *c = '/';
        }
    }
    return path;
}

char *path_stem(const char *path) {
    const char *slash = strrchr(path, '/');
    char *stem = memory_copy_text(slash ? slash + 1 : path);
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem) {
        *dot = '\0';
    }
    return stem;
}
