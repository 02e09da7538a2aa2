#include "api/loading.h"

#include <stdio.h>
#include <string.h>

#include "api/call.h"
#include "core/base/path.h"
#include "scenario/formats/text.h"
#include "sim/catalogue.h"

#define UNNAMED "scenario"

static bool check_source(const ThrongScenario *source, Error *error) {
    if (!require_argument(source, "the scenario", error)) {
        return false;
    }
    if (!source->path && !source->text) {
        return error_input(error, (SourceLine){0}, "give the scenario a path or a text");
    }
    for (int s = 0; s < source->setting_count; s++) {
        if (!require_argument(source->settings ? source->settings[s] : NULL, "a setting", error)) {
            return false;
        }
    }
    return true;
}

static void keep_text(Originals *originals, const char *path, const char *text) {
    TextBuffer bytes = {0};
    text_add(&bytes, *text ? text : "\n");
    originals_keep(originals, path, bytes);
    originals->come_first = true;
}

static Scenario *agree_on(const Comm *comm, Scenario *scenario, Error *error) {
    if (comm_agree(comm, error)) {
        return scenario;
    }
    scenario_free(scenario);
    return NULL;
}

Scenario *load_scenario(const Comm *comm, const ThrongScenario *source, Error *error) {
    if (!check_source(source, error)) {
        return agree_on(comm, NULL, error);
    }
    const char *path = source->path ? source->path : UNNAMED;
    Originals originals = originals_create(path, source->settings, source->setting_count);
    if (source->text) {
        keep_text(&originals, path, source->text);
    }
    return agree_on(comm, scenario_load_again(&CATALOGUE, &originals, error), error);
}

// A file goes by its path from the scenario's folder, as it is written in the guide.
static bool note_file(Originals *originals, const char *path, json_t *files, Error *error) {
    const char *slash = strrchr(originals->path, '/');
    size_t folder = slash ? (size_t)(slash - originals->path) + 1 : 0;
    TextFile *file = text_open(path, (SourceLine){0}, originals, error);
    if (!file) {
        return false;
    }
    text_allow_code_page(file);
    char *text = text_all_lines(file);
    text_close(file);
    if (text) {
        json_object_set_new(files, strncmp(path, originals->path, folder) ? path : path + folder,
                            json_string(text));
    }
    free(text);
    return text != NULL;
}

static void add_guidance(Originals *originals, const char *guidance, json_t *files) {
    TextBuffer setting = {0};
    text_format(&setting, "guidance=%s", guidance);
    LIST_PUSH(originals->settings, setting.items);
    originals->last_setting_name = "guidance";
    originals->replace_files = false;
    originals->come_first = true;
    const char *name = NULL;
    json_t *text = NULL;
    json_object_foreach(files, name, text) {
        char *path = path_beside(originals->path, name);
        keep_text(originals, path, json_is_string(text) ? json_string_value(text) : "");
        free(path);
    }
}

Scenario *load_with_guidance(const ThrongSimulation *sim, const char *guidance, json_t *files,
                             Error *error) {
    Origin origin = {0};
    if (!origin_unpack(sim->comm, &sim->origin, &origin, error)) {
        return NULL;
    }
    add_guidance(&origin.originals, guidance, files);
    size_t known = origin.originals.files.count;
    Scenario *scenario = scenario_load_again(&CATALOGUE, &origin.originals, error);
    origin_free(&origin);
    Originals *originals = scenario ? scenario->originals : &origin.originals;
    for (size_t f = known; f < originals->files.count; f++) {
        note_file(originals, originals->files.items[f].path, files, error);
    }
    originals_free(originals);
    return agree_on(sim->comm, scenario, error);
}

InputHash agreed_input_hash(const Comm *comm, const Scenario *scenario) {
    InputHash inputs = comm_rank(comm) == 0 ? input_hash(scenario) : (InputHash){""};
    comm_broadcast(comm, &inputs, sizeof inputs);
    return inputs;
}

ThrongOutline outline_of(const Scenario *scenario, InputHash inputs) {
    ThrongOutline outline = {.people = scenario->people,
                             .floors = scenario->floor_count,
                             .exits = scenario->exit_count,
                             .step = scenario->step,
                             .is_rescaled = scenario->is_rescaled};
    snprintf(outline.name, sizeof outline.name, "%s", scenario->name);
    snprintf(outline.model, sizeof outline.model, "%s",
             CATALOGUE.models[scenario->model.name]->name);
    snprintf(outline.input_hash, sizeof outline.input_hash, "%s", inputs.text);
    return outline;
}
