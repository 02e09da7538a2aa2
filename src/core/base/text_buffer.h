// Text that grows. It always ends in a zero byte, once anything has been added.
#pragma once

#include "core/base/memory.h"

// Starts zeroed. Release it with free(buffer.items).
typedef LIST(char) TextBuffer;

void text_add_bytes(TextBuffer *buffer, const void *bytes, size_t count);
void text_add(TextBuffer *buffer, const char *text);
void text_format(TextBuffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
// Adds a user's text, escaped so that it stays text in HTML and XML, within quotes too.
void text_add_escaped(TextBuffer *buffer, const char *text);
