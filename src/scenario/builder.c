#include "scenario/builder.h"

#include <stdio.h>
#include <string.h>

void text_add(Text *text, const char *bytes, size_t count) {
    LIST_RESERVE(*text, text->count + count + 1);
    memcpy(text->items + text->count, bytes, count);
    text->count += count;
    text->items[text->count] = '\0';
}

void text_add_number(Text *text, double number, int digits) {
    char written[32];
    text_add(text, written, (size_t)snprintf(written, sizeof written, "%.*g", digits, number));
}
