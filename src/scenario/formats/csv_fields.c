#include "scenario/formats/csv_fields.h"

#include <stdbool.h>
#include <string.h>

// The bytes of a space, tab or no-break space at `text`; 0 where there is none.
static size_t blank_at(const char *text) {
    return *text == ' ' || *text == '\t' ? 1 : text[0] == '\xc2' && text[1] == '\xa0' ? 2 : 0;
}

static char *trim(char *text) {
    while (blank_at(text)) {
        text += blank_at(text);
    }
    char *end = text;
    for (char *c = text; *c; c += blank_at(c) ? blank_at(c) : 1) {
        end = blank_at(c) ? end : c + 1;
    }
    *end = '\0';
    return text;
}

static char *unquote(char *field) {
    field = trim(field);
    size_t length = strlen(field);
    if (length >= 2 && field[0] == '"' && field[length - 1] == '"') {
        field[length - 1] = '\0';
        return trim(field + 1);
    }
    return field;
}

void split_fields(char *line, char separator, Fields *fields) {
    fields->count = 0;
    for (int i = 0; line; i++) {
        line += separator == ' ' ? strspn(line, " ") : 0;
        char *end = line;
        for (bool quoted = false; *end && (quoted || *end != separator); end++) {
            quoted ^= *end == '"';
        }
        char *next = *end ? end + 1 : NULL;
        *end = '\0';
        char *field = unquote(line);
        if (i < MAX_FIELDS) {
            fields->items[i] = field;
        }
        if (*field) {
            fields->count = i < MAX_FIELDS ? i + 1 : MAX_FIELDS + 1;
        }
        line = next;
    }
}
