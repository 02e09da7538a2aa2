#include "io/results/json.h"

#include <string.h>

#include "core/base/memory.h"
#include "io/results/file.h"
#include "io/results/format.h"

bool format_json(const json_t *root, const char *name, TextBuffer *text, Error *error) {
    char *dumped = json_dumps(root, JSON_INDENT(2) | STORED_PRECISION);
    if (!dumped) {
        return error_failure(error, "cannot put %s into JSON", name);
    }
    size_t length = strlen(dumped);
    free(text->items);
    *text = (TextBuffer){dumped, length, length + 1};
    text_add(text, "\n");
    return true;
}

bool publish_json(const json_t *root, const char *directory, const char *name, Error *error) {
    TextBuffer text = {0};
    bool written = format_json(root, name, &text, error) &&
                   file_publish(directory, name, text.items, text.count, error);
    free(text.items);
    return written;
}

json_t *read_result_json(const char *directory, const char *name, Error *error) {
    char *path = file_path(directory, name);
    json_error_t fault;
    json_t *root = json_load_file(path, 0, &fault);
    SourceLine source = {path, !root && fault.line > 0 ? fault.line : 0};
    double version = number_at(root, "version");
    bool sound = false;
    if (!root) {
        error_input(error, source, "cannot be read: %s", fault.text);
    } else if (!*text_at(root, PROGRAM_VERSION_KEY) || isnan(version)) {
        error_input(error, source, "Throng did not write this file");
    } else if (version > RESULTS_FORMAT_VERSION) {
        error_input(error, source, "has format %g, and this Throng reads %d; use a newer one",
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
