#include "app/cli/duration.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define MINUTE 60.0
#define HOUR 3600.0
#define DAY 86400.0

// Moves the text on. NAN where it has no plain decimal number.
static double take_number(const char **text) {
    char *end = NULL;
    double number = strtod(*text, &end);
    bool is_plain = end > *text && !strchr("+-", **text) && isfinite(number) &&
                    (size_t)(end - *text) <= strspn(*text, "0123456789.e+-");
    *text = end;
    return is_plain ? number : NAN;
}

// After days, a clock must have all three fields: Slurm reads "1-2:30" as hours and minutes.
static double parse_clock(const char *text) {
    double seconds = take_number(&text);
    double days = 0;
    int fewest = 2;
    if (*text == '-') {
        text++;
        days = seconds;
        seconds = take_number(&text);
        fewest = 3;
    }
    int fields = 1;
    for (; *text == ':'; fields++) {
        text++;
        double field = take_number(&text);
        seconds = field < 60 ? 60 * seconds + field : NAN;
    }
    return !*text && fields >= fewest && fields <= 3 ? days * DAY + seconds : NAN;
}

double parse_duration(const char *text) {
    static const char letters[] = "smhd";
    static const double units[] = {1, MINUTE, HOUR, DAY};
    if (strchr(text, ':')) {
        return parse_clock(text);
    }
    double number = take_number(&text);
    const char *letter = *text ? strchr(letters, tolower((unsigned char)*text)) : letters;
    return letter && (!*text || !text[1]) ? number * units[letter - letters] : NAN;
}
