// Lines for the user. Whatever is formatted into one, no control character reaches the terminal.
#pragma once

#include <stdint.h>

#include "core/base/error.h"

// One line on standard output, at once.
void console_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
// Our own text, as it is.
void console_raw(const char *text);
// The error's message on standard error.
void console_error(const Error *error);
// False if output was lost, unless to a reader that chose to stop, as `head` does.
bool console_check(Error *error);

// Control characters and bytes that are not UTF-8 become \xNN. Release it with free().
char *console_printable(const char *text);

// Short texts by value, for use as arguments: console_count(n).text.
typedef struct {
    char text[64];
} Words;

Words console_count(int64_t count);                                         // "28,708"
Words console_counted(int64_t count, const char *one, const char *several); // "2 floors"
Words console_clock(double seconds);                                        // "4:07", "1:04:07"
Words console_bytes(int64_t bytes);                                         // "340 MB", "1.2 GB"
Words console_ratio(double ratio);                                          // "0.25", "3.4", "120"
