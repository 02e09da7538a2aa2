// getopt_long() is of no use here: it accepts abbreviations, which a new flag could make ambiguous.
#include "app/cli/arguments.h"

#include <assert.h>
#include <string.h>
#include <unistd.h>

#include "app/cli/flag_values.h"
#include "app/cli/usage.h"
#include "core/base/memory.h"
#include "scenario/formats/words.h"

typedef struct {
    int count, at; // of the words, and the place of the one being read
    char *const *words;
    uint64_t given; // a bit for each row of FLAGS
    Arguments *arguments;
    Error *error;
} Parser;

static uint64_t flag_bit(const Flag *flag) {
    assert(flag - FLAGS < 64);
    return UINT64_C(1) << (flag - FLAGS);
}

static const char *flag_meant_by(const char *word) {
    // What other programs call our flags.
    static const char *const others[][2] = {
        {"--o", "-o"},       {"--out", "-o"},
        {"--output", "-o"},  {"--output-dir", "-o"},
        {"-O", "-o"},        {"-f", "--force"},
        {"-s", "--set"},     {"--overwrite", "--force"},
        {"-t", "--threads"}, {"-j", "--threads"},
        {"-v", "--version"}, {"-V", "--version"},
        {"-n", "mpirun -n"}, {"--seed", "--set seed=N"},
    };
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        if (strcmp(word, others[i][0]) == 0) {
            return others[i][1];
        }
    }
    Guess guess = {.typed = word};
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        guess_offer(&guess, flag->name);
    }
    // Every short flag is one letter away from -o, so a guess at one would mean nothing.
    return strlen(word) > 2 ? guess.best : NULL;
}

static bool refuse_unknown(const char *kind, const char *word, const char *meant, Error *error) {
    if (meant) {
        return USAGE_ERROR(error, "unknown %s '%s'; did you mean '%s'?", kind, word, meant);
    }
    return USAGE_ERROR(error, "unknown %s '%s'; see 'throng --help'", kind, word);
}

static bool parse_command(const char *word, Arguments *arguments, Error *error) {
    Guess guess = {.typed = word};
    for (Command command = 0; command < COMMAND_COUNT; command++) {
        if (strcmp(word, COMMANDS[command].name) == 0) {
            arguments->command = command;
            return true;
        }
        guess_offer(&guess, COMMANDS[command].name);
    }
    if (word[0] == '-') {
        return USAGE_ERROR(error, "'%s' is no command; begin with 'throng run' or 'throng check'",
                           word);
    }
    if (strchr(word, '.') && access(word, F_OK) == 0) {
        return USAGE_ERROR(error, "a command is missing; did you mean 'throng run %s -o DIR'?",
                           word);
    }
    return refuse_unknown("command", word, guess.best, error);
}

// The flag in "--name" or "--name=value", or NULL on an error.
static const Flag *find_flag(const char *word, Command command, Error *error) {
    char *name = memory_copy_text(word);
    name[strcspn(name, "=")] = '\0';
    const Flag *flag = FLAGS;
    while (flag->name && strcmp(flag->name, name) != 0) {
        flag++;
    }
    if (!flag->name) {
        refuse_unknown("flag", name, flag_meant_by(name), error);
    } else if (strchr(word, '=') && !flag->value) {
        USAGE_ERROR(error, "%s takes no value", name);
    } else if (!command_takes(command, flag)) {
        assert(flag->commands); // asks_for_information() has taken those that stand alone
        USAGE_ERROR(error, "%s belongs to 'throng %s', not to 'throng %s'", name,
                    COMMANDS[__builtin_ctz(flag->commands)].name, COMMANDS[command].name);
    }
    free(name);
    return error->status == STATUS_OK ? flag : NULL;
}

// The flag's value, from its own word or from the next. NULL where there is none.
static const char *take_value(Parser *parser, const Flag *flag) {
    const char *equals = strchr(parser->words[parser->at], '=');
    if (equals) {
        return equals + 1;
    }
    const char *next = parser->at + 1 < parser->count ? parser->words[parser->at + 1] : NULL;
    if (!flag->value || (flag->is_value && !(next && flag->is_value(next)))) {
        return NULL;
    }
    if (!next || strncmp(next, "--", 2) == 0) { // in "-o --force", the directory was forgotten
        return "";
    }
    parser->at++;
    return next;
}

static bool parse_flag(Parser *parser) {
    const Flag *flag =
        find_flag(parser->words[parser->at], parser->arguments->command, parser->error);
    if (!flag) {
        return false;
    }
    parser->given |= flag_bit(flag);
    const char *value = take_value(parser, flag);
    if (value && !*value) {
        return USAGE_ERROR(parser->error, "%s needs a value: %s %s", flag->name, flag->name,
                           flag->value);
    }
    return flag->read(flag, value, parser->arguments, parser->error);
}

// A flag that the command requires and that has not come yet, or NULL.
static const Flag *missing_flag(const Parser *parser) {
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        if (flag->required_as && command_takes(parser->arguments->command, flag) &&
            !(parser->given & flag_bit(flag))) {
            return flag;
        }
    }
    return NULL;
}

static bool parse_operand(const Parser *parser, const char *word) {
    Arguments *arguments = parser->arguments;
    if (!arguments->subject) {
        arguments->subject = word;
        return true;
    }
    const Flag *missing = missing_flag(parser);
    const char *meant = strchr(word, '=') ? "--set" : missing ? missing->name : NULL;
    if (meant) {
        return USAGE_ERROR(parser->error, "unexpected '%s'; did you mean '%s %s'?", word, meant,
                           word);
    }
    return USAGE_ERROR(parser->error, "unexpected '%s'; give one %s at a time", word,
                       COMMANDS[arguments->command].operand.noun);
}

// These hold wherever they stand, so that one can add --help to a line that fails.
static bool asks_for_information(int argc, char *const *argv, Command *command) {
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        bool help = strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0 ||
                    (i == 1 && strcmp(argv[i], "help") == 0);
        if (help || strcmp(argv[i], "--version") == 0) {
            *command = help ? COMMAND_HELP : COMMAND_VERSION;
            return true;
        }
    }
    return false;
}

static bool parse_words(Parser *parser) {
    bool flags_ended = false, parsed = true;
    for (; parser->at < parser->count && parsed; parser->at++) {
        const char *word = parser->words[parser->at];
        if (flags_ended || word[0] != '-') {
            parsed = parse_operand(parser, word);
        } else if (strcmp(word, "--") == 0) {
            flags_ended = true;
        } else {
            parsed = parse_flag(parser);
        }
    }
    return parsed;
}

static bool check_complete(const Parser *parser) {
    const Arguments *arguments = parser->arguments;
    const Operand *operand = &COMMANDS[arguments->command].operand;
    if (!operand->is_optional && (!arguments->subject || !*arguments->subject)) {
        char *usage = usage_of_command(arguments->command, USAGE_REQUIRED);
        USAGE_ERROR(parser->error, "the %s is missing: %s", operand->noun, usage);
        free(usage);
        return false;
    }
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        if (flag->with_operand && arguments->subject && parser->given & flag_bit(flag)) {
            return USAGE_ERROR(parser->error, "%s", flag->with_operand);
        }
    }
    const Flag *missing = missing_flag(parser);
    return !missing || USAGE_ERROR(parser->error, "%s is missing; add '%s %s'",
                                   missing->required_as, missing->name, missing->value);
}

bool arguments_parse(int argc, char *const *argv, Arguments *arguments, Error *error) {
    *arguments = (Arguments){.settings = NEW(const char *, argc), .part = 1, .parts = 1};
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        flag_set_default(flag, arguments);
    }
    if (asks_for_information(argc, argv, &arguments->command)) {
        return true;
    }
    if (argc < 2) {
        return USAGE_ERROR(error, "a command is missing; try 'throng run SCENARIO -o DIR', or "
                                  "see 'throng --help'");
    }
    Parser parser = {.count = argc, .at = 2, .words = argv, .arguments = arguments, .error = error};
    return parse_command(argv[1], arguments, error) && parse_words(&parser) &&
           check_complete(&parser);
}

void arguments_free(Arguments *arguments) {
    free((void *)arguments->settings);
}
