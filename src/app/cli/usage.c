#include "app/cli/usage.h"

#include "core/base/text_buffer.h"

enum { MOST_SHORT_FLAGS = 3 };

static void add_flag(TextBuffer *text, const Flag *flag) {
    text_add(text, flag->name);
    if (flag->value) {
        text_format(text, flag->is_value ? " [%s]" : " %s", flag->value);
    }
}

// Returns how many it added.
static int add_flags(TextBuffer *text, Command command, bool required) {
    int count = 0;
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        if (command_takes(command, flag) && (flag->required_as != NULL) == required) {
            text_add(text, required ? " " : " [");
            add_flag(text, flag);
            text_add(text, required ? "" : flag->is_repeatable ? "]..." : "]");
            count++;
        }
    }
    return count;
}

char *usage_of_command(Command command, UsageLength length) {
    const CommandInfo *info = &COMMANDS[command];
    TextBuffer text = {0};
    text_format(&text, info->operand.is_optional ? "throng %s [%s]" : "throng %s %s", info->name,
                info->operand.name);
    add_flags(&text, command, true);
    size_t required_part = text.count;
    int optional = length == USAGE_REQUIRED ? 0 : add_flags(&text, command, false);
    if (length == USAGE_SHORT && optional > MOST_SHORT_FLAGS) {
        text.count = required_part;
        text_add(&text, " [FLAG]...");
    }
    return text.items;
}

char *usage_of_flag(const Flag *flag) {
    TextBuffer text = {0};
    add_flag(&text, flag);
    return text.items;
}

char *usage_of_default(const Flag *flag) {
    TextBuffer text = {0};
    if (flag->default_text) {
        text_add(&text, flag->default_text);
    } else if (flag->initial) {
        text_format(&text, "%d", flag->initial);
    }
    return text.items;
}
