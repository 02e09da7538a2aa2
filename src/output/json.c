#include "output/json.h"

#include <string.h>

#include "base/memory.h"
#include "output/file.h"
#include "output/format.h"

bool publish_json(const json_t *root, const char *directory, const char *name, Problem *problem) {
    char *text = json_dumps(root, JSON_INDENT(2) | STORED_PRECISION);
    if (!text) {
        return problem_failure(problem, "cannot put %s into JSON", name);
    }
    size_t length = strlen(text);
    text[length] = '\n';
    bool written = file_publish(directory, name, text, length + 1, problem);
    free(text);
    return written;
}

json_t *read_result_json(const char *directory, const char *name, Problem *problem) {
    char *path = file_path(directory, name);
    json_error_t error;
    json_t *root = json_load_file(path, 0, &error);
    Source source = {path, !root && error.line > 0 ? error.line : 0};
    double version = number_at(root, "version");
    bool sound = false;
    if (!root) {
        problem_input(problem, source, "cannot be read: %s", error.text);
    } else if (!*text_at(root, PROGRAM_VERSION_KEY) || isnan(version)) {
        problem_input(problem, source, "Throng did not write this file");
    } else if (version > RESULTS_FORMAT_VERSION) {
        problem_input(problem, source, "has format %g, and this Throng reads %d; use a newer one",
                      version, RESULTS_FORMAT_VERSION);
    } else {
        sound = true;
    }
    free(path);
    if (!sound) {
        json_decref(root);
    }
    return sound ? root : NULL;
}
