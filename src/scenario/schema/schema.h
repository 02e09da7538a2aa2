// All the tables of keys: the reader's own, joined with those of a catalogue.
#pragma once

#include "scenario/schema/extension.h"

typedef struct {
    const Catalogue *catalogue;
    const Keys *top;
    const Keys **tables;          // `top` and each table below it, once
    const Extension **extensions; // the facilities', then the models' sections, each once
    const char **model_names;     // all three end in NULL
} Schema;

// It lasts as long as the pool.
Schema schema_create(const Catalogue *catalogue, Pool *pool);
// The words that a key may be, which end in NULL. NULL if it is no choice.
const char *const *schema_choices(const Schema *schema, const Key *key);
// The default that holds where none of the key's conditions does, or NULL.
const char *schema_fallback(const Schema *schema, const Key *key);

// Refuses the first key of `map` that is not one of `keys`.
bool schema_check_keys(const Schema *schema, const Node *map, const Keys *keys, Pool *pool,
                       Error *error);
// Applies one "KEY=VALUE" to a scenario's tree. The new nodes cite `source`.
bool schema_apply_setting(const Schema *schema, Node *root, const char *setting, SourceLine source,
                          Pool *pool, Error *error);

// A key as `--set` names it. The texts last until the visitor returns.
typedef struct {
    const char *path;           // "time.step"; in a list, "groups.NAME.count"
    const char *about;          // one sentence of plain text
    const char *const *choices; // ends in NULL; NULL if the key is no choice
    bool is_in_list;            // NAME in the path stands for an item's name
    bool has_keys;              // it is a section or a list, whose keys are visited next
} KeyPath;

// Visits every key, in the order of the tables.
void visit_key_paths(const Catalogue *catalogue, void (*visit)(const KeyPath *key, void *context),
                     void *context);
