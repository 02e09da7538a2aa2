// The keys of a scenario. Each key is one row of a table, and each table lies beside the code that
// reads its section. Parsing, unit scaling, the echo in summary.json, the JSON Schema, completions
// and the reference page all derive from the rows.
#pragma once

#include <stddef.h>

#include "scenario/formats/node.h"

typedef struct Section Section;
typedef struct Key Key;
typedef struct Keys Keys;

typedef struct {
    double min, max;
    const char *unit; // with a space before it
    bool whole;
} Range;

// Checks `node`, which is the key's value or its default, stores it, and adds it to the echo.
typedef bool (*KeyReader)(const Section *section, const Key *key, const Node *node, void *target);

// Which numbers of a value are coordinates, and so are in the scenario's `units`.
typedef enum {
    SCALE_NONE,
    SCALE_ALL,       // including those in WKT text
    SCALE_LIST,      // all those of a list; text is a file's name
    SCALE_FIRST_TWO, // of [x, y, ...]
    SCALE_PATH,      // x and y of [x, y] or of [[time, x, y], ...]
} Scaling;

// A form that values take. types.h has the common ones.
typedef struct {
    const char *name;  // as the reference page calls it
    const char *about; // explains the form on that page; NULL if the name says enough
    // JSON Schema, written as YAML. $min, $max and $choices stand for those of the key.
    const char *schema;
    Scaling scaling;
    const Keys *keys;     // of a value that is a map
    KeyReader read;       // NULL if each key of this type has its own reader
    bool has_own_default; // `read` is also called for an absent key, with a NULL node
} KeyType;

// A case in which a key has another default.
typedef struct {
    const char *text; // follows the value on the reference page: "with `calibration: none`"
    bool (*holds)(const Section *section);
} Condition;

enum { MAX_OTHER_DEFAULTS = 2, MAX_REPLACED = 4 };

struct Key {
    const char *name; // NULL ends a table
    const KeyType *type;
    const char *about; // one sentence, in Markdown
    Range range;
    const char *const *choices; // ends in NULL
    const char *noun;           // what messages call a choice, if not by the key's name
    const Keys *keys;           // of a section, or of each item of a list
    double deviations;          // how far a distribution reaches, if not USUAL_DEVIATIONS

    // read_keys() handles the rows that have one of these two. Others are read by name.
    bool is_stored; // the type's reader fills in the member at `offset`
    size_t offset;
    KeyReader read; // is given the whole struct

    // Defaults are YAML, and are read like the user's text. Without one, an absent key leaves its
    // member alone.
    const char *fallback;
    struct {
        const Condition *when; // the first that holds decides
        const char *fallback;
    } unless[MAX_OTHER_DEFAULTS];
    const char *default_note; // describes a default that the section's reader works out
    bool is_quiet;            // the default stays out of the echo
    bool is_required;
    const char *example; // for the message that the key is missing

    const char *replaces[MAX_REPLACED]; // keys that cannot go with it, and that `--set` drops
    const char *rules;                  // more JSON Schema, as in `KeyType.schema`
};

// The keys of one kind of map.
struct Keys {
    const char *place; // for messages: "under 'time'"
    const Key *rows;
    const Keys *more;      // further rows, which other tables may share
    const char *noun;      // what an item of a list, or a value of a type, is called
    const char *about;     // rules that span several keys, in Markdown
    const char *rules;     // the same in JSON Schema, as in `KeyType.schema`
    const char *shorthand; // the key that a single word in place of the map stands for
    int max_items;         // of a list, if fewer than usual
};

#define RANGE(min, max, unit) .range = {min, max, sizeof(unit) > 1 ? " " unit : "", false}
#define REQUIRED(value) .is_required = true, .example = (value)
#define STORE(Struct, member) .is_stored = true, .offset = offsetof(Struct, member)

// The number that a macro stands for, as text for a row.
#define TEXT_OF(macro) QUOTED(macro)
#define QUOTED(text) #text

#define FOR_KEYS(key, table)                                                          \
    for (const Keys *key##_part = (table); key##_part; key##_part = key##_part->more) \
        for (const Key *(key) = key##_part->rows; (key)->name; (key)++)

// NULL where `keys` is NULL or has no such row.
const Key *keys_find(const Keys *keys, const char *name);
// The table of the map or the items that a key holds. NULL for any other key, and for NULL.
const Keys *keys_inside(const Key *key);
// The name of an item that has none, such as "group-1" at index 0.
const char *keys_default_name(Pool *pool, const Keys *keys, int index);
// A sentence of the tables without its backticks and the targets of its links.
const char *plain_text(Pool *pool, const char *markdown);
// "did you mean 'a'?", or else "use one of: a, b". `words` ends in NULL.
const char *suggest_word(Pool *pool, const char *typed, const char *const *words);
