// Reads and stores the JSON files of a result.
#pragma once

#include <jansson.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/json_fields.h"
#include "core/base/text_buffer.h"

// Returns NAN if there is no number.
static inline double number_at(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

// Returns 0 if there is no whole number.
static inline int64_t integer_at(const json_t *object, const char *key) {
    return json_integer_value(json_object_get(object, key));
}

// Returns an empty string if there is no text.
static inline const char *text_at(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

// With 17 digits, a step of 0.1 would read 0.10000000000000001.
#define STORED_PRECISION JSON_REAL_PRECISION(15)

// Replaces the text by that of the file of that name.
bool format_json(const json_t *root, const char *name, TextBuffer *text, Error *error);
// Writes the file as file_publish does.
bool publish_json(const json_t *root, const char *directory, const char *name, Error *error);
// Reads a summary.json or study.json. Returns NULL on an error, which counts as bad input.
json_t *read_result_json(const char *directory, const char *name, Error *error);
