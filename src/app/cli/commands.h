// The tables of commands, flags, environment variables and exit statuses. The parser, --help, the
// man page, the shells' completions and docs/commands.md all derive from them.
// A new flag is a member of Arguments and a row of FLAGS.
//
// A `summary` is a short phrase in lower case, for --help and the completions. `details` are whole
// sentences that the man page and docs/commands.md add to it, with `code` in backticks, or NULL.
#pragma once

#include "app/cli/arguments.h"

// What a shell offers when the user presses Tab.
typedef enum {
    COMPLETE_CHOICES, // the flag's `choices`, if it has any
    COMPLETE_DIRECTORY,
    COMPLETE_FILE,
    COMPLETE_MODEL,
    COMPLETE_SETTING
} Completion;

// What a command works on.
typedef struct {
    const char *name; // in the usage
    const char *noun; // in a message
    bool is_directory, is_optional;
} Operand;

typedef struct {
    const char *name;
    Operand operand;
    bool is_parallel; // it can use several ranks
    const char *summary, *details;
} CommandInfo;

typedef struct Flag Flag;

// Checks a flag's value and stores it. `text` is NULL where the flag came without a value.
typedef bool FlagReader(const Flag *flag, const char *text, Arguments *arguments, Error *error);

struct Flag {
    const char *name;
    const char *value; // its name in the usage, or NULL if the flag takes none
    unsigned commands; // a bit for each Command that takes it; 0 for one that stands alone
    const char *summary, *details;
    const char *default_text; // the default in words, or NULL

    FlagReader *read;
    size_t offset;              // of the member of Arguments that gets the value
    int least, most, initial;   // of a whole number; an `initial` of 0 is not shown as a default
    const char *const *choices; // the words that it takes, ending in NULL; or NULL
    // If this is set, the value may be left out, and the next word is taken only if it passes.
    bool (*is_value)(const char *word);
    const char *required_as;  // the value's name in a message, if the flag must be given
    const char *with_operand; // the error, if the flag cannot go with the command's operand
    bool is_repeatable;

    Completion completion;
    const char *ending; // of the files to complete
};

// An environment variable or an exit status.
typedef struct {
    const char *name, *summary, *details;
} Term;

extern const CommandInfo COMMANDS[COMMAND_COUNT];
// Each of these ends in a row without a name.
extern const Flag FLAGS[];
extern const Term VARIABLES[], EXIT_STATUSES[];

static inline bool command_takes(Command command, const Flag *flag) {
    return flag->commands >> command & 1;
}
