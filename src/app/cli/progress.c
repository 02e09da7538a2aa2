#include "app/cli/progress.h"

#include <stdio.h>

#include "app/cli/console.h"

// Seconds of wall clock between lines.
#define TERMINAL_INTERVAL 0.2
#define LOG_INTERVAL 5.0
#define LONG_LOG_INTERVAL 60.0
#define LONG_RUN 300.0 // s, after which a log gets the longer interval

#define CLEAR_TO_END "\x1b[K"

static bool is_due(const ProgressLine *line, const Progress *progress) {
    double interval = progress->stepping_time < LONG_RUN ? LOG_INTERVAL : LONG_LOG_INTERVAL;
    return !line->begun || progress->stepping_time - line->shown.stepping_time >=
                               (line->columns ? TERMINAL_INTERVAL : interval);
}

// The speed is that since the line before: it rises as the site empties.
static void describe(char *text, size_t size, const ProgressLine *line, const Progress *progress) {
    int length = snprintf(
        text, size, "%s simulated, %s of %s inside", console_clock(progress->simulated_time).text,
        console_count(progress->inside).text, console_count(progress->people).text);
    if (!line->begun && (size_t)length < size) {
        snprintf(text + length, size - (size_t)length, ", on %s", progress->backend);
    } else if (line->begun && (size_t)length < size) {
        double speed = (progress->simulated_time - line->shown.simulated_time) /
                       (progress->stepping_time - line->shown.stepping_time);
        snprintf(text + length, size - (size_t)length, ", %sx real time",
                 console_ratio(speed).text);
    }
}

void progress_show(const Progress *progress, ProgressLine *line) {
    if (!is_due(line, progress)) {
        return;
    }
    char text[160];
    describe(text, sizeof text, line, progress);
    if (line->columns) {
        // A line that wrapped could not be redrawn.
        char redrawn[sizeof text + 8];
        snprintf(redrawn, sizeof redrawn, "\r%.*s" CLEAR_TO_END, line->columns - 1, text);
        console_raw(redrawn);
    } else {
        console_line("%s", text);
    }
    line->begun = true;
    line->shown = *progress;
}

void progress_end(ProgressLine *line) {
    if (line->columns && line->begun) {
        console_raw("\r" CLEAR_TO_END);
    }
    line->begun = false;
}
