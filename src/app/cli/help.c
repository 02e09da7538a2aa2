#include "app/cli/help.h"

#include <stdlib.h>

#include "app/cli/console.h"
#include "app/cli/usage.h"
#include "sim/catalogue.h"

static void print_commands(void) {
    console_raw("\nUsage:\n");
    for (Command command = 0; command < COMMAND_COUNT; command++) {
        char *usage = usage_of_command(command, USAGE_SHORT);
        console_line("  %-13s %s", COMMANDS[command].is_parallel ? "[mpirun -n N]" : "", usage);
        free(usage);
    }
    console_raw("\nCommands:\n");
    for (Command command = 0; command < COMMAND_COUNT; command++) {
        console_line("  %-7s  %s", COMMANDS[command].name, COMMANDS[command].summary);
    }
}

static void print_flags(void) {
    console_raw("\nFlags:\n");
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        char *usage = usage_of_flag(flag);
        char *fallback = usage_of_default(flag);
        if (fallback) {
            console_line("  %-23s  %s (default: %s)", usage, flag->summary, fallback);
        } else {
            console_line("  %-23s  %s", usage, flag->summary);
        }
        free(fallback);
        free(usage);
    }
}

static void print_terms(const char *heading, const Term *terms, int width) {
    console_raw(heading);
    for (const Term *term = terms; term->name; term++) {
        console_line("  %-*s  %s", width, term->name, term->summary);
    }
}

void help_print(void) {
    console_raw("Throng simulates how a crowd leaves a site.\n");
    print_commands();
    print_flags();
    print_terms("\nEnvironment:\n", VARIABLES, 23);
    print_terms("\nExit status:\n", EXIT_STATUSES, 1);
    // Scripts read the models from this line, and expect it to be the last.
    console_raw("\nModels:");
    for (int number = 0; number < CATALOGUE.model_count; number++) {
        console_raw(" ");
        console_raw(CATALOGUE.models[number]->name);
    }
    console_raw("\n");
}
