// Reads keys as their rows describe them.
#include <assert.h>
#include <string.h>

#include "scenario/formats/words.h"
#include "scenario/schema/loader.h"

const Key *key_of(const Section *section, const char *name) {
    const Key *key = keys_find(section->keys, name);
    assert(key); // readers ask only for the rows of their own table
    return key;
}

const Node *require(const Section *section, const char *name) {
    const Node *node = node_find(section->node, name);
    if (!node) {
        refuse_missing(section, name, key_of(section, name)->example);
    }
    return node;
}

static const char *default_text(const Section *section, const Key *key) {
    for (int i = 0; i < MAX_OTHER_DEFAULTS && key->unless[i].when; i++) {
        if (key->unless[i].when->holds(section)) {
            return key->unless[i].fallback;
        }
    }
    return schema_fallback(&section->loader->schema, key);
}

double default_number(const Section *section, const char *name) {
    double number = NAN;
    parse_number(default_text(section, key_of(section, name)), &number);
    assert(!isnan(number));
    return number;
}

static bool read_default(const Section *section, const Key *key, KeyReader read, void *target) {
    const char *text = default_text(section, key);
    if (!text) {
        return true;
    }
    // Most defaults are one word, which needs no parser. A scenario may have 100,000 groups.
    Node word = {.kind = NODE_TEXT, .text = text, .source = section->source};
    Loader *loader = section->loader;
    Node *node = strchr("[{", *text)
                     ? node_parse(text, word.source, &loader->scratch, loader->error)
                     : &word;
    if (!node) {
        return false;
    }
    node->key = key->name;
    bool is_read = read(section, key, node, target);
    if (key->is_quiet) {
        json_object_del(section->echo, key->name);
    }
    return is_read;
}

bool read_key_by(const Section *section, const Key *key, void *target) {
    KeyReader read = key->read ? key->read : key->type->read;
    assert(read);
    const Node *node = node_find(section->node, key->name);
    if (node || key->type->has_own_default) {
        return read(section, key, node, target);
    }
    return key->is_required ? refuse_missing(section, key->name, key->example)
                            : read_default(section, key, read, target);
}

bool read_key(const Section *section, const char *name, void *value) {
    return read_key_by(section, key_of(section, name), value);
}

bool read_keys(const Section *section, void *object) {
    FOR_KEYS(key, section->keys) {
        if ((key->is_stored || key->read) &&
            !read_key_by(section, key, (char *)object + key->offset)) {
            return false;
        }
    }
    return true;
}

bool read_section(const Section *parent, const char *name, void *object) {
    Section section;
    return open_section(parent, name, &section) && read_keys(&section, object);
}

void *read_list(const Section *parent, const char *name, ItemReader read, size_t item_size,
                int *count) {
    const Section *items = open_list(parent, name, count);
    if (!items) {
        return NULL;
    }
    char *array = pool_keep(parent->loader->store, memory_zeroed((size_t)*count, item_size));
    for (int i = 0; i < *count; i++) {
        if (!read(items + i, array + i * item_size)) {
            return NULL;
        }
    }
    return array;
}
