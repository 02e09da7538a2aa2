#include "scenario/formats/node.h"

#include <string.h>

Node *node_new(Pool *pool, NodeKind kind, SourceLine source) {
    Node *node = POOL_NEW(pool, Node, 1);
    node->kind = kind;
    node->source = source;
    node->key_source = source;
    return node;
}

void node_append(Node *parent, Node *child) {
    *(parent->last ? &parent->last->next : &parent->first) = child;
    parent->last = child;
    parent->count++;
    child->next = NULL;
}

Node *node_add(Node *map, const char *key, Node *child) {
    child->key = key;
    node_append(map, child);
    return child;
}

void node_remove(Node *map, const char *key) {
    Node *child = map->first;
    map->first = map->last = NULL;
    map->count = 0;
    while (child) {
        Node *next = child->next;
        if (strcmp(child->key, key) != 0) {
            node_append(map, child);
        }
        child = next;
    }
}

Node *node_find(const Node *map, const char *key) {
    if (!map || map->kind != NODE_MAP) {
        return NULL;
    }
    FOR_CHILDREN(child, map) {
        if (strcmp(child->key, key) == 0) {
            return child;
        }
    }
    return NULL;
}

const char *node_describe(Pool *pool, const Node *node) {
    enum { SHOWN = 60 };
    if (node->kind == NODE_LIST) {
        return pool_format(pool, "a list of %d", node->count);
    }
    if (node->kind != NODE_TEXT) {
        return node->kind == NODE_MAP ? "a map" : "empty";
    }
    int length = (int)strcspn(node->text, "\n");
    length = length < SHOWN ? length : SHOWN;
    while (length > 0 && (node->text[length] & 0xc0) == 0x80) { // inside a character
        length--;
    }
    return pool_format(pool, "'%.*s%s'", length, node->text, node->text[length] ? "..." : "");
}
