// The JSON Schema, with which editors check and complete a scenario. It is put together from the
// pieces of YAML in the rows, the types and the tables.
#include <string.h>

#include "reference.h"
#include "scenario/schema/loader.h"

typedef struct {
    const Schema *schema;
    Pool *pool;
    json_t *definitions; // of the types that have keys, so that they can refer to themselves
} Builder;

static json_t *choices_of(const Builder *builder, const Key *key) {
    json_t *choices = json_array();
    for (const char *const *word = schema_choices(builder->schema, key); *word; word++) {
        json_array_append_new(choices, json_string(*word));
    }
    return choices;
}

// `key` is NULL for the rules of a table, which have no placeholders.
static json_t *convert_word(const Builder *builder, const Key *key, const char *word) {
    if (key && strcmp(word, "$choices") == 0) {
        return choices_of(builder, key);
    }
    if (key && (strcmp(word, "$min") == 0 || strcmp(word, "$max") == 0)) {
        return echo_number(strcmp(word, "$min") == 0 ? key->range.min : key->range.max);
    }
    json_t *literal = json_loads(word, JSON_DECODE_ANY, NULL);
    return literal && !json_is_null(literal) ? literal : json_string(word);
}

static json_t *convert(const Builder *builder, const Key *key, const Node *node) {
    if (node->kind == NODE_TEXT) {
        return convert_word(builder, key, node->text);
    }
    json_t *json = node->kind == NODE_MAP ? json_object() : json_array();
    FOR_CHILDREN(child, node) {
        if (node->kind == NODE_MAP) {
            json_object_set_new(json, child->key, convert(builder, key, child));
        } else {
            json_array_append_new(json, convert(builder, key, child));
        }
    }
    return json;
}

// A piece that is not valid YAML fails the build.
static json_t *parse(const Builder *builder, const Key *key, const char *yaml) {
    Error error = {0};
    const Node *node = node_parse(yaml, (SourceLine){yaml, 0}, builder->pool, &error);
    if (!node) {
        fprintf(stderr, "describe_keys: %s\n", error.message);
        exit(1);
    }
    return convert(builder, key, node);
}

static void merge(const Builder *builder, json_t *into, const Key *key, const char *yaml) {
    if (yaml) {
        json_t *piece = parse(builder, key, yaml);
        json_object_update_recursive(into, piece);
        json_decref(piece);
    }
}

static void add_exclusions(const Builder *builder, json_t *map, const Key *key) {
    const char *others = "";
    for (int i = 0; i < MAX_REPLACED && key->replaces[i]; i++) {
        others = pool_format(builder->pool, "%s{required: [%s]}, ", others, key->replaces[i]);
    }
    if (*others) {
        merge(builder, map, key,
              pool_format(builder->pool, "{dependencies: {%s: {not: {anyOf: [%s]}}}}", key->name,
                          others));
    }
}

static json_t *describe_key(const Builder *builder, const Key *key);

static json_t *describe_map(const Builder *builder, const Keys *keys) {
    json_t *properties = json_object();
    json_t *required = json_array();
    json_t *map = json_pack("{s:s, s:b, s:o}", "type", "object", "additionalProperties", false,
                            "properties", properties);
    if (keys->about) {
        json_object_set_new(map, "description",
                            json_string(plain_text(builder->pool, keys->about)));
    }
    FOR_KEYS(key, keys) {
        json_object_set_new(properties, key->name, describe_key(builder, key));
        add_exclusions(builder, map, key);
        if (key->is_required) {
            json_array_append_new(required, json_string(key->name));
        }
    }
    if (json_array_size(required) > 0) {
        json_object_set(map, "required", required);
    }
    json_decref(required);
    for (const Keys *part = keys; part; part = part->more) {
        merge(builder, map, NULL, part->rules);
    }
    return map;
}

static const char *description_of(const Builder *builder, const Key *key) {
    Pool *pool = builder->pool;
    const char *text = key->about;
    if (key->keys && key->keys->about) {
        text = pool_format(pool, "%s %s", text, key->keys->about);
    }
    if (key->type->about) {
        text = pool_format(pool, "%s %s", text, key->type->about);
    }
    if (key->range.unit && *key->range.unit) {
        text = pool_format(pool, "%s Unit:%s.", text, key->range.unit);
    }
    if (key->default_note || key->unless->when) {
        text = pool_format(pool, "%s Default: %s.", text,
                           describe_defaults(builder->schema, key, pool));
    }
    return plain_text(pool, text);
}

static void allow_shorthand(const Builder *builder, json_t *section, const Keys *keys) {
    const Key *key = keys_find(keys, keys->shorthand);
    merge(builder, section, key,
          pool_format(builder->pool,
                      "{type: [object, string, 'null'], if: {type: string}, then: %s}",
                      key->type->schema));
}

static json_t *describe_key(const Builder *builder, const Key *key) {
    const KeyType *type = key->type;
    json_t *json = type == &SECTION_TYPE ? describe_map(builder, key->keys) : json_object();
    json_object_set_new(json, "description", json_string(description_of(builder, key)));
    merge(builder, json, key, type->schema);
    if (type == &LIST_TYPE) {
        json_object_set_new(json, "items", describe_map(builder, key->keys));
    } else if (key->keys && key->keys->shorthand) {
        allow_shorthand(builder, json, key->keys);
    } else if (type->keys && !json_object_get(builder->definitions, type->keys->noun)) {
        json_object_set_new(builder->definitions, type->keys->noun,
                            describe_map(builder, type->keys));
    }
    merge(builder, json, key, key->rules);
    if (key->fallback) {
        json_object_set_new(json, "default",
                            parse(builder, key, schema_fallback(builder->schema, key)));
    }
    return json;
}

json_t *json_schema(const Schema *schema, Pool *pool) {
    const Builder builder = {schema, pool, json_object()};
    json_t *root = json_pack("{s:s, s:s}", "$schema", "http://json-schema.org/draft-07/schema#",
                             "title", "Throng scenario");
    json_object_update_new(root, describe_map(&builder, schema->top));
    json_object_set_new(root, "definitions", builder.definitions);
    return root;
}
