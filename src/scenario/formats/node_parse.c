// Builds the tree from libyaml's events, which lets limits apply before any harm is done.
#include <jansson.h>
#include <string.h>
#include <yaml.h>

#include "scenario/formats/node.h"
#include "scenario/formats/words.h"

enum { MAX_DEPTH = 32, MAX_KEYS = 100, MAX_NODES = 4000000, MAX_COPIED_NODES = 500000 };
// Keys are compared again at every merge, and libyaml compares each %TAG with all before it.
enum { MAX_KEY_BYTES = 1000, MAX_TAG_DIRECTIVES = 100 };
// Copied text counts as one more node for every so many bytes.
enum { BYTES_PER_NODE = 16 };

typedef struct {
    yaml_parser_t yaml;
    yaml_event_t event;
    const char *text;
    SourceLine start;
    Pool *pool;
    Error *error;
    json_t *anchor_places; // name: index into `anchors`
    LIST(void *) anchors;  // each a Node
    size_t nodes, copied_nodes;
} Parser;

static SourceLine source_at(const Parser *parser, size_t line) {
    return (SourceLine){parser->start.file,
                        parser->start.line ? parser->start.line + (int)line : 0};
}

static SourceLine here(const Parser *parser) {
    return source_at(parser, parser->event.start_mark.line);
}

// Names what cannot be seen in the line that starts at `line`. A no-break space after a colon
// shows only in the line below it.
static const char *mend_syntax(const char *text, const char *line) {
    const char *above = line > text ? memrchr(text, '\n', (size_t)(line - text) - 1) : NULL;
    above = above ? above + 1 : text;
    if (strncmp(line, "```", 3) == 0) {
        return "remove the lines of backticks round the scenario";
    }
    if (line[strspn(line, " ")] == '\t') {
        return "indent with spaces, not tabs";
    }
    if (memmem(line, strcspn(line, "\n"), "\xc2\xa0", 2)) {
        return "the line holds a no-break space, so type its spaces again";
    }
    if (memmem(above, (size_t)(line - above), ":\xc2\xa0", 3)) {
        return "the line above holds a no-break space, so type its spaces again";
    }
    return "check the indentation, brackets and quotes";
}

static bool refuse_syntax(Parser *parser) {
    const yaml_parser_t *yaml = &parser->yaml;
    size_t line = yaml->problem_mark.line;
    const char *at = parser->text;
    if (yaml->error == YAML_READER_ERROR) {
        for (line = 0; *at && at < parser->text + yaml->problem_offset; at++) {
            line += *at == '\n';
        }
    }
    for (size_t i = 0; i < line && strchr(at, '\n'); i++) {
        at = strchr(at, '\n') + 1;
    }
    const char *cause = yaml->problem ? yaml->problem : "out of memory";
    bool is_escape =
        strstr(cause, "escape") || strstr(cause, "hexdecimal"); // as libyaml intervals it
    const char *context = "";
    if (yaml->context && parser->start.line) {
        context = pool_format(parser->pool, " %s that starts on line %d", yaml->context,
                              source_at(parser, yaml->context_mark.line).line);
    }
    return error_input(parser->error, source_at(parser, line), "not valid YAML: %s%s; %s", cause,
                       context,
                       is_escape ? "in double quotes a backslash is special, so write paths with /"
                                 : mend_syntax(parser->text, at));
}

static bool advance(Parser *parser) {
    yaml_event_delete(&parser->event);
    return yaml_parser_parse(&parser->yaml, &parser->event) || refuse_syntax(parser);
}

static bool check_depth(Parser *parser, int depth) {
    return depth <= MAX_DEPTH ||
           error_input(parser->error, here(parser),
                       "lists and maps are nested more than %d deep, which is the limit",
                       MAX_DEPTH);
}

static Node *copy_node(Parser *parser, const Node *original, int depth) {
    parser->copied_nodes += 1 + (original->text ? strlen(original->text) / BYTES_PER_NODE : 0);
    if (parser->copied_nodes > MAX_COPIED_NODES) {
        error_input(parser->error, here(parser),
                    "aliases expand to more than the limit of %d values", MAX_COPIED_NODES);
        return NULL;
    }
    if (!check_depth(parser, depth)) {
        return NULL;
    }
    Node *copy = node_new(parser->pool, original->kind, original->source);
    copy->text = original->text;
    copy->key_source = original->key_source;
    FOR_CHILDREN(child, original) {
        Node *child_copy = copy_node(parser, child, depth + 1);
        if (!child_copy) {
            return NULL;
        }
        node_add(copy, child->key, child_copy);
    }
    return copy;
}

static Node *parse_alias(Parser *parser, int depth) {
    const char *name = (const char *)parser->event.data.alias.anchor;
    const json_t *place = json_object_get(parser->anchor_places, name);
    if (!place || !parser->anchors.items) {
        error_input(parser->error, here(parser),
                    "the alias *%.60s has no complete anchor &%.60s above it", name, name);
        return NULL;
    }
    return copy_node(parser, parser->anchors.items[json_integer_value(place)], depth);
}

static bool fill_scalar(Parser *parser, Node *node) {
    static const char *const NULLS[] = {"", "~", "null", "Null", "NULL", NULL};
    const char *text = (const char *)parser->event.data.scalar.value;
    if (strlen(text) != parser->event.data.scalar.length) {
        return error_input(parser->error, node->source, "text cannot hold \\0");
    }
    if (parser->event.data.scalar.style != YAML_PLAIN_SCALAR_STYLE || word_index(text, NULLS) < 0) {
        node->kind = NODE_TEXT;
        node->text = pool_keep(parser->pool, memory_copy_text(text));
    }
    return true;
}

static Node *parse_node(Parser *parser, int depth);

static bool fill_list(Parser *parser, Node *list, int depth) {
    list->kind = NODE_LIST;
    while (advance(parser) && parser->event.type != YAML_SEQUENCE_END_EVENT) {
        Node *item = parse_node(parser, depth + 1);
        if (!item) {
            return false;
        }
        node_append(list, item);
    }
    return parser->error->status == STATUS_OK;
}

static bool check_key_count(Parser *parser, const Node *map) {
    return map->count <= MAX_KEYS ||
           error_input(parser->error, map->source,
                       "this map has more than %d keys; items of a list each start with '- '",
                       MAX_KEYS);
}

// YAML's `<<`: takes from a map, or from a list of maps, the keys that `map` lacks.
static bool merge(Parser *parser, Node *map, const Node *from) {
    if (from->kind != NODE_MAP && from->kind != NODE_LIST) {
        return error_input(parser->error, from->source, "'<<' needs a map or an alias of one");
    }
    FOR_CHILDREN(child, from) {
        if (from->kind == NODE_LIST && !merge(parser, map, child)) {
            return false;
        }
        if (from->kind == NODE_MAP && !node_find(map, child->key)) {
            Node *copy = POOL_NEW(parser->pool, Node, 1);
            *copy = *child;
            node_append(map, copy);
        }
    }
    return check_key_count(parser, map);
}

static bool parse_entry(Parser *parser, Node *map, int depth) {
    const Node *key = parse_node(parser, depth + 1);
    if (!key) {
        return false;
    }
    if (key->kind != NODE_TEXT) {
        return error_input(parser->error, key->source, "a key must be a word, not %s",
                           node_describe(parser->pool, key));
    }
    if (strlen(key->text) > MAX_KEY_BYTES) {
        return error_input(parser->error, key->source,
                           "the key %s is longer than the limit of %d bytes",
                           node_describe(parser->pool, key), MAX_KEY_BYTES);
    }
    const Node *earlier = node_find(map, key->text);
    if (earlier) {
        int line = earlier->key_source.line;
        return error_input(parser->error, key->source, "the key %s is repeated%s; keep one",
                           node_describe(parser->pool, key),
                           line ? pool_format(parser->pool, " (first on line %d)", line) : "");
    }
    Node *value = advance(parser) ? parse_node(parser, depth + 1) : NULL;
    if (!value) {
        return false;
    }
    node_add(map, key->text, value)->key_source = key->source;
    return check_key_count(parser, map);
}

static bool fill_map(Parser *parser, Node *map, int depth) {
    map->kind = NODE_MAP;
    while (advance(parser) && parser->event.type != YAML_MAPPING_END_EVENT) {
        if (!parse_entry(parser, map, depth)) {
            return false;
        }
    }
    const Node *merged = node_find(map, "<<");
    if (merged) {
        node_remove(map, "<<");
        merge(parser, map, merged);
    }
    return parser->error->status == STATUS_OK;
}

// The anchor or the tag of the event that starts a node.
static const char *property(const yaml_event_t *event, bool tag) {
    switch (event->type) {
    case YAML_SCALAR_EVENT:
        return (const char *)(tag ? event->data.scalar.tag : event->data.scalar.anchor);
    case YAML_SEQUENCE_START_EVENT:
        return (const char *)(tag ? event->data.sequence_start.tag
                                  : event->data.sequence_start.anchor);
    default:
        return (const char *)(tag ? event->data.mapping_start.tag
                                  : event->data.mapping_start.anchor);
    }
}

static bool check_new_node(Parser *parser, int depth) {
    static const char *const PLAIN_TAGS[] = {YAML_STR_TAG, YAML_INT_TAG, YAML_FLOAT_TAG,
                                             YAML_SEQ_TAG, YAML_MAP_TAG, NULL};
    const char *tag = property(&parser->event, true);
    if (tag && word_index(tag, PLAIN_TAGS) < 0) {
        return error_input(parser->error, here(parser),
                           "the YAML tag '%.60s' has no meaning in a scenario; remove it", tag);
    }
    if (++parser->nodes > MAX_NODES) {
        return error_input(parser->error, here(parser),
                           "the scenario has more than the limit of %d values; move positions "
                           "to a CSV file and shapes to WKT files",
                           MAX_NODES);
    }
    return check_depth(parser, depth);
}

// Parses the node that the current event starts, and stops on its last event.
static Node *parse_node(Parser *parser, int depth) {
    yaml_event_type_t type = parser->event.type;
    if (type == YAML_ALIAS_EVENT) {
        return parse_alias(parser, depth);
    }
    if (!check_new_node(parser, depth)) {
        return NULL;
    }
    const char *anchor = property(&parser->event, false);
    anchor = anchor ? pool_format(parser->pool, "%s", anchor) : NULL;
    Node *node = node_new(parser->pool, NODE_EMPTY, here(parser));
    bool filled = type == YAML_SCALAR_EVENT           ? fill_scalar(parser, node)
                  : type == YAML_SEQUENCE_START_EVENT ? fill_list(parser, node, depth)
                                                      : fill_map(parser, node, depth);
    if (filled && anchor) {
        json_int_t place = (json_int_t)parser->anchors.count;
        LIST_PUSH(parser->anchors, node);
        json_object_set_new(parser->anchor_places, anchor, json_integer(place));
    }
    return filled ? node : NULL;
}

// Empty documents, as after a closing "---", are passed over.
static Node *parse_stream(Parser *parser) {
    Node *root = node_new(parser->pool, NODE_EMPTY, parser->start);
    while (advance(parser) && parser->event.type != YAML_STREAM_END_EVENT) {
        if (parser->event.type != YAML_DOCUMENT_START_EVENT) {
            continue;
        }
        SourceLine source = here(parser);
        Node *document = advance(parser) ? parse_node(parser, 0) : NULL;
        if (!document) {
            return NULL;
        }
        if (root->kind == NODE_EMPTY) {
            root = document;
        } else if (document->kind != NODE_EMPTY) {
            error_input(parser->error, source,
                        "a second YAML document starts here; a file holds one scenario");
            return NULL;
        }
    }
    return parser->error->status == STATUS_OK ? root : NULL;
}

static bool check_directives(const char *text, SourceLine start, Error *error) {
    int count = 0;
    for (const char *at = text; count <= MAX_TAG_DIRECTIVES && (at = strstr(at, "%TAG")); at++) {
        count++;
    }
    return count <= MAX_TAG_DIRECTIVES ||
           error_input(error, start,
                       "there are more than the limit of %d %%TAG directives; remove them",
                       MAX_TAG_DIRECTIVES);
}

Node *node_parse(const char *text, SourceLine start, Pool *pool, Error *error) {
    if (!check_directives(text, start, error)) {
        return NULL;
    }
    Parser parser = {.text = text, .start = start, .pool = pool, .error = error};
    if (!yaml_parser_initialize(&parser.yaml)) {
        error_failure(error, "out of memory while reading %s", start.file);
        return NULL;
    }
    parser.anchor_places = json_object();
    yaml_parser_set_input_string(&parser.yaml, (const unsigned char *)text, strlen(text));
    Node *root = parse_stream(&parser);
    yaml_event_delete(&parser.event);
    yaml_parser_delete(&parser.yaml);
    json_decref(parser.anchor_places);
    free(parser.anchors.items);
    return root;
}
