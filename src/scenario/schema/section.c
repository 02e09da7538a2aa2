// Opens the maps and lists of a scenario, and reads the single nodes in them.
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/base/path.h"
#include "scenario/formats/words.h"
#include "scenario/schema/loader.h"

enum { MAX_NAME_BYTES = 200, MAX_ITEMS = 100000 };

const Range MOMENT = {0, LATEST_MOMENT, " s", false};

bool refuse(const Section *section, const Node *node, const char *format, ...) {
    char cause[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return error_input(section->loader->error, node ? node->source : section->source, "%s%s",
                       section->label, cause);
}

const char *describe(const Section *section, const Node *node) {
    return node_describe(&section->loader->scratch, node);
}

const char *describe_point(Loader *loader, Point point) {
    Point origin = loader->scenario->origin;
    // To the millimetre; adding zero turns -0 into 0.
    return pool_format(&loader->scratch, "(%.12g, %.12g)%s",
                       round((point.x + origin.x) * 1e3) / 1e3 + 0.0,
                       round((point.y + origin.y) * 1e3) / 1e3 + 0.0,
                       loader->per_metre == 1 && loader->file_per_metre == 1 ? "" : " m");
}

bool refuse_missing(const Section *section, const char *name, const char *example) {
    return refuse(section, NULL, "'%s' is missing; add, for example, %s: %s", name, name, example);
}

bool check_keys(const Section *section, const Node *map, const Keys *keys) {
    Loader *loader = section->loader;
    return schema_check_keys(&loader->schema, map, keys, &loader->scratch, loader->error);
}

// The map that a single word stands for, as `model: NAME` does for `model: {name: NAME}`.
static const Node *expand_shorthand(Pool *pool, const Node *word, const char *key) {
    Node *map = node_new(pool, NODE_MAP, word->source);
    node_add(map, key, node_new(pool, NODE_TEXT, word->source))->text = word->text;
    return map;
}

bool open_map(const Section *parent, const Key *key, const Node *node, Section *section) {
    Loader *loader = parent->loader;
    const Keys *keys = keys_inside(key);
    if (node && node->kind == NODE_TEXT && keys->shorthand) {
        node = expand_shorthand(&loader->scratch, node, keys->shorthand);
    }
    *section =
        (Section){.loader = loader,
                  .keys = keys,
                  .node = node,
                  .echo = json_object(),
                  .source = node ? node->source : parent->source,
                  .label = pool_format(&loader->scratch, "%s%s: ", parent->label, key->name)};
    json_object_set_new(parent->echo, key->name, section->echo);
    if (!node || node->kind == NODE_EMPTY) {
        return true;
    }
    if (node->kind != NODE_MAP) {
        return refuse(parent, node, "'%s' must be a map such as {%s: ...}, not %s", key->name,
                      keys->rows->name, describe(parent, node));
    }
    return check_keys(parent, node, keys);
}

bool open_section(const Section *parent, const char *name, Section *section) {
    return open_map(parent, key_of(parent, name), node_find(parent->node, name), section);
}

// A key for a message to show: the first that is required, or else the first after name and floor.
static const char *typical_key(const Keys *keys) {
    const char *first = NULL;
    FOR_KEYS(key, keys) {
        if (key->is_required) {
            return key->name;
        }
        if (!first && key->type != &NAME_TYPE && key->type != &FLOOR_TYPE) {
            first = key->name;
        }
    }
    return first ? first : "floor";
}

static bool open_item(const Section *parent, const Node *node, const Keys *keys, int index,
                      Section *item) {
    Pool *scratch = &parent->loader->scratch;
    if (node->kind != NODE_MAP) {
        return refuse(parent, node, "each %s must be a map such as {name: ..., %s: ...}, not %s",
                      keys->noun, typical_key(keys), describe(parent, node));
    }
    item->loader = parent->loader;
    item->keys = keys;
    item->node = node;
    item->source = node->source;
    item->label = pool_format(scratch, "%s %d: ", keys->noun, index + 1);
    if (!check_keys(parent, node, keys) ||
        !read_name(item, keys_default_name(scratch, keys, index), &item->name)) {
        return false;
    }
    item->label = pool_format(scratch, "%s '%s': ", keys->noun, item->name);
    return true;
}

static bool check_names_differ(const Section *items, int count, const Keys *keys) {
    json_t *seen = json_object();
    bool differ = true;
    for (int i = 0; differ && i < count; i++) {
        const json_t *earlier = json_object_get(seen, items[i].name);
        if (earlier) {
            SourceLine first = items[json_integer_value(earlier)].source;
            Pool *scratch = &items[i].loader->scratch;
            differ = refuse(&items[i], node_find(items[i].node, "name"),
                            "another %s has this name%s; rename one of them", keys->noun,
                            first.line ? pool_format(scratch, " (line %d)", first.line) : "");
        }
        json_object_set_new(seen, items[i].name, json_integer(i));
    }
    json_decref(seen);
    return differ;
}

Section *open_list(const Section *parent, const char *name, int *count) {
    const Keys *keys = key_of(parent, name)->keys;
    const Node *list = node_find(parent->node, name);
    if (list && list->kind != NODE_LIST && list->kind != NODE_EMPTY) {
        refuse(parent, list, "'%s' must be a list, not %s; start each %s with '- '", name,
               describe(parent, list), keys->noun);
        return NULL;
    }
    int limit = keys->max_items ? keys->max_items : MAX_ITEMS;
    if (list && list->count > limit) {
        refuse(parent, list, "'%s' has %d items, and the limit is %d; join some of them", name,
               list->count, limit);
        return NULL;
    }
    json_t *echo = json_array();
    json_object_set_new(parent->echo, name, echo);
    *count = list ? list->count : 0;
    Section *items = POOL_NEW(&parent->loader->scratch, Section, *count);
    const Node *node = list ? list->first : NULL;
    for (int i = 0; node; i++, node = node->next) {
        items[i].echo = json_object();
        json_array_append_new(echo, items[i].echo);
        if (!open_item(parent, node, keys, i, &items[i])) {
            return NULL;
        }
    }
    return check_names_differ(items, *count, keys) ? items : NULL;
}

bool read_number_node(const Section *section, const Node *node, const char *what, Range range,
                      double *number) {
    if (node->kind != NODE_TEXT || !parse_number(node->text, number)) {
        bool has_digits = node->text && strpbrk(node->text, "0123456789");
        return refuse(section, node, "%s must be a finite number, not %s%s", what,
                      describe(section, node),
                      has_digits ? "; write it like 1.5, without commas or a unit" : "");
    }
    if (*number < range.min || *number > range.max) {
        return refuse(section, node, "%s is %.15g, but must be from %.15g to %.15g%s", what,
                      *number, range.min, range.max, range.unit);
    }
    if (range.whole && *number != floor(*number)) {
        return refuse(section, node, "%s must be a whole number, not %.15g", what, *number);
    }
    // Only counts of people have such a range.
    if (range.whole && range.max > 1e9 && *number >= 1 && *number < 1000 &&
        ends_with(node->text, ".000")) {
        return refuse(section, node,
                      "%s is %s, which could be %.0f or %.0f; write it without a point", what,
                      describe(section, node), *number, *number * 1000);
    }
    return true;
}

json_t *echo_number(double number) {
    bool whole = number == floor(number) && fabs(number) < 0x1p53;
    return whole ? json_integer((json_int_t)number) : json_real(number);
}

bool forbid(const Section *section, const char *key, const char *reason) {
    const Node *node = node_find(section->node, key);
    return !node || refuse(section, node, "'%s' %s", key, reason);
}

bool read_numbers(const Section *section, const Node *node, const char *form, Range range,
                  int count, double *numbers) {
    if (node->kind != NODE_LIST || node->count != count) {
        return refuse(section, node, "expected %s, but this is %s", form, describe(section, node));
    }
    char what[80];
    snprintf(what, sizeof what, "each part of %s", form);
    FOR_CHILDREN(item, node) {
        if (!read_number_node(section, item, what, range, numbers++)) {
            return false;
        }
    }
    return true;
}

static bool is_name(const char *text) {
    size_t length = 0;
    while ((unsigned char)text[length] >= ' ' && text[length] != '\x7f') {
        length++;
    }
    return length > 0 && length <= MAX_NAME_BYTES && text[length] == '\0';
}

bool read_name(const Section *section, const char *fallback, char **name) {
    const Node *node = node_find(section->node, "name");
    if (node && (node->kind != NODE_TEXT || !is_name(node->text))) {
        return refuse(section, node, "'name' must be one line of text of 1 to %d bytes, not %s",
                      MAX_NAME_BYTES, describe(section, node));
    }
    const char *text = node ? node->text : fallback;
    // A fallback from a file's name can hold any bytes.
    json_t *echo = is_name(text) ? json_string(text) : NULL;
    echo = echo ? echo : json_string("scenario");
    *name = pool_format(section->loader->store, "%s", json_string_value(echo));
    json_object_set_new(section->echo, "name", echo);
    return true;
}

bool read_reference(const Section *section, const Node *node, const char *noun,
                    const char *const *names, int *index) {
    if (node->kind != NODE_TEXT) {
        return refuse(section, node, "expected the name of one %s, but this is %s", noun,
                      describe(section, node));
    }
    *index = word_index(node->text, names);
    return *index >= 0 ||
           refuse(section, node, "there is no %s named %s; %s", noun, describe(section, node),
                  names[0] ? suggest_word(&section->loader->scratch, node->text, names)
                           : "the scenario has none");
}

const char *resolve_path(Loader *loader, const char *written) {
    return pool_keep(loader->store, path_beside(loader->scenario->path, written));
}

static json_t *node_json(const Node *node) {
    double number = 0;
    if (node->kind == NODE_TEXT) {
        return parse_number(node->text, &number) ? echo_number(number) : json_string(node->text);
    }
    json_t *json = node->kind == NODE_MAP ? json_object() : json_array();
    FOR_CHILDREN(child, node) {
        if (node->kind == NODE_MAP) {
            json_object_set_new(json, child->key, node_json(child));
        } else {
            json_array_append_new(json, node_json(child));
        }
    }
    return json;
}

void echo_node(const Section *section, const Node *node) {
    json_object_set_new(section->echo, node->key, node_json(node));
}
