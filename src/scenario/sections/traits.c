#include <math.h>

#include "scenario/sections/people.h"

const Trait SPEED = {"speed", {0.01, 10, " m/s", false}, 4, {VALUE_NORMAL, 1.34, 0.26, 0.5, 2}};
const Trait RADIUS = {"radius", {0.1, 1, " m", false}, 3, {VALUE_FIXED, 0.16, 0, 0.16, 0.16}};
const Trait DELAY = {"delay", {0, 1e6, " s", false}, 4, {VALUE_FIXED, 0, 0, 0, 0}};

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

// Also sets the limits that hold without `min` and `max`.
static bool read_parameters(const Section *map, const Node *node, const Trait *trait,
                            Value *value) {
    Range range = trait->range;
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
    value->a = pair[0];
    value->b = pair[1];
    value->min = uniform ? pair[0] : fmax(pair[0] - trait->deviations * pair[1], range.min);
    value->max = uniform ? pair[1] : fmin(pair[0] + trait->deviations * pair[1], range.max);
    echo_node(map, node);
    return true;
}

static bool read_limits(const Section *map, const Trait *trait, Value *value) {
    const double least_share = 1e-6;
    Value natural = *value;
    if (!read_number(map, "min", trait->range, &value->min) ||
        !read_number(map, "max", trait->range, &value->max)) {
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
                      given.min, given.max, natural.min, natural.max, trait->range.unit);
    }
    return true;
}

bool read_trait(const Section *group, const Trait *trait, Value *value) {
    const Node *node = node_find(group->node, trait->key);
    *value = trait->fallback;
    if (!node && value->kind != VALUE_FIXED) {
        json_object_set_new(group->echo, trait->key,
                            json_pack("{s[ff]soso}", KIND_KEYS[value->kind], value->a, value->b,
                                      "min", echo_number(value->min), "max",
                                      echo_number(value->max)));
        return true;
    }
    if (node && node->kind == NODE_LIST) {
        return refuse(group, node,
                      "'%s' must be a number or a distribution such as {uniform: [low, high]}, "
                      "not a list",
                      trait->key);
    }
    if (!node || node->kind != NODE_MAP) {
        double number = value->a;
        bool read = read_number(group, trait->key, trait->range, &number);
        *value = (Value){VALUE_FIXED, number, 0, number, number};
        return read;
    }
    Section map;
    const Node *distribution =
        open_section(group, trait->key, &VALUE_KEYS, &map) ? find_distribution(&map, value) : NULL;
    return distribution && read_parameters(&map, distribution, trait, value) &&
           read_limits(&map, trait, value);
}
