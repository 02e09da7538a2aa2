#include "app/cli/arguments.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "app/bench/halls.h"
#include "app/cli/duration.h"
#include "app/study/design.h"
#include "core/base/memory.h"
#include "scenario/formats/words.h"

enum { MAX_THREADS = 1024, MAX_PARTS = 1000000, MAX_STEPS = 100000000 };
enum { BENCH_PEOPLE = 100000, BENCH_STEPS = 100, BENCH_WARM_UP = 10 }; // the defaults

typedef enum {
    FLAG_DIRECTORY,
    FLAG_SET,
    FLAG_THREADS,
    FLAG_BACKEND,
    FLAG_FORCE,
    FLAG_PORT,
    FLAG_PLOT,
    FLAG_SEEDS,
    FLAG_PART,
    FLAG_RANKS_PER_RUN,
    FLAG_CHECKPOINT_EVERY,
    FLAG_WALL_TIME,
    FLAG_STOP_AT,
    FLAG_REBALANCE,
    FLAG_PEOPLE,
    FLAG_MODEL,
    FLAG_STEPS,
    FLAG_WARM_UP,
    FLAG_CSV,
    FLAG_COUNT
} Flag;

static const char *const flag_names[] = {"-o",
                                         "--set",
                                         "--threads",
                                         "--backend",
                                         "--force",
                                         "--port",
                                         "--plot",
                                         "--seeds",
                                         "--part",
                                         "--ranks-per-run",
                                         "--checkpoint-every",
                                         "--wall-time",
                                         "--stop-at",
                                         "--rebalance",
                                         "--people",
                                         "--model",
                                         "--steps",
                                         "--warm-up",
                                         "--csv",
                                         "--help",
                                         "--version",
                                         NULL};
static const char *const command_names[] = {"run",   "check",  "sketch", "report",
                                            "study", "resume", "bench",  NULL};

enum {
    RUN = 1 << COMMAND_RUN,
    CHECK = 1 << COMMAND_CHECK,
    SKETCH = 1 << COMMAND_SKETCH,
    STUDY = 1 << COMMAND_STUDY,
    RESUME = 1 << COMMAND_RESUME,
    BENCH = 1 << COMMAND_BENCH
};

static const struct {
    const char *value;
    int commands; // that take it
} flags[FLAG_COUNT] = {
    [FLAG_DIRECTORY] = {"DIR", RUN | STUDY},
    [FLAG_SET] = {"KEY=VALUE", RUN | CHECK | SKETCH | STUDY | BENCH},
    [FLAG_THREADS] = {"N", RUN | SKETCH | STUDY | RESUME | BENCH},
    [FLAG_BACKEND] = {"auto|cpu|cuda", RUN | STUDY | RESUME | BENCH},
    [FLAG_FORCE] = {NULL, RUN | STUDY},
    [FLAG_PORT] = {"N", SKETCH},
    [FLAG_PLOT] = {"FILE.svg", CHECK},
    [FLAG_SEEDS] = {"N", STUDY},
    [FLAG_PART] = {"K/N", STUDY},
    [FLAG_RANKS_PER_RUN] = {"N", STUDY},
    [FLAG_PEOPLE] = {"N", BENCH},
    [FLAG_MODEL] = {"NAME", BENCH},
    [FLAG_STEPS] = {"N", BENCH},
    [FLAG_WARM_UP] = {"N", BENCH},
    [FLAG_CSV] = {"FILE", BENCH},
    [FLAG_CHECKPOINT_EVERY] = {"TIME", RUN | STUDY | RESUME},
    [FLAG_WALL_TIME] = {"TIME", RUN | STUDY | RESUME},
    [FLAG_STOP_AT] = {"TIME", RUN | RESUME},
    [FLAG_REBALANCE] = {"auto|off|STEPS", RUN | STUDY | RESUME | BENCH},
};

// What a command works on, in a sentence and in its usage.
static const struct {
    const char *noun, *usage;
} subjects[] = {
    [COMMAND_RUN] = {"scenario", "SCENARIO -o DIR"}, [COMMAND_CHECK] = {"scenario", "SCENARIO"},
    [COMMAND_SKETCH] = {"scenario", "SCENARIO"},     [COMMAND_REPORT] = {"directory", "DIR"},
    [COMMAND_STUDY] = {"study", "STUDY -o DIR"},     [COMMAND_BENCH] = {"scenario", "[SCENARIO]"},
    [COMMAND_RESUME] = {"directory", "DIR"},
};

static const char *const backend_names[] = {
    [BACKEND_AUTO] = "auto", [BACKEND_CPU] = "cpu", [BACKEND_CUDA] = "cuda", NULL};

#define USAGE_ERROR(error, ...) error_input(error, (SourceLine){0}, __VA_ARGS__)

// What other programs call our flags.
static const char *flag_meant_by(const char *word) {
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
    // Every short flag is one letter away from -o.
    return strlen(word) > 2 ? guess_among(word, flag_names) : NULL;
}

static bool refuse_unknown(const char *kind, const char *word, const char *meant, Error *error) {
    if (meant) {
        return USAGE_ERROR(error, "unknown %s '%s'; did you mean '%s'?", kind, word, meant);
    }
    return USAGE_ERROR(error, "unknown %s '%s'; see 'throng --help'", kind, word);
}

static bool parse_command(const char *word, Arguments *arguments, Error *error) {
    int index = word_index(word, command_names);
    if (index >= 0) {
        arguments->command = (Command)(COMMAND_RUN + index);
        return true;
    }
    if (word[0] == '-') {
        return USAGE_ERROR(error, "'%s' is no command; begin with 'throng run' or 'throng check'",
                           word);
    }
    if (strchr(word, '.') && access(word, F_OK) == 0) {
        return USAGE_ERROR(error, "a command is missing; did you mean 'throng run %s -o DIR'?",
                           word);
    }
    return refuse_unknown("command", word, guess_among(word, command_names), error);
}

static bool parse_whole(Flag flag, const char *value, int most, int *whole, Error *error) {
    int least = flag == FLAG_WARM_UP ? 0 : 1;
    char *end = NULL;
    long number = strtol(value, &end, 10);
    if (*end || number < least || number > most) {
        return USAGE_ERROR(error, "%s takes a whole number from %d to %d, not '%s'",
                           flag_names[flag], least, most, value);
    }
    *whole = (int)number;
    return true;
}

static bool parse_backend(const char *value, BackendChoice *backend, Error *error) {
    int index = word_index(value, backend_names);
    if (index < 0) {
        return USAGE_ERROR(error, "--backend takes auto, cpu or cuda, not '%s'", value);
    }
    *backend = (BackendChoice)index;
    return true;
}

static bool parse_part(const char *value, Arguments *arguments, Error *error) {
    char *end = NULL;
    long part = strtol(value, &end, 10);
    long parts = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    if (*end || part < 1 || part > parts || parts > MAX_PARTS) {
        return USAGE_ERROR(error, "--part takes K/N with K from 1 to N, such as 3/10, not '%s'",
                           value);
    }
    arguments->part = (int)part;
    arguments->parts = (int)parts;
    return true;
}

static bool parse_time(Flag flag, const char *value, double *seconds, Error *error) {
    bool may_be_off = flag == FLAG_CHECKPOINT_EVERY;
    *seconds = may_be_off && strcmp(value, "off") == 0 ? INFINITY : parse_duration(value);
    return *seconds > 0 ||
           USAGE_ERROR(
               error,
               "%s takes a time above zero, such as 90 (seconds), 30m, 2h or 1:30:00%s, not '%s'",
               flag_names[flag], may_be_off ? ", or 'off'" : "", value);
}

static bool parse_rebalance(const char *value, int *rebalance, Error *error) {
    if (strcmp(value, "auto") == 0 || strcmp(value, "off") == 0) {
        *rebalance = value[0] == 'a' ? REBALANCE_AUTO : REBALANCE_OFF;
        return true;
    }
    return parse_whole(FLAG_REBALANCE, value, INT32_MAX, rebalance, &(Error){0}) ||
           USAGE_ERROR(error, "--rebalance takes auto, off or a number of steps, not '%s'", value);
}

static bool apply_value(Flag flag, const char *value, Arguments *arguments, Error *error) {
    switch (flag) {
    case FLAG_SET:
        arguments->settings[arguments->setting_count++] = value;
        return (value[0] != '=' && strchr(value, '=')) ||
               USAGE_ERROR(error, "--set takes KEY=VALUE, such as seed=3, not '%s'", value);
    case FLAG_THREADS:
        return parse_whole(flag, value, MAX_THREADS, &arguments->run.threads, error);
    case FLAG_PORT:
        return parse_whole(flag, value, UINT16_MAX, &arguments->port, error);
    case FLAG_SEEDS:
        return parse_whole(flag, value, MOST_SEEDS, &arguments->seeds, error);
    case FLAG_RANKS_PER_RUN:
        return parse_whole(flag, value, MAX_PARTS, &arguments->ranks_per_run, error);
    case FLAG_CHECKPOINT_EVERY:
        return parse_time(flag, value, &arguments->run.checkpoint_interval, error);
    case FLAG_WALL_TIME:
        return parse_time(flag, value, &arguments->run.wall_time, error);
    case FLAG_STOP_AT:
        return parse_time(flag, value, &arguments->run.stop_at, error);
    case FLAG_REBALANCE:
        return parse_rebalance(value, &arguments->run.rebalance, error);
    case FLAG_PEOPLE:
        return parse_whole(flag, value, HALLS_MOST_PEOPLE, &arguments->people, error);
    case FLAG_STEPS:
        return parse_whole(flag, value, MAX_STEPS, &arguments->steps, error);
    case FLAG_WARM_UP:
        return parse_whole(flag, value, MAX_STEPS, &arguments->warm_up, error);
    case FLAG_MODEL:
        arguments->model = value;
        return true;
    case FLAG_CSV:
        arguments->csv = value;
        return true;
    case FLAG_PART:
        return parse_part(value, arguments, error);
    case FLAG_PLOT:
        arguments->plot = value;
        return ends_with(value, ".svg") ||
               USAGE_ERROR(error,
                           "--plot draws an SVG file, so name one that ends in .svg, not '%s'",
                           value);
    case FLAG_BACKEND:
        return parse_backend(value, &arguments->run.backend, error);
    default:
        arguments->run.directory = value;
        return true;
    }
}

// The flag in "--name" or "--name=value", or -1 on an error.
static int find_flag(const char *word, Command command, Error *error) {
    char *name = memory_copy_text(word);
    name[strcspn(name, "=")] = '\0';
    int flag = word_index(name, flag_names);
    if (flag < 0) {
        refuse_unknown("flag", name, flag_meant_by(name), error);
    } else if (strchr(word, '=') && (flag >= FLAG_COUNT || !flags[flag].value)) {
        USAGE_ERROR(error, "%s takes no value", name);
    } else if (flag < FLAG_COUNT && !(flags[flag].commands >> command & 1)) {
        USAGE_ERROR(error, "%s belongs to 'throng %s', not to 'throng %s'", name,
                    command_names[__builtin_ctz(flags[flag].commands) - COMMAND_RUN],
                    command_names[command - COMMAND_RUN]);
    }
    free(name);
    return error->status == STATUS_OK && flag < FLAG_COUNT ? flag : -1;
}

// The word after --plot may as well be the scenario.
static bool names_picture(const char *word) {
    return ends_with(word, ".svg") || ends_with(word, ".png") || ends_with(word, ".pdf") ||
           ends_with(word, ".jpg");
}

// Moves `*at` on to the flag's value, where that is a word of its own.
static bool parse_flag(int argc, char *const *argv, int *at, Arguments *arguments, Error *error) {
    int flag = find_flag(argv[*at], arguments->command, error);
    if (flag < 0) {
        return false;
    }
    if (flag == FLAG_FORCE) {
        arguments->run.force = true;
        return true;
    }
    const char *equals = strchr(argv[*at], '=');
    arguments->plots |= flag == FLAG_PLOT;
    if (flag == FLAG_PLOT && !equals && !(*at + 1 < argc && names_picture(argv[*at + 1]))) {
        return true;
    }
    const char *value = "";
    if (equals) {
        value = equals + 1;
    } else if (*at + 1 < argc && strncmp(argv[*at + 1], "--", 2) != 0) {
        value = argv[++*at]; // but "-o --force" has forgotten its directory
    }
    if (!*value) {
        return USAGE_ERROR(error, "%s needs a value: %s %s", flag_names[flag], flag_names[flag],
                           flags[flag].value);
    }
    return apply_value((Flag)flag, value, arguments, error);
}

static bool writes_results(const Arguments *arguments) {
    return flags[FLAG_DIRECTORY].commands >> arguments->command & 1;
}

static bool parse_subject(const char *word, Arguments *arguments, Error *error) {
    if (!arguments->subject) {
        arguments->subject = word;
        return true;
    }
    if (strchr(word, '=')) {
        return USAGE_ERROR(error, "unexpected '%s'; did you mean '--set %s'?", word, word);
    }
    if (writes_results(arguments) && !arguments->run.directory) {
        return USAGE_ERROR(error, "unexpected '%s'; did you mean '-o %s'?", word, word);
    }
    return USAGE_ERROR(error, "unexpected '%s'; give one %s at a time", word,
                       subjects[arguments->command].noun);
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

static bool parse_words(int argc, char *const *argv, Arguments *arguments, Error *error) {
    bool flags_ended = false, parsed = true;
    for (int i = 2; i < argc && parsed; i++) {
        if (flags_ended || argv[i][0] != '-') {
            parsed = parse_subject(argv[i], arguments, error);
        } else if (strcmp(argv[i], "--") == 0) {
            flags_ended = true;
        } else {
            parsed = parse_flag(argc, argv, &i, arguments, error);
        }
    }
    return parsed;
}

static bool settle_bench(Arguments *arguments, Error *error) {
    if (arguments->subject && arguments->people > 0) {
        return USAGE_ERROR(error, "--people sizes the built-in site; leave it out, or the "
                                  "scenario, whose people --set groups.NAME.count=N changes");
    }
    arguments->people = arguments->people > 0 ? arguments->people : BENCH_PEOPLE;
    return true;
}

bool arguments_parse(int argc, char *const *argv, Arguments *arguments, Error *error) {
    *arguments = (Arguments){.settings = NEW(const char *, argc),
                             .run.backend = BACKEND_AUTO,
                             .steps = BENCH_STEPS,
                             .warm_up = BENCH_WARM_UP,
                             .part = 1,
                             .parts = 1,
                             .ranks_per_run = 1};
    if (asks_for_information(argc, argv, &arguments->command)) {
        return true;
    }
    if (argc < 2) {
        return USAGE_ERROR(error, "a command is missing; try 'throng run SCENARIO -o DIR', or "
                                  "see 'throng --help'");
    }
    if (!parse_command(argv[1], arguments, error) || !parse_words(argc, argv, arguments, error)) {
        return false;
    }
    if (arguments->command == COMMAND_BENCH) {
        return settle_bench(arguments, error);
    }
    if (!arguments->subject || !*arguments->subject) {
        return USAGE_ERROR(error, "the %s is missing: throng %s %s",
                           subjects[arguments->command].noun, argv[1],
                           subjects[arguments->command].usage);
    }
    return !writes_results(arguments) || arguments->run.directory ||
           USAGE_ERROR(error, "the directory for the results is missing; add '-o DIR'");
}

void arguments_free(Arguments *arguments) {
    free((void *)arguments->settings);
}
