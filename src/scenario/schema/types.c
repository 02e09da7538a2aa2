// The types of keys that hold numbers and words. place_types.c has those with coordinates.
#include <strings.h>

#include "scenario/formats/rate.h"
#include "scenario/formats/words.h"
#include "scenario/schema/loader.h"

const char FIRST_CHOICE[] = "";

static bool read_double(const Section *section, const Key *key, const Node *node, void *target) {
    double *number = target;
    const char *what = pool_format(&section->loader->scratch, "'%s'", key->name);
    Range range = key->range;
    range.whole = key->type == &WHOLE_TYPE;
    if (!read_number_node(section, node, what, range, number)) {
        return false;
    }
    json_object_set_new(section->echo, key->name, echo_number(*number));
    return true;
}

bool read_number_or(const Section *section, const Key *key, double fallback, double *number) {
    const Node *node = node_find(section->node, key->name);
    if (node) {
        return read_double(section, key, node, number);
    }
    *number = fallback;
    json_object_set_new(section->echo, key->name, echo_number(fallback));
    return true;
}

static bool read_float(const Section *section, const Key *key, const Node *node, void *target) {
    double number = 0;
    bool read = read_double(section, key, node, &number);
    *(float *)target = read ? (float)number : 0;
    return read;
}

static bool read_whole(const Section *section, const Key *key, const Node *node, void *target) {
    double number = 0;
    bool read = read_double(section, key, node, &number);
    *(int *)target = read ? (int)number : 0;
    return read;
}

static bool read_rate(const Section *section, const Key *key, const Node *node, void *target) {
    double *rate = target;
    if (node->kind != NODE_TEXT || parse_number(node->text, rate)) {
        return read_double(section, key, node, target);
    }
    if (!parse_rate(node->text, rate)) {
        return refuse(section, node, "'%s' must be a rate, not %s; " RATE_FORMS, key->name,
                      describe(section, node));
    }
    json_object_set_new(section->echo, key->name, echo_number(*rate));
    Range range = key->range;
    return (*rate >= range.min && *rate <= range.max) ||
           refuse(section, node, "'%s' is %s, or %g%s, but must be from %.15g to %.15g%s",
                  key->name, node->text, *rate, range.unit, range.min, range.max, range.unit);
}

static bool read_flag(const Section *section, const Key *key, const Node *node, void *target) {
    bool *flag = target;
    const char *text = node->text ? node->text : "";
    *flag = strcasecmp(text, "true") == 0;
    json_object_set_new(section->echo, key->name, json_boolean(*flag));
    return *flag || strcasecmp(text, "false") == 0 ||
           refuse(section, node, "'%s' must be true or false, not %s", key->name,
                  describe(section, node));
}

static bool read_choice(const Section *section, const Key *key, const Node *node, void *target) {
    const char *const *words = schema_choices(&section->loader->schema, key);
    int *index = target;
    if (!read_reference(section, node, key->noun ? key->noun : key->name, words, index)) {
        return false;
    }
    json_object_set_new(section->echo, key->name, json_string(words[*index]));
    return true;
}

static bool read_pair(const Section *section, const Key *key, const Node *node, void *target) {
    double *pair = target;
    const char *form = pool_format(&section->loader->scratch, "%s: [from, to]", key->name);
    if (!read_numbers(section, node, form, key->range, 2, pair)) {
        return false;
    }
    echo_node(section, node);
    return pair[0] < pair[1] ||
           refuse(section, node, "the second number of '%s' must be above the first", key->name);
}

const KeyType NUMBER_TYPE = {.name = "number", .schema = NUMBER_SCHEMA, .read = read_double};
const KeyType FLOAT_TYPE = {.name = "number", .schema = NUMBER_SCHEMA, .read = read_float};
const KeyType WHOLE_TYPE = {.name = "whole number",
                            .schema = "{type: integer, minimum: $min, maximum: $max}",
                            .read = read_whole};
const KeyType RATE_TYPE = {
    .name = "rate",
    .about =
        "A rate is a number for each second, or a number with its time, such as `2/s`, `82/min` "
        "or `660/h`. Results give it for each second.",
    .schema = "{anyOf: [" NUMBER_SCHEMA ", {type: string, pattern: '" RATE_PATTERN "'}]}",
    .read = read_rate};
const KeyType FLAG_TYPE = {
    .name = "`true` or `false`", .schema = "{type: boolean}", .read = read_flag};
const KeyType CHOICE_TYPE = {.name = "choice", .schema = "{enum: $choices}", .read = read_choice};
const KeyType MODEL_TYPE = {
    .name = "[model](#models)", .schema = "{enum: $choices}", .read = read_choice};
const KeyType PAIR_TYPE = {
    .name = "two rising numbers", .schema = TUPLE_SCHEMA(2, NUMBER_SCHEMA), .read = read_pair};
const KeyType SECTION_TYPE = {.name = "map", .schema = "{type: [object, 'null']}"};
const KeyType LIST_TYPE = {.name = "list", .schema = "{type: [array, 'null']}"};
const KeyType NAME_TYPE = {
    .name = "name",
    .about = "A name is one line of text of up to 200 bytes. An item of a list that has none is "
             "named by its kind and its number, such as `exit-2`.",
    .schema = NAME_SCHEMA};

static bool is_laboratory(const Section *section) {
    return section->loader->scenario->model.calibration == CALIBRATION_LABORATORY;
}

static bool is_green_guide(const Section *section) {
    return section->loader->scenario->model.calibration == CALIBRATION_GREEN_GUIDE;
}

static bool is_uncalibrated(const Section *section) {
    return section->loader->scenario->model.calibration == CALIBRATION_NONE;
}

const Condition WITH_LABORATORY = {"with `calibration: laboratory`", is_laboratory};
const Condition WITH_GREEN_GUIDE = {"with `calibration: green-guide`", is_green_guide};
const Condition WITHOUT_CALIBRATION = {"with `calibration: none`", is_uncalibrated};
