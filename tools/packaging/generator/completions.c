// The parts of the completions for bash, zsh and fish that list commands, flags, keys and models.
// A placeholder for whole lines is a comment, so that a template is a script that can be linted.
#include <stdio.h>
#include <string.h>

#include "app/cli/commands.h"
#include "placeholders.h"
#include "scenario/schema/schema.h"
#include "sim/catalogue.h"

// What each shell does to complete a value. A "%s" stands for the choices or the file's ending.
static const struct {
    const char *bash, *zsh, *fish;
} ACTIONS[] = {
    [COMPLETE_CHOICES] = {"_throng_offer '%s'", "(%s)", "-x -a '%s'"},
    [COMPLETE_DIRECTORY] = {"_filedir -d", "_files -/", "-x -a '(__fish_complete_directories)'"},
    [COMPLETE_FILE] = {"_filedir %s", "_files -g \"*.%s(-.)\"", "-r -F"},
    [COMPLETE_MODEL] = {"_throng_models", "_throng_models", "-x -a '(__throng_models)'"},
    [COMPLETE_SETTING] = {"_throng_settings", "_throng_settings", "-x -a '(__throng_settings)'"},
};

static void print_action(const char *action, const Flag *flag) {
    const char *slot = strstr(action, "%s");
    if (!slot) {
        fputs(action, stdout);
        return;
    }
    printf("%.*s%s", (int)(slot - action), action, flag->ending ? flag->ending : "");
    for (int i = 0; flag->choices && flag->choices[i]; i++) {
        printf("%s%s", i > 0 ? " " : "", flag->choices[i]);
    }
    fputs(slot + 2, stdout);
}

// Prints text within single quotes, with a backslash before each of the `special` letters.
static void print_escaped(const char *text, const char *special) {
    for (; *text; text++) {
        if (*text == '\'') {
            fputs("'\\''", stdout);
        } else {
            printf("%s%c", strchr(special, *text) ? "\\" : "", *text);
        }
    }
}

static bool is_long(const Flag *flag) {
    return flag->name[1] == '-';
}

static void model_names(void) {
    for (int number = 0; number < CATALOGUE.model_count; number++) {
        printf("%s%s", number > 0 ? " " : "", CATALOGUE.models[number]->name);
    }
}

static const char *separator(bool *has_begun) {
    const char *text = *has_begun ? " " : "";
    *has_begun = true;
    return text;
}

// A section or a list is left out, so that Tab goes on to the keys within it.
static void print_key(const KeyPath *key, void *has_begun) {
    if (!key->has_keys) {
        printf("%s%s=", separator(has_begun), key->path);
    }
}

static void print_choices(const KeyPath *key, void *has_begun) {
    for (int i = 0; key->choices && key->choices[i]; i++) {
        printf("%s%s=%s", separator(has_begun), key->path, key->choices[i]);
    }
}

static void setting_keys(void) {
    visit_key_paths(&CATALOGUE, print_key, &(bool){false});
}

static void setting_choices(void) {
    visit_key_paths(&CATALOGUE, print_choices, &(bool){false});
}

// bash

static void bash_first_words(void) {
    for (Command command = 0; command < COMMAND_COUNT; command++) {
        printf("%s%s", command > 0 ? " " : "", COMMANDS[command].name);
    }
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        if (!flag->commands) {
            printf(" %s", flag->name);
        }
    }
}

static void bash_commands(void) {
    for (Command command = 0; command < COMMAND_COUNT; command++) {
        printf("    %s) operand=%s flags='--help", COMMANDS[command].name,
               COMMANDS[command].operand.is_directory ? "directory" : "file");
        for (const Flag *flag = FLAGS; flag->name; flag++) {
            if (command_takes(command, flag)) {
                printf(" %s", flag->name);
            }
        }
        puts("' ;;");
    }
}

static void bash_values(void) {
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        if (flag->value) {
            printf("    %s) ", flag->name);
            print_action(ACTIONS[flag->completion].bash, flag);
            puts(flag->is_value ? "; return 1 ;;" : " ;;");
        }
    }
}

// zsh

static void zsh_commands(void) {
    for (Command command = 0; command < COMMAND_COUNT; command++) {
        printf("  '%s:", COMMANDS[command].name);
        print_escaped(COMMANDS[command].summary, "\\");
        puts("'");
    }
}

// Prints a specification for _arguments, on a line that continues the one before.
static void zsh_flag(const Flag *flag) {
    const char *repetition = flag->is_repeatable ? "*" : flag->commands ? "" : "(- *)";
    printf(" \\\n    '%s%s%s[", repetition, flag->name, flag->value && is_long(flag) ? "=" : "");
    print_escaped(flag->summary, "\\[]:");
    putchar(']');
    if (flag->value) {
        printf("%s%s:", flag->is_value ? "::" : ":", flag->value);
        bool offers_nothing = flag->completion == COMPLETE_CHOICES && !flag->choices;
        print_action(offers_nothing ? " " : ACTIONS[flag->completion].zsh, flag);
    }
    putchar('\'');
}

static void zsh_first_words(void) {
    fputs("  _arguments '1:command:{_describe command commands}'", stdout);
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        if (!flag->commands) {
            zsh_flag(flag);
        }
    }
    putchar('\n');
}

static void zsh_flags(void) {
    for (Command command = 0; command < COMMAND_COUNT; command++) {
        const Operand *operand = &COMMANDS[command].operand;
        printf("  %s) _arguments -S \"1:%s:$%s\"", COMMANDS[command].name, operand->noun,
               operand->is_directory ? "directories" : "files");
        for (const Flag *flag = FLAGS; flag->name; flag++) {
            if (command_takes(command, flag) || strcmp(flag->name, "--help") == 0) {
                zsh_flag(flag);
            }
        }
        puts(" ;;");
    }
}

// fish

static void fish_description(const char *summary) {
    fputs(" -d '", stdout);
    print_escaped(summary, "\\");
    puts("'");
}

static void fish_commands(void) {
    for (const CommandInfo *info = COMMANDS; info < COMMANDS + COMMAND_COUNT; info++) {
        printf("complete -c throng -n __throng_needs_command -a %s", info->name);
        fish_description(info->summary);
        printf("complete -c throng -n '__throng_is %s' %s\n", info->name,
               info->operand.is_directory ? "-a '(__fish_complete_directories)'" : "-F");
    }
}

static void fish_condition(const Flag *flag) {
    if (!flag->commands) {
        fputs(strcmp(flag->name, "--help") == 0 ? "" : " -n __throng_needs_command", stdout);
        return;
    }
    fputs(" -n '__throng_is", stdout);
    for (Command command = 0; command < COMMAND_COUNT; command++) {
        if (command_takes(command, flag)) {
            printf(" %s", COMMANDS[command].name);
        }
    }
    putchar('\'');
}

static void fish_flags(void) {
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        fputs("complete -c throng", stdout);
        fish_condition(flag);
        printf(is_long(flag) ? " -l %s" : " -s %s", flag->name + strspn(flag->name, "-"));
        if (flag->value && !flag->is_value) {
            putchar(' ');
            print_action(ACTIONS[flag->completion].fish, flag);
        }
        fish_description(flag->summary);
    }
}

const Placeholder COMPLETION_PLACEHOLDERS[] = {
    {"@MODELS@", model_names},
    {"@KEYS@", setting_keys},
    {"@CHOICES@", setting_choices},
    {"@BASH_FIRST_WORDS@", bash_first_words},
    {"    # @BASH_COMMANDS@", bash_commands},
    {"    # @BASH_VALUES@", bash_values},
    {"  # @ZSH_COMMANDS@", zsh_commands},
    {"  # @ZSH_FIRST_WORDS@", zsh_first_words},
    {"  # @ZSH_FLAGS@", zsh_flags},
    {"# @FISH_COMMANDS@", fish_commands},
    {"# @FISH_FLAGS@", fish_flags},
    {0},
};
