#include "scenario/schema/keys.h"

#include <string.h>

#include "scenario/formats/words.h"

const Key *keys_find(const Keys *keys, const char *name) {
    FOR_KEYS(key, keys) {
        if (strcmp(key->name, name) == 0) {
            return key;
        }
    }
    return NULL;
}

const Keys *keys_inside(const Key *key) {
    if (!key) {
        return NULL;
    }
    return key->keys ? key->keys : key->type->keys;
}

const char *keys_default_name(Pool *pool, const Keys *keys, int index) {
    return pool_format(pool, "%s-%d", keys->noun, index + 1);
}

const char *plain_text(Pool *pool, const char *markdown) {
    char *text = pool_format(pool, "%s", markdown);
    char *end = text;
    for (const char *at = markdown; *at; at++) {
        const char *close = at + strcspn(at, "]");
        bool is_in_link = strncmp(close, "](", 2) == 0;
        if (is_in_link && at == close) {
            at = strchr(at, ')');
        } else if (*at != '`' && !(is_in_link && *at == '[')) {
            *end++ = *at;
        }
    }
    *end = '\0';
    return text;
}

const char *suggest_word(Pool *pool, const char *typed, const char *const *words) {
    enum { MOST_LISTED = 20 };
    const char *nearest = guess_among(typed, words);
    if (nearest) {
        return pool_format(pool, "did you mean '%s'?", nearest);
    }
    const char *text = "use one of:";
    int i = 0;
    for (; words[i] && i < MOST_LISTED; i++) {
        text = pool_format(pool, "%s%s %s", text, i ? "," : "", words[i]);
    }
    return words[i] ? pool_format(pool, "%s, ...", text) : text;
}
