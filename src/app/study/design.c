#include "app/study/design.h"

#include <assert.h>
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "app/study/settings.h"
#include "app/study/statistics.h"
#include "core/base/path.h"
#include "core/base/text_buffer.h"
#include "scenario/formats/text.h"
#include "scenario/formats/words.h"
#include "scenario/schema/keys.h"

#define DEFAULT_PRECISION 0.05
enum { FORMAT_VERSION = 1, MOST_VARIANTS = 100, LONGEST_FOLDER = 60 };

static const char *const STUDY_KEYS[] = {"version",  "name",      "scenario",     "seeds", "set",
                                         "variants", "precision", "trajectories", NULL};
static const char *const VARIANT_KEYS[] = {"name", "scenario", "set", NULL};
static const char *const TRAJECTORIES[] = {"first", "all", "none", NULL};

typedef struct {
    Design *design;
    const char *path;
    const Node *root;
    DesignChanges changes;
    Error *error;
} Reader;

static bool expect(Reader *reader, const Node *node, bool sound, const char *wanted) {
    return sound || error_input(reader->error, node->source, "%s, not %s", wanted,
                                node_describe(&reader->design->pool, node));
}

static bool check_keys(Reader *reader, const Node *map, const char *const *keys) {
    FOR_CHILDREN(child, map) {
        if (word_index(child->key, keys) < 0) {
            return error_input(reader->error, child->key_source, "unknown key '%s' in a study; %s",
                               child->key, suggest_word(&reader->design->pool, child->key, keys));
        }
    }
    return true;
}

// `*text` holds the default.
static bool read_text(Reader *reader, const Node *map, const char *key, const char **text) {
    const Node *node = node_find(map, key);
    if (!node) {
        return true;
    }
    *text = node->text ? node->text : "";
    return expect(reader, node, **text,
                  pool_format(&reader->design->pool, "'%s' must be text", key));
}

static bool read_seed_list(Reader *reader, const Node *list) {
    Design *design = reader->design;
    design->seeds = POOL_NEW(&design->pool, int64_t, list->count);
    FOR_CHILDREN(item, list) {
        int64_t *seed = design->seeds + design->seed_count++;
        if (!expect(reader, item, parse_natural(item->text, seed),
                    "a seed is a whole number from 0")) {
            return false;
        }
        for (const int64_t *earlier = design->seeds; earlier < seed; earlier++) {
            if (*earlier == *seed) {
                return error_input(reader->error, item->source, "seed %" PRId64 " is listed twice",
                                   *seed);
            }
        }
    }
    return true;
}

static bool read_seeds(Reader *reader) {
    Design *design = reader->design;
    const Node *node = node_find(reader->root, "seeds");
    int64_t count = runs_to_bound_percentile();
    bool is_list = node && node->kind == NODE_LIST;
    if (is_list) {
        count = node->count;
    }
    if (node &&
        !expect(reader, node,
                (is_list || parse_natural(node->text, &count)) && count >= 1 && count <= MOST_SEEDS,
                pool_format(&design->pool,
                            "'seeds' must be a number of runs from 1 to %d, or a list of seeds",
                            MOST_SEEDS))) {
        return false;
    }
    if (is_list && reader->changes.seeds == 0) {
        return read_seed_list(reader, node);
    }
    design->seed_count = reader->changes.seeds > 0 ? reader->changes.seeds : (int)count;
    design->seeds = POOL_NEW(&design->pool, int64_t, design->seed_count);
    for (int s = 0; s < design->seed_count; s++) {
        design->seeds[s] = s + 1;
    }
    return true;
}

static bool read_options(Reader *reader) {
    Design *design = reader->design;
    const Node *precision = node_find(reader->root, "precision");
    const Node *trajectories = node_find(reader->root, "trajectories");
    int choice =
        trajectories ? word_index(trajectories->text ? trajectories->text : "", TRAJECTORIES) : 0;
    design->trajectories = (Trajectories)(choice > 0 ? choice : 0);
    design->precision = DEFAULT_PRECISION;
    design->name = pool_keep(&design->pool, path_stem(reader->path));
    return read_text(reader, reader->root, "name", &design->name) &&
           (!trajectories || expect(reader, trajectories, choice >= 0,
                                    "'trajectories' must be first, all or none")) &&
           (!precision ||
            expect(reader, precision,
                   precision->text && parse_number(precision->text, &design->precision) &&
                       design->precision >= 0.001 && design->precision <= 0.5,
                   "'precision' must be a share from 0.001 to 0.5, such as 0.05"));
}

// Keeps letters and digits of any script, and turns the rest into dashes.
static const char *folder_for(Pool *pool, const char *name) {
    char *folder = pool_format(pool, "%s", name);
    size_t length = 0;
    for (const unsigned char *c = (const unsigned char *)name;
         *c && (length < LONGEST_FOLDER || (*c & 0xC0) == 0x80); c++) {
        if (isalnum(*c) || *c >= 0x80) {
            folder[length++] = (char)tolower(*c);
        } else if (length > 0 && folder[length - 1] != '-') {
            folder[length++] = '-';
        }
    }
    length -= length > 0 && folder[length - 1] == '-';
    folder[length] = '\0';
    return length > 0 ? folder : "variant";
}

static bool check_folder(Reader *reader, const Variant *variant) {
    for (const Variant *other = reader->design->variants; other < variant; other++) {
        if (strcmp(other->folder, variant->folder) == 0) {
            return error_input(reader->error, variant->source,
                               "variants '%s' and '%s' would share the folder '%s'; rename one",
                               other->name, variant->name, variant->folder);
        }
    }
    return true;
}

static bool read_variant_settings(Reader *reader, const Node *node, Variant *variant) {
    Pool *pool = &reader->design->pool;
    Settings settings = {0};
    bool read = settings_add(&settings, node_find(reader->root, "set"), pool, reader->error);
    for (int s = 0; s < reader->changes.setting_count; s++) {
        LIST_PUSH(settings, reader->changes.settings[s]);
    }
    read = read && settings_add(&settings, node_find(node, "set"), pool, reader->error);
    variant->settings = pool_keep(pool, (void *)LIST_RESERVE(settings, 1));
    variant->setting_count = (int)settings.count;
    for (int s = 0; s < variant->setting_count && read; s++) {
        read = strncmp(variant->settings[s], "seed=", strlen("seed=")) != 0 ||
               error_input(reader->error, variant->source,
                           "a study sets the seed itself; use 'seeds'");
    }
    return read;
}

// `node` is NULL for the one variant of a study that lists none.
static bool read_variant(Reader *reader, const Node *node) {
    Design *design = reader->design;
    Variant *variant = design->variants + design->variant_count++;
    *variant =
        (Variant){.name = node ? NULL : "base", .source = (node ? node : reader->root)->source};
    if (node && !(expect(reader, node, node->kind == NODE_MAP,
                         "a variant is a map such as {name: shut, set: {exits.west.shut: 0}}") &&
                  check_keys(reader, node, VARIANT_KEYS))) {
        return false;
    }
    if (!read_text(reader, node, "name", &variant->name) ||
        !read_text(reader, reader->root, "scenario", &variant->scenario) ||
        !read_text(reader, node, "scenario", &variant->scenario)) {
        return false;
    }
    if (!variant->name || !variant->scenario) {
        return error_input(reader->error, variant->source, "%s is missing",
                           variant->name ? "'scenario', the path of a scenario file,"
                                         : "the variant's 'name'");
    }
    variant->folder = folder_for(&design->pool, variant->name);
    variant->written = variant->scenario;
    variant->scenario = pool_keep(&design->pool, path_beside(reader->path, variant->scenario));
    return check_folder(reader, variant) && read_variant_settings(reader, node, variant);
}

static bool read_variants(Reader *reader) {
    Design *design = reader->design;
    const Node *list = node_find(reader->root, "variants");
    design->variants = POOL_NEW(&design->pool, Variant, list ? list->count : 1);
    if (!list) {
        return read_variant(reader, NULL);
    }
    bool read = expect(
        reader, list, list->kind == NODE_LIST && list->count >= 1 && list->count <= MOST_VARIANTS,
        pool_format(&design->pool, "'variants' must be a list of 1 to %d", MOST_VARIANTS));
    for (const Node *item = list->first; item && read; item = item->next) {
        read = read_variant(reader, item);
    }
    return read;
}

static bool check_kind(Reader *reader) {
    const Node *root = reader->root;
    const Node *version = node_find(root, "version");
    int64_t number = FORMAT_VERSION;
    if (node_find(root, "floors")) {
        return error_input(
            reader->error, root->source,
            "this is a scenario; a study is a file of its own, such as {scenario: %s, seeds: 10}",
            reader->path);
    }
    return expect(reader, root, root->kind == NODE_MAP,
                  "a study is a YAML map with 'scenario', 'seeds' and 'variants'") &&
           (!version || expect(reader, version,
                               parse_natural(version->text, &number) && number == FORMAT_VERSION,
                               "this Throng reads studies of version 1"));
}

bool design_read(Design *design, const char *path, DesignChanges changes, Error *error) {
    *design = (Design){0};
    const char *text = text_read(path, (SourceLine){0}, NULL, &design->pool, error);
    Reader reader = {design, path,
                     text ? node_parse(text, (SourceLine){path, 1}, &design->pool, error) : NULL,
                     changes, error};
    return reader.root && check_kind(&reader) && check_keys(&reader, reader.root, STUDY_KEYS) &&
           read_options(&reader) && read_seeds(&reader) && read_variants(&reader);
}

void design_free(Design *design) {
    pool_release(&design->pool);
}

void design_name_in_error(const Variant *variant, Error *error) {
    Error cause = *error;
    *error = (Error){0};
    error_input(error, variant->source, "variant '%s': %s", variant->name, cause.message);
    error->status = cause.status;
}

ThrongScenario design_scenario(const Design *design, const Variant *variant, int seed_number,
                               Pool *pool) {
    assert(seed_number >= 0 && seed_number < design->seed_count);
    const char **settings = POOL_NEW(pool, const char *, variant->setting_count + 2);
    int count = variant->setting_count;
    memcpy((void *)settings, (const void *)variant->settings, count * sizeof *settings);
    settings[count++] = pool_format(pool, "seed=%" PRId64, design->seeds[seed_number]);
    if (design->trajectories == TRAJECTORIES_NONE ||
        (design->trajectories == TRAJECTORIES_FIRST && seed_number > 0)) {
        settings[count++] = "output.fps=0";
    }
    return (ThrongScenario){
        .path = variant->scenario, .settings = settings, .setting_count = count};
}

char *design_run_folder(const Design *design, const Variant *variant, int seed_number) {
    TextBuffer folder = {0};
    text_format(&folder, "%s/seed-%" PRId64, variant->folder, design->seeds[seed_number]);
    return folder.items;
}
