// Short ways to fill Jansson's objects, and to store one.
#pragma once

#include <jansson.h>
#include <math.h>

#include "core/base/error.h"

// Millionths hide the rounding of floats and of sums of steps. JSON has no NaN.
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

// Makes it if it is not there yet.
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

// NAN where there is no number.
static inline double number_at(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

// Empty where there is no text.
static inline const char *text_at(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

// With 17 digits, a step of 0.1 would read 0.10000000000000001.
#define STORED_PRECISION JSON_REAL_PRECISION(15)

// As file_publish.
bool publish_json(const json_t *root, const char *directory, const char *name, Error *error);
// A summary.json or study.json. NULL on an error, which is bad input.
json_t *read_result_json(const char *directory, const char *name, Error *error);
