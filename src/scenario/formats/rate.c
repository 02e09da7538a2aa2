#include "scenario/formats/rate.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "scenario/formats/words.h"

// "m" is left out, because a flow is also given per metre.
static const struct {
    const char *name;
    double seconds;
} PERIODS[] = {{"s", 1},       {"sec", 1},  {"second", 1}, {"min", 60},
               {"minute", 60}, {"h", 3600}, {"hr", 3600},  {"hour", 3600}};

static const char *after_spaces(const char *text) {
    return text + strspn(text, " ");
}

// Of text such as "/h" or " per hour". Returns 0 if it names none.
static double period_of(const char *text) {
    text = after_spaces(text);
    size_t separator = *text == '/' ? 1 : strncasecmp(text, "per", 3) == 0 ? 3 : 0;
    for (size_t p = 0; separator > 0 && p < sizeof PERIODS / sizeof *PERIODS; p++) {
        if (strcasecmp(after_spaces(text + separator), PERIODS[p].name) == 0) {
            return PERIODS[p].seconds;
        }
    }
    return 0;
}

bool parse_rate(const char *text, double *per_second) {
    size_t length = strcspn(text, " /pP");
    double count = 0, seconds = period_of(text + length);
    if (seconds == 0 || !parse_number_in(text, length, &count)) {
        return false;
    }
    char rounded[32];
    snprintf(rounded, sizeof rounded, "%.15g", count / seconds);
    return parse_number(rounded, per_second);
}
