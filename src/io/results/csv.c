#include "io/results/csv.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static void append(Csv *csv, const char *bytes, size_t count) {
    if (!csv->items || csv->count + count > csv->capacity) {
        LIST_RESERVE(*csv, csv->count + count);
    }
    memcpy(csv->items + csv->count, bytes, count);
    csv->count += count;
}

// Some spreadsheets trim a field before they look at it.
static bool starts_formula(const char *text) {
    char first = text[strspn(text, " ")];
    return first != '\0' && strchr("=+-@\t\r\n", first);
}

void csv_text(Csv *csv, const char *text) {
    bool quoted = strpbrk(text, "\",;\t\r\n") != NULL;
    if (quoted) {
        append(csv, "\"", 1);
    }
    if (starts_formula(text)) {
        append(csv, "'", 1);
    }
    for (const char *quote = strchr(text, '"'); quote; quote = strchr(text, '"')) {
        append(csv, text, (size_t)(quote - text));
        append(csv, "\"\"", 2);
        text = quote + 1;
    }
    append(csv, text, strlen(text));
    if (quoted) {
        append(csv, "\"", 1);
    }
    append(csv, ",", 1);
}

// Writes value / 10^decimals. printf would take several times as long, a second a million people.
static void append_scaled(Csv *csv, int64_t value, int decimals) {
    uint64_t digits = value < 0 ? -(uint64_t)value : (uint64_t)value;
    for (; decimals > 0 && digits % 10 == 0; decimals--) {
        digits /= 10;
    }
    char field[32];
    size_t start = sizeof field;
    field[--start] = ',';
    for (int written = 0; digits > 0 || written <= decimals; written++, digits /= 10) {
        if (written == decimals && decimals > 0) {
            field[--start] = '.';
        }
        field[--start] = (char)('0' + digits % 10);
    }
    if (value < 0) {
        field[--start] = '-';
    }
    append(csv, field + start, sizeof field - start);
}

void csv_integer(Csv *csv, int64_t value) {
    append_scaled(csv, value, 0);
}

void csv_number(Csv *csv, double value, int decimals) {
    assert(decimals >= 0 && decimals <= 9);
    static const double scales[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
    double scaled = value * scales[decimals];
    if (!isfinite(value)) {
        append(csv, ",", 1);
    } else if (fabs(scaled) < 1e18) {
        append_scaled(csv, llround(scaled), decimals);
    } else {
        char field[32];
        append(csv, field, (size_t)snprintf(field, sizeof field, "%.17g,", value));
    }
}

void csv_end_row(Csv *csv) {
    assert(csv->count > 0 && csv->items[csv->count - 1] == ',');
    csv->items[csv->count - 1] = '\n';
}
