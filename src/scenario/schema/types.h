// The common types of keys, and the ways to start a row with one.
#pragma once

#include "scenario/basics.h"
#include "scenario/schema/keys.h"

// The comments say what each stores.
extern const KeyType NUMBER_TYPE;       // double
extern const KeyType FLOAT_TYPE;        // float
extern const KeyType WHOLE_TYPE;        // int
extern const KeyType RATE_TYPE;         // double, for each second
extern const KeyType FLAG_TYPE;         // bool
extern const KeyType CHOICE_TYPE;       // an int or an enum: the place in the row's `choices`
extern const KeyType MODEL_TYPE;        // int: the place in the catalogue
extern const KeyType PAIR_TYPE;         // double[2], rising
extern const KeyType DISTRIBUTION_TYPE; // Value
extern const KeyType FLOOR_TYPE;        // int
extern const KeyType POINT_TYPE;        // Point, in local coordinates like the next three
extern const KeyType PATH_TYPE;         // TimedPath
extern const KeyType LINE_TYPE;         // Segment, which must touch the item's floor if it has one
extern const KeyType SHAPE_TYPE;        // Shape, cut to the item's floor
// These have no reader of their own.
extern const KeyType SECTION_TYPE, LIST_TYPE, NAME_TYPE, BOX_TYPE;

// As a `fallback`, the first of the key's choices.
extern const char FIRST_CHOICE[];
// Conditions for a row's `unless`.
extern const Condition WITH_LABORATORY, WITH_GREEN_GUIDE, WITHOUT_CALIBRATION;

// Each of these starts the row of a key that is stored in the member of the same name. A member of
// another C type does not compile.
#define NUMBER(Struct, member) TYPED_KEY(Struct, member, NUMBER_TYPE, double * : 0)
#define FLOAT(Struct, member) TYPED_KEY(Struct, member, FLOAT_TYPE, float * : 0)
#define WHOLE(Struct, member) TYPED_KEY(Struct, member, WHOLE_TYPE, int * : 0)
#define RATE(Struct, member) TYPED_KEY(Struct, member, RATE_TYPE, double * : 0)
#define FLAG(Struct, member) TYPED_KEY(Struct, member, FLAG_TYPE, bool * : 0)
#define CHOICE(Struct, member) TYPED_KEY(Struct, member, CHOICE_TYPE, int * : 0, unsigned * : 0)
#define PAIR(Struct, member) TYPED_KEY(Struct, member, PAIR_TYPE, double(*)[2] : 0)
#define DISTRIBUTION(Struct, member) TYPED_KEY(Struct, member, DISTRIBUTION_TYPE, Value * : 0)
#define POINT(Struct, member) TYPED_KEY(Struct, member, POINT_TYPE, Point * : 0)
#define PATH(Struct, member) TYPED_KEY(Struct, member, PATH_TYPE, TimedPath * : 0)
#define LINE(Struct, member) TYPED_KEY(Struct, member, LINE_TYPE, Segment * : 0)
#define SHAPE(Struct, member) TYPED_KEY(Struct, member, SHAPE_TYPE, Shape * : 0)
#define TYPED_KEY(Struct, member, key_type, ...)             \
    .name = #member, .type = &(key_type), .is_stored = true, \
    .offset = offsetof(Struct, member) + _Generic(&((Struct *)0)->member, __VA_ARGS__)

// The range of a time in the run.
#define LATEST_MOMENT 1e6 // s
#define MOMENT_RANGE RANGE(0, LATEST_MOMENT, "s")
#define AREA_EXAMPLE "{box: [0, 0, 5, 5]}"
#define LINE_EXAMPLE "[[0, 9], [0, 11]]"

// Whole rows that the items of most lists have.
#define NAME_KEY                                                                               \
    .name = "name", .type = &NAME_TYPE, .default_note = "its kind and its number in the list", \
    .about = "The name must differ from the others in the list."
#define FLOOR_KEY(Struct)                            \
    TYPED_KEY(Struct, floor, FLOOR_TYPE, int * : 0), \
        .default_note = "the only floor",            \
        .about = "It is on this floor, which must be named where there are several."

// Pieces of JSON Schema for other types.
#define NUMBER_SCHEMA "{type: number, minimum: $min, maximum: $max}"
#define MOMENT_SCHEMA "{type: number, minimum: 0, maximum: " TEXT_OF(LATEST_MOMENT) "}"
#define NAME_SCHEMA "{type: [string, number, boolean], minLength: 1, maxLength: 200}"
#define TUPLE_SCHEMA(count, item) \
    "{type: array, minItems: " #count ", maxItems: " #count ", items: " item "}"
#define POINT_SCHEMA TUPLE_SCHEMA(2, "{type: number}")
#define SHAPE_SCHEMA "{$ref: '#/definitions/shape'}"
