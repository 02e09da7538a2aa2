#include "core/agents/fields.h"

#include <assert.h>
#include <stdbool.h>
#include <string.h>

typedef struct {
    const char *name;
    enum { ALWAYS, ON_REQUEST } holders;
    enum { NEIGHBOURS, OWNER } readers;
} Field;

#define FIELD_ROW(type, name, initial, holders, readers) {#name, holders, readers},
static const Field FIELDS[FIELD_COUNT] = {FOR_EACH_FIELD(FIELD_ROW)};

#define CHECK_WIDTH(type, name, initial, holders, readers) \
    static_assert(sizeof(type) == 4, #name " must be four bytes wide");
FOR_EACH_FIELD(CHECK_WIDTH)
static_assert(FIELD_NUMBER_tile == 0, "messages and records treat the first field apart");
static_assert(FIELD_COUNT <= 8 * sizeof(FieldSet), "a set has a bit for each field");

static void add_fields(FieldList *list, FieldSet requested, bool for_neighbours) {
    for (int number = 0; number < FIELD_COUNT; number++) {
        const Field *field = FIELDS + number;
        if ((field->holders == ALWAYS || requested >> number & 1) &&
            (field->readers == NEIGHBOURS) == for_neighbours) {
            list->number[list->count++] = (uint8_t)number;
        }
    }
}

FieldList field_list(FieldSet requested) {
    FieldList list = {0};
    add_fields(&list, requested, true);
    list.halo_count = list.count;
    add_fields(&list, requested, false);
    return list;
}

const char *field_name(int number) {
    assert(number >= 0 && number < FIELD_COUNT);
    return FIELDS[number].name;
}

int field_find(const char *name) {
    for (int number = 0; number < FIELD_COUNT; number++) {
        if (strcmp(FIELDS[number].name, name) == 0) {
            return number;
        }
    }
    return NO_FIELD;
}
