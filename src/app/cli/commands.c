#include "app/cli/commands.h"

#include "app/bench/halls.h"
#include "app/cli/flag_values.h"
#include "app/study/design.h"

const CommandInfo COMMANDS[COMMAND_COUNT] = {
    [COMMAND_RUN] = {.name = "run",
                     .operand = {.name = "SCENARIO", .noun = "scenario"},
                     .is_parallel = true,
                     .summary = "simulate a scenario, and write the results to DIR"},
    [COMMAND_CHECK] = {.name = "check",
                       .operand = {.name = "SCENARIO", .noun = "scenario"},
                       .summary = "validate a scenario, count its people and estimate its memory",
                       .details = "It does a run's start-up and stops, so it refuses what a run "
                                  "would refuse. It writes no file but the plot."},
    [COMMAND_SKETCH] = {.name = "sketch",
                        .operand = {.name = "SCENARIO", .noun = "scenario"},
                        .summary = "serve a page on which to draw guidance for the running crowd",
                        .details = "Ctrl-C ends it, with status 0."},
    [COMMAND_REPORT] = {.name = "report",
                        .operand = {.name = "DIR", .noun = "directory", .is_directory = true},
                        .summary = "write the report.html of the run or study in DIR again"},
    [COMMAND_STUDY] = {.name = "study",
                       .operand = {.name = "STUDY", .noun = "study"},
                       .is_parallel = true,
                       .summary = "run a scenario's variants with many seeds, and compare them",
                       .details = "STUDY is the YAML file that lists them. A second call goes on "
                                  "where the first stopped."},
    [COMMAND_RESUME] = {.name = "resume",
                        .operand = {.name = "DIR", .noun = "directory", .is_directory = true},
                        .is_parallel = true,
                        .summary =
                            "continue the run in DIR from its checkpoint, on any ranks and backend",
                        .details = "The result is that of an unbroken run."},
    [COMMAND_BENCH] =
        {.name = "bench",
         .operand = {.name = "SCENARIO", .noun = "scenario", .is_optional = true},
         .is_parallel = true,
         .summary = "time some steps of a scenario or a built-in site, and count messages",
         .details = "It writes no results, and gives no times where threads outnumber CPUs."},
};

enum {
    RUN = 1 << COMMAND_RUN,
    RESUME = 1 << COMMAND_RESUME,
    CHECK = 1 << COMMAND_CHECK,
    STUDY = 1 << COMMAND_STUDY,
    SKETCH = 1 << COMMAND_SKETCH,
    BENCH = 1 << COMMAND_BENCH
};

enum { MAX_THREADS = 1024, MAX_STEPS = 100000000 };

// Each of these names a flag's reader and the member of Arguments that gets its value. A member of
// the wrong type does not compile.
#define INTO(type, member) \
    .offset = _Generic(((Arguments *)0)->member, __typeof__(type) : offsetof(Arguments, member))
#define SWITCH(member) .read = flag_read_switch, INTO(bool, member)
#define TEXT(member) .read = flag_read_text, INTO(const char *, member)
#define TIME(member) .read = flag_read_time, INTO(double, member)
#define WHOLE(member, from, to) \
    .read = flag_read_whole, INTO(int, member), .least = (from), .most = (to)
#define CHOICE(type, member) .read = flag_read_choice, INTO(type, member)
#define CHOICES(...) .choices = ((const char *const[]){__VA_ARGS__, NULL})

const Flag FLAGS[] = {
    {.name = "-o",
     .value = "DIR",
     .commands = RUN | STUDY,
     .summary = "write the results to DIR",
     .details = "It is created if need be, with its parents, and every rank must see it.",
     TEXT(run.directory),
     .required_as = "the directory for the results",
     .completion = COMPLETE_DIRECTORY},
    {.name = "--set",
     .value = "KEY=VALUE",
     .commands = RUN | CHECK | STUDY | SKETCH | BENCH,
     .summary = "change the scenario, as in seed=3 or groups.fans.count=500",
     .details =
         "KEY is a dotted path, in which list items go by their name, and VALUE is YAML. The flag "
         "may be repeated. The changes apply in order, before the scenario is validated.",
     .read = flag_read_setting,
     .is_repeatable = true,
     .completion = COMPLETE_SETTING},
    {.name = "--threads",
     .value = "N",
     .commands = RUN | RESUME | STUDY | SKETCH | BENCH,
     .summary = "use N threads on each rank",
     .default_text = "the rank's share of the cores",
     WHOLE(run.threads, 1, MAX_THREADS)},
    {.name = "--backend",
     .value = "auto|cpu|cuda",
     .commands = RUN | RESUME | STUDY | BENCH,
     .summary = "choose where to compute",
     .details = "With `auto`, Throng takes a GPU if the build has CUDA and every rank has a GPU "
                "that works and at least 5,000 people. Otherwise it takes the CPU.",
     .default_text = "auto",
     CHOICE(BackendChoice, run.backend),
     CHOICES([BACKEND_AUTO] = "auto", [BACKEND_CPU] = "cpu", [BACKEND_CUDA] = "cuda")},
    {.name = "--force",
     .commands = RUN | STUDY,
     .summary = "replace earlier results in DIR, and nothing else",
     .details = "In a study, only the runs whose scenario has changed are replaced.",
     SWITCH(run.force)},
    {.name = "--checkpoint-every",
     .value = "TIME",
     .commands = RUN | RESUME | STUDY,
     .summary = "write a checkpoint that often, such as 90, 30m or off",
     .details = "The time is that of the wall clock.",
     .default_text = "10m",
     TIME(run.checkpoint_interval),
     CHOICES("off")},
    {.name = "--wall-time",
     .value = "TIME",
     .commands = RUN | RESUME | STUDY,
     .summary = "stop at a checkpoint before the program has run that long",
     .details = "SIGUSR1 does so at once.",
     TIME(run.wall_time)},
    {.name = "--stop-at",
     .value = "TIME",
     .commands = RUN | RESUME,
     .summary = "stop at a checkpoint at that simulated time",
     TIME(run.stop_at)},
    {.name = "--rebalance",
     .value = "auto|off|STEPS",
     .commands = RUN | RESUME | STUDY | BENCH,
     .summary = "choose when to repartition the tiles among the ranks",
     .details = "With `auto`, Throng does so whenever it expects to save time; with `off`, never; "
                "and with a number, every so many steps.",
     .default_text = "auto",
     .read = flag_read_rebalance,
     CHOICES("auto", "off")},
    {.name = "--port",
     .value = "N",
     .commands = SKETCH,
     .summary = "serve the page on that port of 127.0.0.1",
     .default_text = "a free one",
     WHOLE(port, 1, UINT16_MAX)},
    {.name = "--plot",
     .value = "FILE.svg",
     .commands = CHECK,
     .summary = "draw the scenario",
     .details = "The picture shows it as Throng understood it.",
     .default_text = "./NAME-plan.svg for NAME.yaml",
     .read = flag_read_plot,
     .is_value = flag_names_picture,
     .completion = COMPLETE_FILE,
     .ending = "svg"},
    {.name = "--seeds",
     .value = "N",
     .commands = STUDY,
     .summary = "run a study with the seeds 1 to N",
     .default_text = "what its file says",
     WHOLE(seeds, 1, MOST_SEEDS)},
    {.name = "--part",
     .value = "K/N",
     .commands = STUDY,
     .summary = "do the K-th of N shares of a study, as in a job array",
     .read = flag_read_part},
    {.name = "--ranks-per-run",
     .value = "N",
     .commands = STUDY,
     .summary = "share each run of a study among N ranks",
     WHOLE(ranks_per_run, 1, MAX_PARTS),
     .initial = 1},
    {.name = "--people",
     .value = "N",
     .commands = BENCH,
     .summary = "put N people in the built-in site of bench",
     WHOLE(people, 1, HALLS_MOST_PEOPLE),
     .initial = 100000,
     .with_operand = "--people sizes the built-in site; leave it out, or the scenario, whose "
                     "people --set groups.NAME.count=N changes"},
    {.name = "--model",
     .value = "NAME",
     .commands = BENCH,
     .summary = "bench that model",
     .details = "This is short for `--set model.name=NAME`, and `--help` lists the names.",
     .default_text = "the scenario's",
     TEXT(model),
     .completion = COMPLETE_MODEL},
    {.name = "--steps",
     .value = "N",
     .commands = BENCH,
     .summary = "measure N steps",
     WHOLE(steps, 1, MAX_STEPS),
     .initial = 100},
    {.name = "--warm-up",
     .value = "N",
     .commands = BENCH,
     .summary = "take N steps before the measured ones",
     WHOLE(warm_up, 0, MAX_STEPS),
     .initial = 10},
    {.name = "--csv",
     .value = "FILE",
     .commands = BENCH,
     .summary = "add what bench measured to FILE, as one row",
     TEXT(csv),
     .completion = COMPLETE_FILE,
     .ending = "csv"},
    {.name = "--help", .summary = "show the commands, flags and models, as -h does"},
    {.name = "--version", .summary = "show the version"},
    {0},
};

const Term VARIABLES[] = {
    {"THRONG_SIMD", "use this vector width: scalar, vec4, avx2 or avx512",
     "It overrides the detected width, and changes no result."},
    {"THRONG_STAGE_HALOS", "if 1, send a GPU's halos through host memory",
     "This is for an MPI that claims to read a GPU's memory but cannot."},
    {"OMP_NUM_THREADS", "use this many threads on each rank by default", NULL},
    {"TERM", "if dumb, show progress in plain lines on a terminal too", NULL},
    {0},
};

// These are the values of Status.
const Term EXIT_STATUSES[] = {
    {"0", "everyone arrived, or the command did its work", NULL},
    {"1", "something failed, such as a write to a full disk",
     "A run that fails leaves its last checkpoint and no `summary.json`."},
    {"2", "the input or the usage is wrong",
     "The message gives the file, the line and the cause. DIR is untouched."},
    {"3", "the time limit was reached with people inside",
     "The results are complete, and say who is left and where."},
    {"4", "the run stopped at a checkpoint",
     "SIGUSR1, `--wall-time` or `--stop-at` asked for that. DIR holds the tables over time and the "
     "trajectory so far."},
    {0},
};
