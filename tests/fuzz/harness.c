#include "harness.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "scenario/formats/words.h"
#include "scenario/schema/loader.h"
#include "sim/catalogue.h"

enum { MAX_SETTINGS = 8 };

#define FLOOR(more) "floors: [{walkable: {box: [-2000, -2000, 2000, 2000]}" more "}]\n"
#define REST "exits: [{line: [[0, 0], [0, 2]]}]\ngroups: [{positions: [[1, 1]]}]\n"
#define SHAPED(file)                                                                    \
    "floors: [{walkable: " file "}]\nexits: [{area: " file "}]\nsources: [{area: " file \
    ", count: 1, rate: 1}]\ngroups: [{positions: []}]\n"

// A file that a scenario may name: what it usually holds, and a scenario that reads it.
typedef struct {
    const char *format, *name, *usual, *scenario;
} Sample;

static const Sample SAMPLES[] = {
    {"flow", "flow.csv", "x,y,dx,dy\n1,1,1,0\n2,1,0,1\n",
     FLOOR("") REST "guidance: [{flow: flow.csv}]\n"},
    {"csv", "people.csv", "x,y,speed\n1,1,1.2\n2,1.5,\n",
     FLOOR(", obstacles: {box: [-9, -9, -5, -5]}") "exits: [{line: [[0, 0], [0, 2]]}]\n"
                                                   "groups: [{positions: people.csv}]\n"},
    {"wkt", "plan.wkt", "POLYGON ((0 0, 30 0, 30 20, 0 20, 0 0), (5 5, 6 5, 6 6, 5 5))",
     SHAPED("plan.wkt")},
    {"geojson", "plan.geojson",
     "{\"type\": \"Polygon\", \"coordinates\": [[[0, 0], [9, 0], [9, 9], [0, 9]]]}",
     SHAPED("plan.geojson")},
    {"asc", "hill.asc", "ncols 2 nrows 2 xllcorner 0 yllcorner 0 cellsize 10\n0 1\n2 3\n",
     FLOOR(", height: {values: hill.asc}") REST},
    {NULL, NULL, NULL, NULL},
};

static Pool paths;
static char *folder;

static void expect(bool holds, const char *promise, const char *detail) {
    if (!holds) {
        fprintf(stderr, "broken: %s: %s\n", promise, detail);
        abort();
    }
}

const char *__real_resolve_path(Loader *loader, const char *written);

// The linker sends every path that a scenario names here. It becomes a sample's name, or one that
// does not exist, so nothing outside the folder is ever looked at.
const char *__wrap_resolve_path(Loader *loader, const char *written) {
    const Sample *sample = SAMPLES;
    while (sample->name && !ends_with(written, sample->name) &&
           !ends_with(written, pool_format(&loader->scratch, ".%s", sample->format))) {
        sample++;
    }
    return __real_resolve_path(loader, sample->name ? sample->name : "no\\such file");
}

static const char *write_file(Pool *pool, const char *name, const void *bytes, size_t size) {
    const char *path = pool_format(pool, "%s/%s", folder, name);
    unlink(path); // some file systems flush a file that is written over
    FILE *file = fopen(path, "wb");
    expect(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "writing", path);
    return path;
}

static const char *write_text(Pool *pool, const char *name, const char *text) {
    return write_file(pool, name, text, strlen(text));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void remove_folder(void) {
    nftw(folder, remove_entry, 2, FTW_DEPTH | FTW_PHYS);
    pool_release(&paths);
}

static void make_folder(void) {
    const char *parent = getenv("TMPDIR");
    folder = pool_format(&paths, "%s/throng-fuzz-XXXXXX", parent ? parent : P_tmpdir);
    expect(mkdtemp(folder), "making a folder", folder);
    atexit(remove_folder);
    for (const Sample *sample = SAMPLES; sample->name; sample++) {
        write_text(&paths, sample->name, sample->usual);
    }
}

static int find_settings(Pool *pool, const uint8_t *bytes, size_t size, const char **settings) {
    int count = 0;
    char *copy = POOL_NEW(pool, char, size + 2);
    copy[0] = '\n';
    memcpy(copy + 1, bytes, size);
    const char *text = copy;
    while (count < MAX_SETTINGS && (text = strstr(text, "\n#set "))) {
        text += strlen("\n#set ");
        settings[count++] = pool_format(pool, "%.*s", (int)strcspn(text, "\n"), text);
    }
    return count;
}

// What summary.json will hold must load as the same scenario.
static void check_echo(Pool *pool, const Scenario *scenario) {
    char *text = pool_keep(pool, json_dumps(scenario->echo, JSON_INDENT(1)));
    expect(text, "the echo is JSON", "");
    Error error = {0};
    Scenario *again =
        scenario_load(&CATALOGUE, write_text(pool, "echo.yaml", text), NULL, 0, &error);
    expect(again, "the echo loads", error.message);
    expect(again->people == scenario->people && json_equal(again->echo, scenario->echo),
           "the echo is the same scenario", text);
    scenario_free(again);
}

static void check_scenario(const Scenario *scenario) {
    expect(scenario->people > 0 && scenario->cells_per_tile > 0 && isfinite(scenario->tile) &&
               isfinite(scenario->model.max_speed) && scenario->step > 0,
           "there are people, a grid and a step", "");
    for (const Floor *floor = scenario->floors; floor < scenario->floors + scenario->floor_count;
         floor++) {
        expect(floor->walkable.area > 0 && isfinite(elevation_at(floor, (Point){0, 0})),
               "a floor has an area and a height", floor->name);
    }
}

static Error load(Pool *pool, const char *path, const char *const *settings, int count,
                  bool with_echo) {
    Error error = {0};
    Scenario *scenario = scenario_load(&CATALOGUE, path, settings, count, &error);
    expect(error.status == (scenario ? STATUS_OK : STATUS_BAD_INPUT),
           "input is either taken or refused", error.message);
    if (scenario) {
        check_scenario(scenario);
        if (with_echo) {
            check_echo(pool, scenario);
        }
    } else {
        expect(strstr(error.message, folder) || strncmp(error.message, "--set", 5) == 0,
               "a message says where", error.message);
    }
    scenario_free(scenario);
    return error;
}

Error harness_read(const char *format, const uint8_t *bytes, size_t size) {
    if (!folder) {
        make_folder();
    }
    const Sample *sample = SAMPLES;
    while (sample->name && strcmp(sample->format, format) != 0) {
        sample++;
    }
    Pool pool = {0};
    Error error;
    if (sample->name) {
        write_file(&pool, sample->name, bytes, size);
        error = load(&pool, write_text(&pool, "s.yaml", sample->scenario), NULL, 0, false);
        write_text(&pool, sample->name, sample->usual);
    } else {
        expect(strcmp(format, "yaml") == 0, "a known format", format);
        const char *settings[MAX_SETTINGS];
        int count = find_settings(&pool, bytes, size, settings);
        error = load(&pool, write_file(&pool, "s.yaml", bytes, size), settings, count, true);
    }
    pool_release(&pool);
    return error;
}
