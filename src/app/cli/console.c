#include "app/cli/console.h"

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/base/memory.h"

static int output_error = 0; // the errno of the first write that failed

// Controls, line separators, and the marks that reorder the text after them.
static bool is_terminal_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

// The bytes of the character at `text`, or 0 where it is not fit to print.
static size_t printable_length(iconv_t decoder, const char *text) {
    wchar_t code = 0; // a byte that is not UTF-8 leaves this control character
    char *in = (char *)text, *out = (char *)&code;
    size_t left = strnlen(text, 4), room = sizeof code;
    iconv(decoder, &in, &left, &out, &room);
    return code > 0x10ffff || is_terminal_control((uint32_t)code) ? 0 : (size_t)(in - text);
}

char *console_printable(const char *text) {
    // The locale is no guide: batch jobs run in "C", and their logs are read as UTF-8.
    iconv_t decoder = iconv_open("WCHAR_T", "UTF-8");
    char *printable = NEW(char, 4 * strlen(text) + 1);
    char *end = printable;
    while (*text) {
        size_t length = printable_length(decoder, text);
        if (length > 0) {
            end = mempcpy(end, text, length);
            text += length;
        } else {
            end += snprintf(end, 5, "\\x%02x", (unsigned char)*text++);
        }
    }
    iconv_close(decoder);
    return printable;
}

static void flush_after(int written) {
    if ((written < 0 || fflush(stdout) != 0) && !output_error) {
        output_error = errno;
    }
}

void console_raw(const char *text) {
    flush_after(fputs(text, stdout));
}

void console_line(const char *format, ...) {
    char line[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    char *printable = console_printable(line);
    flush_after(printf("%s\n", printable));
    free(printable);
}

void console_error(const Error *error) {
    char *printable = console_printable(error->message);
    fprintf(stderr, "throng: %s\n", printable);
    free(printable);
}

bool console_check(Error *error) {
    return !output_error || output_error == EPIPE ||
           error_failure(error, "cannot write to standard output: %s", strerror(output_error));
}

Words console_count(int64_t count) {
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%lld", (long long)count);
    Words words = {0};
    char *end = words.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && digits[i - 1] != '-' && (length - i) % 3 == 0) {
            *end++ = ',';
        }
        *end++ = digits[i];
    }
    return words;
}

Words console_counted(int64_t count, const char *one, const char *several) {
    Words words;
    snprintf(words.text, sizeof words.text, "%.30s %s", console_count(count).text,
             count == 1 ? one : several);
    return words;
}

Words console_clock(double seconds) {
    long long whole = (long long)(seconds + 1e-6);
    int minute = (int)(whole / 60 % 60), second = (int)(whole % 60);
    Words words;
    if (whole < 3600) {
        snprintf(words.text, sizeof words.text, "%d:%02d", minute, second);
    } else {
        snprintf(words.text, sizeof words.text, "%lld:%02d:%02d", whole / 3600, minute, second);
    }
    return words;
}

Words console_bytes(int64_t bytes) {
    Words words;
    if (bytes < 1000000000) {
        snprintf(words.text, sizeof words.text, "%d MB", (int)((bytes + 999999) / 1000000));
    } else {
        snprintf(words.text, sizeof words.text, "%.1f GB", (double)bytes / 1e9);
    }
    return words;
}

Words console_ratio(double ratio) {
    Words words;
    snprintf(words.text, sizeof words.text, ratio < 10 ? "%.2g" : "%.0f", ratio);
    return words;
}
