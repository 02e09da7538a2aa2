#include "api/changes/replay.h"

#include <string.h>

#include "api/changes/change.h"
#include "api/changes/parsing.h"
#include "io/results/format.h"
#include "scenario/formats/text.h"

#define ON_TIME 1e-4 // of a step, which covers the rounding of a logged time

// A log can be longer than text_all_lines allows.
TextBuffer replay_read(const char *path, Error *error) {
    TextBuffer text = {0};
    TextFile *file = text_open(path, (SourceLine){0}, NULL, error);
    for (const char *line = NULL; file && (line = text_next_line(file));) {
        text_add(&text, line);
        text_add(&text, "\n");
    }
    if (file) {
        text_close(file);
    }
    if (error->status == STATUS_OK && (!text.items || !text.items[strspn(text.items, " \t\n")])) {
        error_input(error, (SourceLine){path, 0}, "is empty, so it has no changes to replay");
    }
    return text;
}

// Says where the change stands that a refusal is about.
static bool pass_on(const Error *refusal, SourceLine source, Error *error) {
    if (refusal->status == STATUS_BAD_INPUT) {
        return error_input(error, source, "%s", refusal->message);
    }
    *error = *refusal;
    return false;
}

static bool check_version(const json_t *version, SourceLine source, Error *error) {
    return json_number_value(version) == CHANGES_FORMAT_VERSION ||
           error_input(error, source, "has another format than the %d that this Throng reads",
                       CHANGES_FORMAT_VERSION);
}

static bool add_change(Replay *replay, const Scenario *scenario, json_t *object, SourceLine source,
                       Error *error) {
    Change change;
    Error refusal = {0};
    bool parsed = change_parse(scenario, object, &change, &refusal);
    change_free(&change);
    if (!parsed) {
        return pass_on(&refusal, source, error);
    }
    size_t count = replay->changes.count;
    if (count > 0 && change.time < replay->changes.items[count - 1].time) {
        return error_input(error, source, "this change comes before the last; put them in order");
    }
    LIST_PUSH(replay->changes, (ReplayedChange){json_incref(object), change.time, source.line});
    return true;
}

static bool parse_line(Replay *replay, const Scenario *scenario, const char *line, size_t length,
                       SourceLine source, Error *error) {
    json_error_t fault;
    json_t *object = json_loadb(line, length, JSON_REJECT_DUPLICATES, &fault);
    const json_t *version = json_object_get(object, CHANGES_VERSION_KEY);
    bool parsed = false;
    if (!json_is_object(object)) {
        error_input(error, source,
                    "%s%seach line must be one JSON object, such as {\"time\": 30, \"change\": "
                    "\"shut\", \"exit\": \"west\"}",
                    object ? "" : fault.text, object ? "" : "; ");
    } else {
        parsed = version ? check_version(version, source, error)
                         : add_change(replay, scenario, object, source, error);
    }
    json_decref(object);
    return parsed;
}

bool replay_parse(Replay *replay, const Scenario *scenario, const char *text, const char *path,
                  Error *error) {
    replay->path = memory_copy_text(path);
    bool parsed = true;
    for (int number = 1; parsed && *text; number++) {
        size_t length = strcspn(text, "\n");
        parsed = strspn(text, " \t") == length ||
                 parse_line(replay, scenario, text, length, (SourceLine){path, number}, error);
        text += length + (text[length] != '\0');
    }
    return parsed;
}

void replay_free(Replay *replay) {
    for (size_t c = 0; c < replay->changes.count; c++) {
        json_decref(replay->changes.items[c].change);
    }
    free(replay->changes.items);
    free(replay->path);
}

bool replay_due_changes(ThrongSimulation *sim, Error *error) {
    const Replay *replay = &sim->replay;
    double now = ((double)world_of(sim)->steps + ON_TIME) * scenario_of(sim)->step;
    for (size_t *next = &sim->run.replayed;
         *next < replay->changes.count && replay->changes.items[*next].time <= now; ++*next) {
        ReplayedChange due = replay->changes.items[*next];
        Error refusal = {0};
        if (!change_make(sim, json_copy(due.change), &refusal)) {
            return pass_on(&refusal, (SourceLine){replay->path, due.line}, error);
        }
    }
    return true;
}
