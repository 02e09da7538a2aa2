// The reference page, in Markdown.
#include <ctype.h>
#include <string.h>

#include "reference.h"

static const char INTRODUCTION[] =
    "# Scenario reference\n\n"
    "<!-- Generated from the tables of keys. To rewrite it: cmake --build build --target "
    "update_reference_page -->\n\n"
    "This page lists every key of a scenario. [Modelling a venue](modelling.md) shows how to use\n"
    "them, and [Models](models.md) explains the models' keys. A scenario is one YAML file, and "
    "the\n"
    "paths in it are relative to that file. A key that is unknown, repeated, at the wrong depth or "
    "of\n"
    "the wrong type is an error.\n";

// No bound this high is meant as a limit.
#define UNLIMITED 1e15

typedef struct {
    FILE *file;
    const Schema *schema;
    Pool *pool;
} Page;

static const char *join(Pool *pool, const char *list, const char *separator, const char *item) {
    return pool_format(pool, "%s%s%s", list, *list ? separator : "", item);
}

static const char *join_words(Pool *pool, const char *const *words, int most) {
    const char *list = "";
    for (int i = 0; i < most && words[i]; i++) {
        list = join(pool, list, ", ", pool_format(pool, "`%s`", words[i]));
    }
    return list;
}

const char *describe_defaults(const Schema *schema, const Key *key, Pool *pool) {
    const char *text = key->fallback ? pool_format(pool, "`%s`", schema_fallback(schema, key)) : "";
    for (int i = 0; i < MAX_OTHER_DEFAULTS && key->unless[i].when; i++) {
        text =
            join(pool, text, "; ",
                 pool_format(pool, "`%s` %s", key->unless[i].fallback, key->unless[i].when->text));
    }
    return key->default_note ? join(pool, text, "; ", key->default_note) : text;
}

// Without an exponent.
static const char *decimal(Pool *pool, double number) {
    char *text = pool_format(pool, "%.6f", number);
    char *end = text + strlen(text);
    while (end[-1] == '0') {
        end--;
    }
    *(end[-1] == '.' ? end - 1 : end) = '\0';
    return text;
}

static const char *describe_range(Pool *pool, Range range) {
    const char *least = decimal(pool, range.min);
    if (range.max >= UNLIMITED) {
        return pool_format(pool, "%s or more%s", least, range.unit);
    }
    return range.min == range.max
               ? least
               : pool_format(pool, "%s to %s%s", least, decimal(pool, range.max), range.unit);
}

// `path` is that of the key itself.
static const char *describe_value(Pool *pool, const Key *key, const char *path) {
    const KeyType *type = key->type;
    if (key->keys) {
        char *anchor = pool_format(pool, "%s", path);
        for (char *dot = NULL; (dot = strchr(anchor, '.'));) {
            memmove(dot, dot + 1, strlen(dot));
        }
        return pool_format(pool, "[%s](#%s)", type->name, anchor);
    }
    if (type == &CHOICE_TYPE) {
        return join_words(pool, key->choices, INT32_MAX);
    }
    const char *text =
        type->about ? pool_format(pool, "[%s](#%s)", type->name, type->name) : type->name;
    if (key->choices) {
        text = pool_format(pool, "%s; built in are %s", text,
                           join_words(pool, key->choices, INT32_MAX));
    }
    return key->range.unit ? join(pool, text, ", ", describe_range(pool, key->range)) : text;
}

static void print_table(const Page *page, const Keys *keys, const char *path) {
    Pool *pool = page->pool;
    fputs("\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n", page->file);
    FOR_KEYS(key, keys) {
        const char *replaced = join_words(pool, key->replaces, MAX_REPLACED);
        fprintf(page->file, "| `%s` | %s | %s | %s%s |\n", key->name,
                describe_value(pool, key, join(pool, path, ".", key->name)),
                key->is_required ? "required" : describe_defaults(page->schema, key, pool),
                key->about,
                *replaced ? pool_format(pool, " With `--set`, it replaces %s.", replaced) : "");
    }
}

// Each section and list below a table gets a heading and a table of its own.
static void print_sections(const Page *page, const Keys *keys, const char *path) {
    FOR_KEYS(key, keys) {
        if (key->keys) {
            const char *own = join(page->pool, path, ".", key->name);
            fprintf(page->file, "\n### `%s`\n\n%s\n", own,
                    key->keys->about ? join(page->pool, key->about, " ", key->keys->about)
                                     : key->about);
            print_table(page, key->keys, own);
            print_sections(page, key->keys, own);
        }
    }
}

static const char *add_default(Pool *pool, const char *list, const char *start, double value,
                               const char *end) {
    return value > 0 ? join(pool, list, " ", pool_format(pool, "%s %g%s.", start, value, end))
                     : list;
}

static const char *describe_differences(Pool *pool, const ModelTraits *model) {
    const char *published = " with `calibration: none`";
    const char *text = add_default(pool, "", "`model.range` is", model->published_range, published);
    text = add_default(pool, text, "`model.neighbours` is", model->published_neighbours, published);
    text = add_default(pool, text, "`pace.patience` is", model->patience, "");
    text = add_default(pool, text, "`pace.wall_gap` is at least", model->least_wall_gap, "");
    text =
        add_default(pool, text, "`model.max_speed` is", model->speed_headroom, " times the usual");
    text = model->heeds_crowd ? join(pool, text, " ", "Its routes heed the crowd.") : text;
    text = model->longest_step
               ? join(pool, text, " ", "It divides `time.step` as far as it needs to be stable.")
               : text;
    return model->why_unmixed
               ? join(pool, text, " ",
                      pool_format(pool, "It %s, so it mixes with no other.", model->why_unmixed))
               : text;
}

static void print_models(const Page *page) {
    fputs("\n## Models\n\nThe keys of a model that no group uses are checked but do nothing, so "
          "one file serves to compare models.\n\n"
          "| Model | What people do | Keys | Its own defaults and limits |\n|---|---|---|---|\n",
          page->file);
    const Catalogue *catalogue = page->schema->catalogue;
    for (int m = 0; m < catalogue->model_count; m++) {
        const ModelTraits *model = catalogue->models[m];
        const char *section = model->section ? model->section->key.name : NULL;
        fprintf(page->file, "| `%s` | %s | %s | %s |\n", model->name, model->about,
                section ? pool_format(page->pool, "[`%s`](#%s)", section, section) : "",
                describe_differences(page->pool, model));
    }
}

typedef LIST(const char *) Names;

// False if it was there already.
static bool add_name(Names *names, const char *name) {
    for (size_t i = 0; i < names->count; i++) {
        if (strcmp(names->items[i], name) == 0) {
            return false;
        }
    }
    LIST_PUSH(*names, name);
    return true;
}

static void print_type(const Page *page, const KeyType *type) {
    fprintf(page->file, "\n### %c%s\n\n%s\n", toupper(*type->name), type->name + 1, type->about);
    if (type->keys) {
        print_table(page, type->keys, "");
    }
}

static void print_types(const Page *page) {
    fputs("\n## Kinds of value\n", page->file);
    Names printed = {0};
    for (const Keys **keys = page->schema->tables; *keys; keys++) {
        FOR_KEYS(key, *keys) {
            if (key->type->about && add_name(&printed, key->type->name)) {
                print_type(page, key->type);
            }
        }
    }
    free(printed.items);
}

void print_page(FILE *file, const Schema *schema, Pool *pool) {
    const Page page = {file, schema, pool};
    fprintf(file, "%s\n## Top level\n\n%s\n", INTRODUCTION, schema->top->about);
    print_table(&page, schema->top, "");
    print_models(&page);
    fputs("\n## Sections and lists\n", file);
    print_sections(&page, schema->top, "");
    print_types(&page);
}
