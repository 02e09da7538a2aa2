// Runs the fuzzer's harness on the files named, so that what was found once stays mended. The
// ending gives the format. A file whose name starts with "good" must load, and any other must not.
#include <stdio.h>
#include <string.h>

#include "harness.h"

static bool replay(const char *path) {
    static uint8_t bytes[1 << 16];
    const char *ending = strrchr(path, '.');
    FILE *file = ending ? fopen(path, "rb") : NULL;
    if (!file) {
        fprintf(stderr, "cannot read %s\n", path);
        return false;
    }
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    printf("%s\n", path);
    fflush(stdout);
    Error error = harness_read(ending + 1, bytes, size);
    bool as_named = (error.status == STATUS_OK) == (strncmp(basename(path), "good", 4) == 0);
    printf("  %s%s\n", as_named ? "" : "WRONG: ", error.status ? error.message : "loads");
    return as_named;
}

int main(int argc, char **argv) {
    int failed = 0;
    for (int i = 1; i < argc; i++) {
        failed += !replay(argv[i]);
    }
    return failed > 0 || argc < 2;
}
