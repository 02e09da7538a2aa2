#include "scenario/schema/schema.h"

#include <assert.h>
#include <ctype.h>
#include <string.h>

#include "scenario/formats/words.h"
#include "scenario/schema/types.h"
#include "scenario/sections/sections.h"

// A set of pointers that keeps their order.
typedef LIST(const void *) Pointers;

// False if it was there already.
static bool add_once(Pointers *set, const void *pointer) {
    for (size_t i = 0; i < set->count; i++) {
        if (set->items[i] == pointer) {
            return false;
        }
    }
    LIST_PUSH(*set, pointer);
    return true;
}

static void collect_tables(Pointers *tables, const Keys *keys) {
    if (keys && add_once(tables, keys)) {
        FOR_KEYS(key, keys) {
            collect_tables(tables, keys_inside(key));
        }
    }
}

static const Keys **list_tables(const Keys *top, Pool *pool) {
    Pointers found = {0};
    collect_tables(&found, top);
    const Keys **tables = POOL_NEW(pool, const Keys *, found.count + 1);
    for (size_t i = 0; i < found.count; i++) {
        tables[i] = found.items[i];
    }
    free(found.items);
    return tables;
}

static bool is_first_with_section(const Catalogue *catalogue, int model) {
    const Extension *section = catalogue->models[model]->section;
    for (int earlier = 0; earlier < model; earlier++) {
        if (catalogue->models[earlier]->section == section) {
            return false;
        }
    }
    return section != NULL;
}

static const Extension **list_extensions(const Catalogue *catalogue, Pool *pool) {
    const Extension **extensions =
        POOL_NEW(pool, const Extension *, catalogue->facility_count + catalogue->model_count + 1);
    int count = 0;
    for (int f = 0; f < catalogue->facility_count; f++) {
        extensions[count++] = catalogue->facilities[f];
    }
    for (int m = 0; m < catalogue->model_count; m++) {
        if (is_first_with_section(catalogue, m)) {
            extensions[count++] = catalogue->models[m]->section;
        }
    }
    return extensions;
}

// The reader's own top-level keys, followed by those of the extensions.
static const Keys *join_top(const Extension *const *extensions, Pool *pool) {
    int count = 0;
    while (extensions[count]) {
        count++;
    }
    Key *rows = POOL_NEW(pool, Key, count + 1);
    Keys *top = POOL_NEW(pool, Keys, 2);
    top[0] = TOP_KEYS;
    top[0].more = top + 1;
    top[1].rows = rows;
    for (int i = 0; i < count; i++) {
        assert(!keys_find(top, extensions[i]->key.name));
        rows[i] = extensions[i]->key;
    }
    return top;
}

Schema schema_create(const Catalogue *catalogue, Pool *pool) {
    Schema schema = {.catalogue = catalogue, .extensions = list_extensions(catalogue, pool)};
    schema.top = join_top(schema.extensions, pool);
    schema.tables = list_tables(schema.top, pool);
    schema.model_names = POOL_NEW(pool, const char *, catalogue->model_count + 1);
    for (int m = 0; m < catalogue->model_count; m++) {
        schema.model_names[m] = catalogue->models[m]->name;
    }
    return schema;
}

const char *const *schema_choices(const Schema *schema, const Key *key) {
    return key->type == &MODEL_TYPE ? schema->model_names : key->choices;
}

const char *schema_fallback(const Schema *schema, const Key *key) {
    return key->fallback == FIRST_CHOICE ? schema_choices(schema, key)[0] : key->fallback;
}

// Where else a key may stand, or NULL.
static const char *other_places(const Schema *schema, Pool *pool, const char *name) {
    const char *places = NULL;
    for (const Keys **keys = schema->tables; *keys; keys++) {
        if (keys_find(*keys, name)) {
            places =
                places ? pool_format(pool, "%s or %s", places, (*keys)->place) : (*keys)->place;
        }
    }
    return places;
}

static const char *const *names_of(const Keys *keys, Pool *pool) {
    LIST(const char *) names = {0};
    FOR_KEYS(key, keys) {
        LIST_PUSH(names, key->name);
    }
    LIST_PUSH(names, NULL);
    return pool_keep(pool, names.items);
}

static const char *advice_on(const Schema *schema, Pool *pool, const Node *entry,
                             const Keys *keys) {
    if (entry->kind == NODE_EMPTY && isdigit((unsigned char)entry->key[0])) {
        return "write numbers with a decimal point and no commas";
    }
    if (entry->kind == NODE_EMPTY && strpbrk(entry->key, ":=")) {
        return "write 'key: value', with a space after the colon";
    }
    const char *const *names = names_of(keys, pool);
    const char *places = other_places(schema, pool, entry->key);
    const char *suggestion = suggest_word(pool, entry->key, names);
    if (places && guess_among(entry->key, names)) {
        return pool_format(pool, "it belongs %s, or %s", places, suggestion);
    }
    return places ? pool_format(pool, "it belongs %s", places) : suggestion;
}

bool schema_check_keys(const Schema *schema, const Node *map, const Keys *keys, Pool *pool,
                       Error *error) {
    FOR_CHILDREN(entry, map) {
        if (!keys_find(keys, entry->key)) {
            const Node key = {.kind = NODE_TEXT, .text = entry->key};
            return error_input(error, entry->key_source, "unknown key %s %s; %s",
                               node_describe(pool, &key), keys->place,
                               advice_on(schema, pool, entry, keys));
        }
    }
    return true;
}
