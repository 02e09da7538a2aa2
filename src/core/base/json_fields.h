// Short ways to fill Jansson's objects.
#pragma once

#include <jansson.h>
#include <math.h>
#include <stdint.h>

// Rounding to millionths hides the error of floats and of sums of steps. JSON has no NaN.
static inline json_t *rounded_number(double value) {
    return isfinite(value) ? json_real(round(value * 1e6) / 1e6) : json_null();
}

static inline void set_integer(json_t *object, const char *key, int64_t value) {
    json_object_set_new(object, key, json_integer(value));
}

static inline void set_number(json_t *object, const char *key, double value) {
    json_object_set_new(object, key, rounded_number(value));
}

static inline void set_text(json_t *object, const char *key, const char *text) {
    json_object_set_new(object, key, json_string(text));
}

// Creates the object if it does not exist yet.
static inline json_t *object_at(json_t *parent, const char *key) {
    if (!json_object_get(parent, key)) {
        json_object_set_new_nocheck(parent, key, json_object());
    }
    return json_object_get(parent, key);
}

static inline json_t *add_array(json_t *parent, const char *key) {
    json_t *array = json_array();
    json_object_set_new(parent, key, array);
    return array;
}

static inline json_t *append_object(json_t *array) {
    json_t *object = json_object();
    json_array_append_new(array, object);
    return object;
}
