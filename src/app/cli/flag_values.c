#include "app/cli/flag_values.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "app/cli/duration.h"
#include "core/base/text_buffer.h"
#include "scenario/formats/words.h"

static void *member(const Flag *flag, Arguments *arguments) {
    return (char *)arguments + flag->offset;
}

void flag_set_default(const Flag *flag, Arguments *arguments) {
    if (flag->initial) {
        assert(flag->read == flag_read_whole);
        *(int *)member(flag, arguments) = flag->initial;
    }
}

bool flag_read_switch(const Flag *flag, const char *text, Arguments *arguments, Error *error) {
    (void)text;
    (void)error;
    *(bool *)member(flag, arguments) = true;
    return true;
}

bool flag_read_text(const Flag *flag, const char *text, Arguments *arguments, Error *error) {
    (void)error;
    *(const char **)member(flag, arguments) = text;
    return true;
}

static bool parse_within(const char *text, int least, int most, int *whole) {
    int64_t number = 0;
    if (!parse_natural(text, &number) || number < least || number > most) {
        return false;
    }
    *whole = (int)number;
    return true;
}

bool flag_read_whole(const Flag *flag, const char *text, Arguments *arguments, Error *error) {
    return parse_within(text, flag->least, flag->most, member(flag, arguments)) ||
           USAGE_ERROR(error, "%s takes a whole number from %d to %d, not '%s'", flag->name,
                       flag->least, flag->most, text);
}

bool flag_read_choice(const Flag *flag, const char *text, Arguments *arguments, Error *error) {
    int index = word_index(text, flag->choices);
    if (index >= 0) {
        *(int *)member(flag, arguments) = index;
        return true;
    }
    TextBuffer choices = {0};
    for (int i = 0; flag->choices[i]; i++) {
        text_add(&choices, i == 0 ? "" : flag->choices[i + 1] ? ", " : " or ");
        text_add(&choices, flag->choices[i]);
    }
    USAGE_ERROR(error, "%s takes %s, not '%s'", flag->name, choices.items, text);
    free(choices.items);
    return false;
}

bool flag_read_time(const Flag *flag, const char *text, Arguments *arguments, Error *error) {
    bool may_be_off = flag->choices && word_index("off", flag->choices) >= 0;
    double *seconds = member(flag, arguments);
    *seconds = may_be_off && strcmp(text, "off") == 0 ? INFINITY : parse_duration(text);
    return *seconds > 0 ||
           USAGE_ERROR(
               error,
               "%s takes a time above zero, such as 90 (seconds), 30m, 2h or 1:30:00%s, not '%s'",
               flag->name, may_be_off ? ", or 'off'" : "", text);
}

bool flag_read_setting(const Flag *flag, const char *text, Arguments *arguments, Error *error) {
    arguments->settings[arguments->setting_count++] = text;
    return (text[0] != '=' && strchr(text, '=')) ||
           USAGE_ERROR(error, "%s takes KEY=VALUE, such as seed=3, not '%s'", flag->name, text);
}

bool flag_read_rebalance(const Flag *flag, const char *text, Arguments *arguments, Error *error) {
    if (word_index(text, flag->choices) >= 0) {
        arguments->run.rebalance =
            strcmp(text, "auto") == 0 ? THRONG_REBALANCE_AUTO : THRONG_REBALANCE_OFF;
        return true;
    }
    return parse_within(text, 1, INT32_MAX, &arguments->run.rebalance) ||
           USAGE_ERROR(error, "%s takes auto, off or a number of steps, not '%s'", flag->name,
                       text);
}

bool flag_read_part(const Flag *flag, const char *text, Arguments *arguments, Error *error) {
    char *end = NULL;
    long part = strtol(text, &end, 10);
    if (*end != '/' || !parse_within(end + 1, 1, MAX_PARTS, &arguments->parts) || part < 1 ||
        part > arguments->parts) {
        return USAGE_ERROR(error, "%s takes K/N with K from 1 to N, such as 3/10, not '%s'",
                           flag->name, text);
    }
    arguments->part = (int)part;
    return true;
}

// Other formats count too, so that "--plot plan.png" is told that the picture must be SVG.
bool flag_names_picture(const char *word) {
    return ends_with(word, ".svg") || ends_with(word, ".png") || ends_with(word, ".pdf") ||
           ends_with(word, ".jpg");
}

bool flag_read_plot(const Flag *flag, const char *text, Arguments *arguments, Error *error) {
    arguments->plots = true;
    if (!text) {
        return true;
    }
    arguments->plot = text;
    return ends_with(text, ".svg") ||
           USAGE_ERROR(error, "%s draws an SVG file, so name one that ends in .svg, not '%s'",
                       flag->name, text);
}
