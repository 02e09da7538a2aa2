#include "app/study/settings.h"

#include <ctype.h>
#include <string.h>

#include "core/base/text_buffer.h"

// Words and numbers stay bare, since the report shows them.
static bool needs_quotes(const char *text) {
    for (const char *c = text; *c; c++) {
        if (!isalnum((unsigned char)*c) && !strchr("-+._/", *c)) {
            return true;
        }
    }
    return !strpbrk(text, "0123456789") &&
           (!isalpha((unsigned char)*text) || strcasecmp(text, "null") == 0);
}

static void add_scalar(TextBuffer *yaml, const char *text) {
    if (!needs_quotes(text)) {
        text_add(yaml, text);
        return;
    }
    text_add(yaml, "\"");
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        text_format(yaml,
                    *c < ' ' || *c == 0x7F ? "\\x%02x"
                    : strchr("\"\\", *c)   ? "\\%c"
                                           : "%c",
                    *c);
    }
    text_add(yaml, "\"");
}

static void add_value(TextBuffer *yaml, const Node *node) {
    if (node->kind == NODE_TEXT) {
        add_scalar(yaml, node->text);
    }
    if (node->kind != NODE_LIST && node->kind != NODE_MAP) {
        return;
    }
    text_add(yaml, node->kind == NODE_MAP ? "{" : "[");
    FOR_CHILDREN(child, node) {
        if (node->kind == NODE_MAP) {
            add_scalar(yaml, child->key);
            text_add(yaml, ": ");
        }
        add_value(yaml, child);
        text_add(yaml, child->next ? ", " : "");
    }
    text_add(yaml, node->kind == NODE_MAP ? "}" : "]");
}

bool settings_add(Settings *settings, const Node *map, Pool *pool, Error *error) {
    if (!map || map->kind == NODE_EMPTY) {
        return true;
    }
    if (map->kind != NODE_MAP) {
        return error_input(error, map->source,
                           "'set' must be a map such as {exits.west.shut: 0}, not %s",
                           node_describe(pool, map));
    }
    FOR_CHILDREN(child, map) {
        TextBuffer setting = {0};
        text_format(&setting, "%s=", child->key);
        add_value(&setting, child);
        LIST_PUSH(*settings, pool_keep(pool, setting.items));
    }
    return true;
}
