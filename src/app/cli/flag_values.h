// The readers of flags' values, which the rows of the table in commands.c name.
#pragma once

#include "app/cli/commands.h"

enum { MAX_PARTS = 1000000 };

#define USAGE_ERROR(error, ...) error_input(error, (SourceLine){0}, __VA_ARGS__)

// These serve any flag, and store its value at the flag's `offset`.
FlagReader flag_read_switch, flag_read_text, flag_read_whole;
// Stores the word's place among the flag's `choices`, in an enum.
FlagReader flag_read_choice;
// Stores seconds. If the flag has the choice "off", that is INFINITY.
FlagReader flag_read_time;

// These serve one flag each.
FlagReader flag_read_setting, flag_read_rebalance, flag_read_part, flag_read_plot;

// Tells the file of --plot from a scenario that follows the flag.
bool flag_names_picture(const char *word);

// Stores the flag's `initial`, if it has one.
void flag_set_default(const Flag *flag, Arguments *arguments);
