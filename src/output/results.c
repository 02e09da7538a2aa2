#include "output/results.h"

#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "output/counters.h"
#include "output/directory.h"
#include "output/series.h"
#include "output/summary.h"
#include "output/trajectory.h"
#include "partition/comm.h"

struct Results {
    const Scenario *scenario;
    char *directory;
    Trajectory *trajectory; // NULL where fps is 0

    // On rank 0 only.
    int directory_lock;
    Series series;
    int64_t *crossings; // of the last sample
    Release *releases;
};

bool results_check_directory(const char *directory, bool force, Problem *problem) {
    if (comm_rank() == 0) {
        directory_check(directory, force, problem);
    }
    return comm_agree(problem);
}

Results *results_open(const Scenario *scenario, const char *directory, Problem *problem) {
    Results *results = NEW(Results, 1);
    results->scenario = scenario;
    results->directory = memory_copy_text(directory);
    results->crossings = NEW(int64_t, 2 * counter_count(scenario));
    results->releases = NEW(Release, scenario->source_count);
    results->directory_lock = comm_rank() == 0 ? directory_claim(directory, problem) : -1;
    if (results->directory_lock >= 0) {
        series_open(&results->series, scenario, directory, problem);
    }
    if (comm_agree(problem) && scenario->fps > 0) {
        results->trajectory = trajectory_open(scenario, directory, problem);
    }
    if (problem->status != STATUS_OK) {
        results_free(results);
        return NULL;
    }
    return results;
}

bool results_add_frame(Results *results, int64_t frame, const FrameRow *rows, size_t count,
                       Problem *problem) {
    return !results->trajectory ||
           trajectory_add_frame(results->trajectory, frame, rows, count, problem);
}

bool results_add_sample(Results *results, const Sample *sample, Problem *problem) {
    if (comm_rank() == 0) {
        size_t values = 2 * (size_t)counter_count(results->scenario);
        if (values > 0) {
            memcpy(results->crossings, sample->crossings, values * sizeof *results->crossings);
        }
        for (int s = 0; s < results->scenario->source_count; s++) {
            results->releases[s] = sample->releases[s];
        }
        series_add(&results->series, results->scenario, sample, problem);
    }
    return comm_agree(problem);
}

static bool close_streams(Results *results, Problem *problem) {
    trajectory_close(results->trajectory, problem);
    results->trajectory = NULL;
    series_close(&results->series, problem);
    return comm_agree(problem);
}

bool results_finish(Results *results, const PersonRow *rows, size_t count, Summary *summary,
                    Problem *problem) {
    double started = clock_seconds();
    if (!close_streams(results, problem) ||
        !people_table_write(results->scenario, results->directory, rows, count, problem)) {
        return false;
    }
    Remaining remaining = people_table_remaining(results->scenario, rows, count);
    double elapsed = clock_seconds() - started;
    comm_max(&elapsed, 1);
    summary->total_time += elapsed;
    if (comm_rank() == 0) {
        Sample last = {.crossings = results->crossings, .releases = results->releases};
        summary_write(results->scenario, results->directory, summary, &last, &remaining, problem);
    }
    free(remaining.by_floor);
    return comm_agree(problem);
}

void results_free(Results *results) {
    if (!results) {
        return;
    }
    Problem after_the_first = {0}; // anything still open belongs to a run that has failed already
    close_streams(results, &after_the_first);
    if (results->directory_lock >= 0) {
        close(results->directory_lock);
    }
    free(results->crossings);
    free(results->releases);
    free(results->directory);
    free(results);
}
