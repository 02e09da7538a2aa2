// A YAML document as a tree in which every node knows where it was written.
#pragma once

#include "core/base/error.h"
#include "scenario/pool.h"

typedef enum { NODE_EMPTY, NODE_TEXT, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node {
    NodeKind kind;
    int count; // of children
    SourceLine source;
    const char *text; // NODE_TEXT, which includes numbers
    const char *key;  // in a map
    SourceLine key_source;
    struct Node *first, *last; // children
    struct Node *next;         // sibling
} Node;

#define FOR_CHILDREN(child, parent) \
    for (Node * (child) = (parent)->first; (child); (child) = (child)->next)

Node *node_new(Pool *pool, NodeKind kind, SourceLine source);
void node_append(Node *parent, Node *child);
// Appends `child` to a map under `key`, and returns it.
Node *node_add(Node *map, const char *key, Node *child);
void node_remove(Node *map, const char *key);
// NULL where `map` is NULL, is no map or lacks the key.
Node *node_find(const Node *map, const char *key);
// For messages: "a list", or the text in quotes.
const char *node_describe(Pool *pool, const Node *node);

// Aliases are expanded into copies. A `start.line` of 0 leaves all nodes without line numbers.
// NULL on an error.
Node *node_parse(const char *text, SourceLine start, Pool *pool, Error *error);
