#include "app/cli/help.h"

#include "app/cli/console.h"
#include "scenario/settings.h"

static const char USAGE[] =
    "Throng simulates how a crowd leaves a site.\n"
    "\n"
    "Usage:\n"
    "  [mpirun -n N] throng run SCENARIO -o DIR [FLAG]...\n"
    "  [mpirun -n N] throng resume DIR [FLAG]...\n"
    "                throng check SCENARIO [--set KEY=VALUE]... [--plot [FILE.svg]]\n"
    "  [mpirun -n N] throng study STUDY -o DIR [FLAG]...\n"
    "                throng report DIR\n"
    "                throng sketch SCENARIO [--set KEY=VALUE]... [--threads N] [--port N]\n"
    "  [mpirun -n N] throng bench [SCENARIO] [FLAG]...\n"
    "\n"
    "Commands:\n"
    "  run      simulate a YAML scenario, and write the results to DIR\n"
    "  resume   continue the run in DIR from its checkpoint, on any ranks and backend\n"
    "  check    validate it, count its people and estimate memory; simulate nothing\n"
    "  study    run its variants with many seeds, and compare them; goes on where it stopped\n"
    "  report   write the report.html of a run or a study again\n"
    "  sketch   serve a page on which to draw guidance for the running crowd\n"
    "  bench    time some steps of a scenario or a built-in site, and count messages\n"
    "\n"
    "Flags:\n"
    "  -o DIR                   the directory of results; created if need be\n"
    "  --set KEY=VALUE          change the scenario: seed=3, groups.fans.count=500\n"
    "  --threads N              threads for each rank (default: its share of cores)\n"
    "  --backend auto|cpu|cuda  where to compute (default: auto)\n"
    "  --force                  replace earlier results in DIR, and nothing else;\n"
    "                           in a study, only those whose scenario has changed\n"
    "  --checkpoint-every TIME  of wall clock, such as 90, 30m or 1:30:00; or off (default: 10m)\n"
    "  --wall-time TIME         stop at a checkpoint within that time, as on SIGUSR1\n"
    "  --stop-at TIME           stop at a checkpoint at that simulated time\n"
    "  --rebalance auto|off|STEPS  when to deal the tiles to the ranks anew (default: auto)\n"
    "  --plot [FILE.svg]        draw the scenario (default: NAME-plan.svg, after its file)\n"
    "  --seeds N                run a study with the seeds 1 to N\n"
    "  --part K/N               do the K-th of N shares of a study, as in a job array\n"
    "  --ranks-per-run N        ranks that share each run of a study (default: 1)\n"
    "  --port N                 the page's port on 127.0.0.1 (default: a free one)\n"
    "  --people N               in the built-in site of bench (default: 100000)\n"
    "  --model NAME             the model to bench (default: the scenario's, or orca)\n"
    "  --steps N                steps that bench measures (default: 100)\n"
    "  --warm-up N              steps before those (default: 10)\n"
    "  --csv FILE               add what bench measured to FILE, as one row\n"
    "  -h, --help               show this text\n"
    "  --version                show the version\n"
    "\n"
    "THRONG_SIMD=scalar|vec4|avx2|avx512 overrides the detected vector width.\n"
    "\n"
    "Exit status: 0 everyone arrived, 1 failure, 2 bad input or usage,\n"
    "             3 time limit reached with people inside, 4 stopped at a checkpoint.\n";

void help_print(void) {
    console_raw(USAGE);
    console_raw("\nModels:");
    for (int number = 0; scenario_model_name(number); number++) {
        console_raw(" ");
        console_raw(scenario_model_name(number));
    }
    console_raw("\n");
}
