#include "io/checkpoint/resumption.h"

#include <unistd.h>

#include "io/results/directory.h"
#include "io/results/format.h"
#include "partition/comm/comm.h"
#include "scenario/formats/originals.h"
#include "sim/catalogue.h"

static bool check_holds_run(const char *directory, Error *error) {
    SourceLine source = {directory, 0};
    if (directory_holds(directory, SUMMARY_FILE) || directory_is_resumable(directory)) {
        return true;
    }
    if (!directory_holds(directory, ".")) {
        return error_input(
            error, source,
            "there is no such directory; name the one that 'throng run' was given with -o");
    }
    return error_input(error, source,
                       directory_holds(directory, STUDY_FILE)
                           ? "holds a study, which goes on when 'throng study' is given again"
                           : "holds no checkpoint; start with 'throng run' and --force, or "
                             "repeat 'throng study' if it is a study's");
}

// Before format 3, `congestion` meant what `potential` does now. Such a run goes on as it began.
static Scenario *load_scenario(Checkpoint *checkpoint, Error *error) {
    Scenario *scenario = scenario_load_again(&CATALOGUE, &checkpoint->origin.originals, error);
    if (!scenario || checkpoint->version >= 3 || scenario->routing != ROUTING_CONGESTION) {
        return scenario;
    }
    LIST_PUSH(scenario->originals->settings, memory_copy_text("routing=potential"));
    Scenario *migrated = scenario_load_again(&CATALOGUE, scenario->originals, error);
    scenario_free(scenario);
    return migrated;
}

bool resumption_open(const Comm *comm, Resumption *resumption, const char *directory,
                     Error *error) {
    *resumption = (Resumption){.lock = -1};
    if (comm_rank(comm) == 0 && check_holds_run(directory, error)) {
        resumption->lock = directory_hold(directory, error);
    }
    // A summary that lies beside a checkpoint may be incomplete or another run's, so the end of the
    // run is then repeated.
    resumption->has_ended = resumption->lock >= 0 && !directory_is_resumable(directory);
    comm_broadcast(comm, &resumption->has_ended, sizeof resumption->has_ended);
    if (comm_agree(comm, error) && !resumption->has_ended &&
        checkpoint_read(comm, &resumption->checkpoint, directory, error)) {
        resumption->scenario = load_scenario(&resumption->checkpoint, error);
    }
    return comm_agree(comm, error);
}

void resumption_free(Resumption *resumption) {
    if (resumption->lock >= 0) {
        close(resumption->lock);
    }
    scenario_free(resumption->scenario);
    checkpoint_free(&resumption->checkpoint);
}
