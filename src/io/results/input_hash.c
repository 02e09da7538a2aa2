#include "io/results/input_hash.h"

#include <fcntl.h>
#include <jansson.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "core/base/memory.h"
#include "core/base/path.h"

// These two checksums guard against a mistake, not against forgery.
typedef struct {
    uLong crc, adler;
} Sums;

static int add_bytes(const char *bytes, size_t count, void *context) {
    Sums *sums = context;
    sums->crc = crc32_z(sums->crc, (const Bytef *)bytes, count);
    sums->adler = adler32_z(sums->adler, (const Bytef *)bytes, count);
    return 0;
}

static void add_file(Sums *sums, const char *path) {
    struct stat entry;
    int descriptor =
        stat(path, &entry) == 0 && S_ISREG(entry.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0) {
        return;
    }
    char block[1 << 16];
    for (ssize_t count = 0; (count = read(descriptor, block, sizeof block)) > 0;) {
        add_bytes(block, (size_t)count, sums);
    }
    close(descriptor);
}

// Any text but a name may be a path, so that no list of keys can fall behind the format.
static void add_named_files(Sums *sums, json_t *value, const char *scenario_path) {
    const char *key = NULL;
    size_t index = 0;
    json_t *child = NULL;
    json_object_foreach(value, key, child) {
        if (strcmp(key, "name") != 0) {
            add_named_files(sums, child, scenario_path);
        }
    }
    json_array_foreach(value, index, child) {
        add_named_files(sums, child, scenario_path);
    }
    if (json_is_string(value)) {
        char *path = path_beside(scenario_path, json_string_value(value));
        add_file(sums, path);
        free(path);
    }
}

InputHash input_hash(const Scenario *scenario) {
    json_t *echo = json_deep_copy(scenario->echo);
    json_object_del(echo, "seed");
    json_object_del(json_object_get(echo, "output"), "fps");
    Sums sums = {0, 1};
    // Without a precision, the digits depend on Jansson's release.
    json_dump_callback(echo, add_bytes, &sums,
                       JSON_COMPACT | JSON_SORT_KEYS | JSON_REAL_PRECISION(17));
    add_named_files(&sums, echo, scenario->path);
    json_decref(echo);
    InputHash hash;
    snprintf(hash.text, sizeof hash.text, "%08x%08x", (unsigned)sums.crc, (unsigned)sums.adler);
    return hash;
}
