// The man page and docs/commands.md, which say the same in two formats.
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "app/cli/flag_values.h"
#include "app/cli/usage.h"
#include "core/base/text_buffer.h"
#include "placeholders.h"

// Prints one entry of a list. `text` has code in backticks.
typedef void EntryPrinter(const char *label, const char *text);

static TextBuffer sentences(const char *summary, const char *details) {
    TextBuffer text = {0};
    text_format(&text, "%c%s.", toupper((unsigned char)summary[0]), summary + 1);
    if (details) {
        text_format(&text, " %s", details);
    }
    return text;
}

static void print_entry(EntryPrinter *print, const char *label, TextBuffer text) {
    print(label, text.items);
    free(text.items);
}

static void list_commands(EntryPrinter *print) {
    for (const CommandInfo *info = COMMANDS; info < COMMANDS + COMMAND_COUNT; info++) {
        print_entry(print, info->name, sentences(info->summary, info->details));
    }
}

static void list_flags(EntryPrinter *print) {
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        TextBuffer text = sentences(flag->summary, flag->details);
        if (flag->read == flag_read_whole) {
            text_format(&text, " %s is from %d to %d.", flag->value, flag->least, flag->most);
        }
        char *fallback = usage_of_default(flag);
        if (fallback) {
            text_format(&text, " The default is %s.", fallback);
        }
        char *label = usage_of_flag(flag);
        print_entry(print, label, text);
        free(label);
        free(fallback);
    }
}

static void list_terms(EntryPrinter *print, const Term *terms) {
    for (const Term *term = terms; term->name; term++) {
        print_entry(print, term->name, sentences(term->summary, term->details));
    }
}

// The man page

// A dash that is not escaped may be set as a hyphen, which a shell would not take.
static void print_roff_letter(char letter) {
    fputs(letter == '-' ? "\\-" : letter == '\\' ? "\\e" : (char[]){letter, '\0'}, stdout);
}

// Sets a name such as DIR in italics and what is typed in bold, and keeps "[--flag N]" on one line.
static void print_roff_usage(const char *usage) {
    int depth = 0;
    for (const char *at = usage; *at;) {
        size_t length = *at == '.' ? 0 : strcspn(at, " []|=/");
        if (length == 0) {
            depth += (*at == '[') - (*at == ']');
            printf("%s%c", *at == ' ' && depth > 0 ? "\\" : "", *at);
            at++;
            continue;
        }
        bool is_variable = isupper((unsigned char)*at) && at > usage;
        fputs(is_variable ? "\\fI" : "\\fB", stdout);
        for (; length > 0; length--) {
            print_roff_letter(*at++);
        }
        fputs("\\fR", stdout);
    }
    putchar('\n');
}

static void print_roff_entry(const char *label, const char *text) {
    puts(".TP");
    print_roff_usage(label);
    for (bool in_code = false; *text; text++) {
        if (*text == '`') {
            in_code = !in_code;
            fputs(in_code ? "\\fB" : "\\fR", stdout);
        } else {
            print_roff_letter(*text);
        }
    }
    putchar('\n');
}

static void man_synopsis(void) {
    for (Command command = 0; command < COMMAND_COUNT; command++) {
        char *usage = usage_of_command(command, USAGE_FULL);
        puts(".SY throng");
        print_roff_usage(strchr(usage, ' ') + 1);
        free(usage);
    }
}

static void man_commands(void) {
    list_commands(print_roff_entry);
}

static void man_flags(void) {
    list_flags(print_roff_entry);
}

static void man_variables(void) {
    list_terms(print_roff_entry, VARIABLES);
}

static void man_statuses(void) {
    list_terms(print_roff_entry, EXIT_STATUSES);
}

static void version(void) {
    fputs(THRONG_VERSION, stdout);
}

// docs/commands.md

static void print_cell(const char *text) {
    for (; *text; text++) {
        printf("%s%c", *text == '|' ? "\\" : "", *text);
    }
}

static void print_row(const char *label, const char *text) {
    fputs("| `", stdout);
    print_cell(label);
    fputs("` | ", stdout);
    print_cell(text);
    puts(" |");
}

static void page_synopsis(void) {
    enum { WIDTH = 100 };
    for (Command command = 0; command < COMMAND_COUNT; command++) {
        char *usage = usage_of_command(command, USAGE_FULL);
        int column = printf("%-14s", COMMANDS[command].is_parallel ? "[mpirun -n N]" : "");
        for (const char *at = usage, *end = NULL; *at; at = end) {
            end = strstr(at + 1, " [-");
            end = end ? end : at + strlen(at);
            if (column + (end - at) > WIDTH) {
                column = printf("\n%17s", "") - 1;
            }
            column += printf("%.*s", (int)(end - at), at);
        }
        putchar('\n');
        free(usage);
    }
}

static void page_commands(void) {
    list_commands(print_row);
}

static void page_flags(void) {
    list_flags(print_row);
}

static void page_variables(void) {
    list_terms(print_row, VARIABLES);
}

static void page_statuses(void) {
    list_terms(print_row, EXIT_STATUSES);
}

const Placeholder MANUAL_PLACEHOLDERS[] = {
    {"@VERSION@", version},
    {"@MAN_SYNOPSIS@", man_synopsis},
    {"@MAN_COMMANDS@", man_commands},
    {"@MAN_FLAGS@", man_flags},
    {"@MAN_VARIABLES@", man_variables},
    {"@MAN_STATUSES@", man_statuses},
    {"@PAGE_SYNOPSIS@", page_synopsis},
    {"@PAGE_COMMANDS@", page_commands},
    {"@PAGE_FLAGS@", page_flags},
    {"@PAGE_VARIABLES@", page_variables},
    {"@PAGE_STATUSES@", page_statuses},
    {0},
};
