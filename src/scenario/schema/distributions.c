// Numbers that differ from person to person.
#include <math.h>

#include "scenario/sections/people.h"

// Without `min` and `max`, a distribution reaches this many standard deviations from its mean.
#define USUAL_DEVIATIONS 4

static const char *const KIND_KEYS[] = {
    [VALUE_UNIFORM] = "uniform", [VALUE_NORMAL] = "normal", [VALUE_LOGNORMAL] = "lognormal"};

// The node of the one distribution that the map names. NULL on an error.
static const Node *find_distribution(const Section *map, Value *value) {
    const Node *found = NULL;
    for (ValueKind kind = VALUE_UNIFORM; kind <= VALUE_LOGNORMAL; kind++) {
        const Node *node = node_find(map->node, KIND_KEYS[kind]);
        if (node && found) {
            refuse(map, node, "give '%s' or '%s', not both", found->key, node->key);
            return NULL;
        }
        if (node) {
            found = node;
            value->kind = kind;
        }
    }
    if (!found) {
        refuse(map, NULL,
               "name a distribution: uniform: [low, high], normal: [mean, sd] or "
               "lognormal: [mean, sd]");
    }
    return found;
}

// This also sets the limits that hold without `min` and `max`.
static bool read_parameters(const Section *map, const Node *node, const Key *key, Value *value) {
    Range range = key->range;
    bool uniform = value->kind == VALUE_UNIFORM;
    double pair[2] = {0};
    if (!read_numbers(map, node, uniform ? "[low, high]" : "[mean, sd]",
                      (Range){uniform ? range.min : 0, range.max, range.unit, false}, 2, pair) ||
        !read_number_node(map, node->first, "the mean", range, &pair[0])) {
        return false;
    }
    if (uniform && pair[0] > pair[1]) {
        return refuse(map, node, "low (%g) is above high (%g); swap them", pair[0], pair[1]);
    }
    if (value->kind == VALUE_LOGNORMAL && pair[0] <= 0) {
        return refuse(map, node,
                      "the mean of a lognormal must be above 0; it is that of the "
                      "value itself, not of its logarithm");
    }
    double deviations = key->deviations > 0 ? key->deviations : USUAL_DEVIATIONS;
    value->a = pair[0];
    value->b = pair[1];
    value->min = uniform ? pair[0] : fmax(pair[0] - deviations * pair[1], range.min);
    value->max = uniform ? pair[1] : fmin(pair[0] + deviations * pair[1], range.max);
    echo_node(map, node);
    return true;
}

// `min` and `max` have the range of the key that holds the distribution.
static bool read_limit(const Section *map, const char *name, Range range, double *limit) {
    Key key = *key_of(map, name);
    key.range = range;
    return read_number_or(map, &key, *limit, limit);
}

static bool read_limits(const Section *map, const Key *key, Value *value) {
    const double least_share = 1e-6;
    Value natural = *value;
    if (!read_limit(map, "min", key->range, &value->min) ||
        !read_limit(map, "max", key->range, &value->max)) {
        return false;
    }
    Value given = *value;
    bool bounded = value->kind == VALUE_UNIFORM || natural.min == natural.max;
    if (bounded) {
        value->min = fmax(value->min, natural.min);
        value->max = fmin(value->max, natural.max);
    }
    if (value->min > value->max ||
        (!bounded && value->min < value->max && !(value_share_kept(value) >= least_share))) {
        return refuse(map, NULL,
                      "nothing of the distribution lies between min %g and max %g; it runs from "
                      "%g to %g%s",
                      given.min, given.max, natural.min, natural.max, key->range.unit);
    }
    return true;
}

static bool read_distribution(const Section *section, const Key *key, const Node *node,
                              void *target) {
    Value *value = target;
    if (node->kind == NODE_LIST) {
        return refuse(section, node,
                      "'%s' must be a number or a distribution such as {uniform: [low, high]}, "
                      "not a list",
                      key->name);
    }
    if (node->kind != NODE_MAP) {
        double number = 0;
        bool read = NUMBER_TYPE.read(section, key, node, &number);
        *value = (Value){VALUE_FIXED, number, 0, number, number};
        return read;
    }
    Section map;
    const Node *parameters =
        open_map(section, key, node, &map) ? find_distribution(&map, value) : NULL;
    return parameters && read_parameters(&map, parameters, key, value) &&
           read_limits(&map, key, value);
}

static const KeyType PARAMETERS_TYPE = {.name = "two numbers",
                                        .schema = TUPLE_SCHEMA(2, "{type: number, minimum: 0}")};
static const KeyType LIMIT_TYPE = {.name = "number", .schema = "{type: number, minimum: 0}"};

static const Key ROWS[] = {
    {"uniform", &PARAMETERS_TYPE, .replaces = {"normal", "lognormal"},
     .about = "All values in `[low, high]` are equally likely."},
    {"normal", &PARAMETERS_TYPE, .replaces = {"uniform", "lognormal"},
     .about = "The values are normally distributed with this `[mean, sd]`."},
    {"lognormal", &PARAMETERS_TYPE, .replaces = {"uniform", "normal"},
     .about = "The values are lognormal, and `[mean, sd]` are those of the value, not of its "
              "logarithm."},
    {"min", &LIMIT_TYPE, .default_note = "`low`, or 4 sd below the mean (3 sd for a `radius`)",
     .about = "Nobody draws less than this."},
    {"max", &LIMIT_TYPE, .default_note = "`high`, or as far above the mean",
     .about = "Nobody draws more than this, so raise it to keep the long tail of a lognormal."},
    {0}};
static const Keys KEYS = {
    "in a distribution", ROWS, .noun = "distribution",
    .rules = "{type: [number, object], if: {type: object}, then: {oneOf: [{required: [uniform]}, "
             "{required: [normal]}, {required: [lognormal]}]}}"};

const KeyType DISTRIBUTION_TYPE = {
    .name = "distribution",
    .about = "A distribution is one number for everyone, or a map such as `{normal: [1.3, 0.2]}` "
             "from which each person draws. `min` and `max` truncate it, so no draws pile up at "
             "the limits. Both stay within the key's range.",
    .schema = "{allOf: [{$ref: '#/definitions/distribution'}], minimum: $min, maximum: $max}",
    .keys = &KEYS,
    .read = read_distribution};
