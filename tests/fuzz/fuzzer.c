// What libFuzzer calls. tools/fuzz.sh builds it, and names the format in THRONG_FUZZ_FORMAT.
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "harness.h"
#include "scenario/schema/schema.h"
#include "sim/catalogue.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *format = getenv("THRONG_FUZZ_FORMAT");
    harness_read(format ? format : "yaml", bytes, size);
    return 0;
}

// Changes to single bytes seldom leave valid YAML, and so test little but libyaml. The changes
// below keep the syntax.

static const char *const NUMBERS[] = {
    "0",     "-0",  "1",    "-1",  "0.02", "0.001", "1e-7",  "1e-9",       "1e-300", "1e-320",
    "1e300", "1e8", "-1e8", "1e6", "8000", "64",    "1.000", "2147483646", "1e18"};
static const char *const VALUES[] = {"[]",
                                     "{}",
                                     "~",
                                     "true",
                                     "[1]",
                                     "[[]]",
                                     "[1, 2]",
                                     "[[0, 1], [2, 3]]",
                                     "[[0, 1, 1], [1, 2, 2]]",
                                     "{box: [0, 0, 3, 3]}",
                                     "{normal: [1, 1]}",
                                     "{lognormal: [1, 9], min: 0.2}",
                                     "{uniform: [0.2, 1]}",
                                     "{a: 1}",
                                     "mm",
                                     "people.csv",
                                     "plan.wkt"};

typedef struct {
    char *bytes;
    size_t size, room;
    unsigned random;
} Input;

static size_t below(Input *input, size_t limit) {
    return (size_t)rand_r(&input->random) % limit;
}

// The first of `characters` from `at` on, or the end.
static size_t find(const Input *input, size_t at, const char *characters) {
    while (at < input->size && !(input->bytes[at] && strchr(characters, input->bytes[at]))) {
        at++;
    }
    return at;
}

static bool replace(Input *input, size_t from, size_t to, const char *text, size_t length) {
    if (input->size - (to - from) + length > input->room) {
        return false;
    }
    memmove(input->bytes + from + length, input->bytes + to, input->size - to);
    memcpy(input->bytes + from, text, length);
    input->size += length - (to - from);
    return true;
}

static const char *any_value(Input *input) {
    return below(input, 3) ? NUMBERS[below(input, COUNT(NUMBERS))]
                           : VALUES[below(input, COUNT(VALUES))];
}

static bool change_number(Input *input) {
    size_t from = find(input, below(input, input->size), "0123456789");
    while (from > 0 &&
           (isdigit((unsigned char)input->bytes[from - 1]) || input->bytes[from - 1] == '.')) {
        from--;
    }
    size_t to = find(input, from, " \t\r\n,;)]}");
    char text[64];
    snprintf(text, sizeof text, "%.*s", (int)(to - from), input->bytes + from);
    double number = strtod(text, NULL);
    const double near[] = {number + 1e-6, number - 0.02, number + 1,
                           number * 1000, number / 1000, -number};
    if (below(input, 2)) {
        snprintf(text, sizeof text, "%.12g", near[below(input, COUNT(near))]);
    } else {
        snprintf(text, sizeof text, "%s", any_value(input));
    }
    return from < to && replace(input, from, to, text, strlen(text));
}

static bool drop_or_repeat_line(Input *input) {
    size_t from = find(input, below(input, input->size), "\n");
    size_t to = from < input->size ? find(input, from + 1, "\n") : from;
    char line[512];
    size_t length = to - from < sizeof line && below(input, 2) ? to - from : 0;
    memcpy(line, input->bytes + from, length);
    return from < to && replace(input, length ? to : from, to, line, length);
}

typedef struct {
    const char *path;
    bool is_in_list;
} KnownKey;

static Pool key_paths;
static LIST(KnownKey) known_keys;

static void keep_key(const KeyPath *key, void *context) {
    (void)context;
    LIST_PUSH(known_keys, (KnownKey){pool_format(&key_paths, "%s", key->path), key->is_in_list});
}

// An item's key goes into a map in braces, and any other key becomes a setting.
static bool add_key(Input *input) {
    if (known_keys.count == 0) {
        visit_key_paths(&CATALOGUE, keep_key, NULL);
    }
    KnownKey key = known_keys.items[below(input, known_keys.count)];
    char text[128];
    size_t at = input->size;
    if (key.is_in_list) {
        at = find(input, below(input, input->size), "}");
        snprintf(text, sizeof text, "%s%s: %s", at < input->size ? ", " : "\n",
                 strrchr(key.path, '.') + 1, any_value(input));
    } else {
        snprintf(text, sizeof text, "\n#set %s=%s\n", key.path, any_value(input));
    }
    return replace(input, at, at, text, strlen(text));
}

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed) {
    Input input = {(char *)bytes, size, room, seed};
    size_t way = size > 0 && size <= room ? below(&input, 10) : 9;
    bool changed = way < 3    ? change_number(&input)
                   : way == 3 ? drop_or_repeat_line(&input)
                              : way == 4 && add_key(&input);
    return changed ? input.size : LLVMFuzzerMutate(bytes, size, room);
}
