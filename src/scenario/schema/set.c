// `--set KEY=VALUE` edits the tree before anything is validated, so it is checked like the file.
#include <string.h>

#include "scenario/formats/words.h"
#include "scenario/schema/schema.h"
#include "scenario/schema/types.h"

enum { MAX_KEY_PARTS = 32 };

typedef struct {
    const char *path; // what is still to be followed
    SourceLine source;
    Pool *pool;
    Error *error;
} Walk;

// Setting a key drops the keys beside it that say the same another way.
static void drop_replaced(Node *map, const Key *key) {
    for (int i = 0; key && i < MAX_REPLACED && key->replaces[i]; i++) {
        node_remove(map, key->replaces[i]);
    }
}

// Gives `node` another content, in the same place of the tree.
static void replace(Node *node, const Node *content) {
    Node place = *node;
    *node = *content;
    node->key = place.key;
    node->next = place.next;
}

static Node *new_text(Walk *walk, const char *text, SourceLine source) {
    Node *node = node_new(walk->pool, NODE_TEXT, source);
    node->text = text;
    return node;
}

static const char *item_name(Walk *walk, const Node *item, const Keys *keys, int index) {
    const Node *name = node_find(item, "name");
    return name && name->text ? name->text : keys_default_name(walk->pool, keys, index);
}

// A name may hold dots, so the longest one that fits the path is meant.
static Node *enter_list(Walk *walk, const Node *list, const Keys *keys) {
    Node *found = NULL;
    size_t longest = 0;
    Guess guess = {.typed =
                       pool_format(walk->pool, "%.*s", (int)strcspn(walk->path, "."), walk->path)};
    int index = 0;
    FOR_CHILDREN(item, list) {
        const char *name = item_name(walk, item, keys, index++);
        size_t length = strlen(name);
        if (length > longest && strncmp(walk->path, name, length) == 0 &&
            (walk->path[length] == '.' || walk->path[length] == '\0')) {
            found = item;
            longest = length;
        }
        guess_offer(&guess, name);
    }
    if (!found) {
        error_input(walk->error, walk->source, "there is no %s named '%s'; %s", keys->noun,
                    guess.typed,
                    guess.best ? pool_format(walk->pool, "did you mean '%s'?", guess.best)
                               : "the items of a list go by their 'name'");
    }
    walk->path += longest;
    return found;
}

// `keys` is NULL below a key that is unknown, which the reader will refuse.
static Node *enter_map(Walk *walk, Node *node, const Keys *keys) {
    if (node->kind != NODE_MAP) {
        Node *map = node_new(walk->pool, NODE_MAP, walk->source);
        if (node->kind == NODE_TEXT && keys && keys->shorthand) {
            node_add(map, keys->shorthand, new_text(walk, node->text, node->source));
        }
        replace(node, map);
    }
    size_t length = strcspn(walk->path, ".");
    const char *key = pool_format(walk->pool, "%.*s", (int)length, walk->path);
    walk->path += length;
    drop_replaced(node, keys_find(keys, key));
    Node *child = node_find(node, key);
    return child ? child : node_add(node, key, node_new(walk->pool, NODE_EMPTY, walk->source));
}

// The node that the path names, made if need be. NULL on an error.
static Node *follow(Walk *walk, Node *node, const Keys *keys) {
    bool is_list = false;
    for (int parts = 1;; parts++, walk->path++) {
        if (parts > MAX_KEY_PARTS) {
            error_input(walk->error, walk->source, "the key has more than the limit of %d parts",
                        MAX_KEY_PARTS);
            return NULL;
        }
        if (*walk->path == '.' || *walk->path == '\0') {
            error_input(walk->error, walk->source,
                        "the key has an empty part; write it like time.step");
            return NULL;
        }
        node = is_list ? enter_list(walk, node, keys) : enter_map(walk, node, keys);
        if (!node || *walk->path == '\0') {
            return node;
        }
        if (is_list) {
            is_list = false; // the table of a list is that of its items
        } else {
            const Key *key = keys_find(keys, node->key);
            is_list = key && key->type == &LIST_TYPE;
            keys = keys_inside(key);
        }
    }
}

bool schema_apply_setting(const Schema *schema, Node *root, const char *setting, SourceLine source,
                          Pool *pool, Error *error) {
    const char *equals = strchr(setting, '=');
    if (!equals) {
        return error_input(error, source, "write KEY=VALUE, as in --set time.step=0.05");
    }
    Walk walk = {pool_format(pool, "%.*s", (int)(equals - setting), setting), source, pool, error};
    Node *value = node_parse(equals + 1, source, pool, error);
    if (!value) {
        return false;
    }
    if (value->kind == NODE_EMPTY) {
        return error_input(error, source, "there is no value after '='");
    }
    Node *target = follow(&walk, root, schema->top);
    if (!target) {
        return false;
    }
    // An item of a list that is set as a whole keeps its name.
    const Node *name = target->key ? NULL : node_find(target, "name");
    if (name && name->text && value->kind == NODE_MAP && !node_find(value, "name")) {
        node_add(value, "name", new_text(&walk, name->text, name->source));
    }
    replace(target, value);
    return true;
}
