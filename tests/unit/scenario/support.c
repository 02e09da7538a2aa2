#include "support.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/catalogue.h"

static char folder[] = P_tmpdir "/throng-scenario-XXXXXX";
static Scenario *loaded;
Budget limits_in_force;

int enter_folder(void **state) {
    (void)state;
    limits_in_force = BUDGET_LIMITS;
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

int leave_folder(void **state) {
    (void)state;
    scenario_free(loaded);
    loaded = NULL;
    return nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void write_bytes(const char *name, const void *bytes, size_t size) {
    FILE *file = fopen(name, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

void write_text(const char *name, const char *text) {
    write_bytes(name, text, strlen(text));
}

static void try_load(const char *yaml, va_list arguments, Error *error) {
    enum { MAX_SETTINGS = 8 };
    const char *settings[MAX_SETTINGS];
    int count = 0;
    while (count < MAX_SETTINGS && (settings[count] = va_arg(arguments, const char *))) {
        count++;
    }
    assert_true(count < MAX_SETTINGS);
    write_text("s.yaml", yaml);
    scenario_free(loaded);
    loaded = scenario_load_within(&CATALOGUE, &limits_in_force, "s.yaml", settings, count, error);
}

const Scenario *load_with(const char *yaml, ...) {
    Error error = {0};
    va_list settings;
    va_start(settings, yaml);
    try_load(yaml, settings, &error);
    va_end(settings);
    assert_string_equal(error.message, "");
    assert_non_null(loaded);
    return loaded;
}

static bool starts_like(const char *text, const char *pattern) {
    for (bool anchored = true; *pattern; anchored = false) {
        size_t length = strcspn(pattern, "*");
        const char *found = memmem(text, strlen(text), pattern, length);
        if (!found || (anchored && found != text)) {
            return false;
        }
        text = found + length;
        pattern += length + (pattern[length] == '*');
    }
    return true;
}

void refused_with(const char *pattern, const char *yaml, ...) {
    Error error = {0};
    va_list settings;
    va_start(settings, yaml);
    try_load(yaml, settings, &error);
    va_end(settings);
    if (loaded || !starts_like(error.message, pattern)) {
        fail_msg("expected \"%s\", got \"%s\"", pattern, error.message);
    }
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_null(strchr(error.message, '\n'));
}

void assert_at(const Scenario *scenario, Point point, double x, double y) {
    assert_near(point.x + scenario->origin.x, x, 1e-5);
    assert_near(point.y + scenario->origin.y, y, 1e-5);
}

double draw(double low, double high) {
    static unsigned short state[3] = {1, 2, 3};
    return low + (high - low) * erand48(state);
}
