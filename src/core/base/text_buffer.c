#include "core/base/text_buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

// Returns the place for the `count` new bytes.
static char *extend(TextBuffer *buffer, size_t count) {
    LIST_RESERVE(*buffer, buffer->count + count + 1);
    buffer->count += count;
    buffer->items[buffer->count] = '\0';
    return buffer->items + buffer->count - count;
}

void text_add_bytes(TextBuffer *buffer, const void *bytes, size_t count) {
    char *place = extend(buffer, count);
    if (count > 0) {
        memcpy(place, bytes, count);
    }
}

void text_add(TextBuffer *buffer, const char *text) {
    text_add_bytes(buffer, text, strlen(text));
}

void text_format(TextBuffer *buffer, const char *format, ...) {
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    vsnprintf(extend(buffer, length), length + 1, format, again);
    va_end(again);
    va_end(arguments);
}

// XML has no way to write a control character.
void text_add_escaped(TextBuffer *buffer, const char *text) {
    for (; *text; text++) {
        if (strchr("<>&\"'", *text)) {
            text_format(buffer, "&#%d;", *text);
        } else {
            text_add_bytes(buffer, (unsigned char)*text < ' ' ? " " : text, 1);
        }
    }
}
