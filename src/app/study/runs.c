#include "app/study/runs.h"

#include <string.h>

#include "io/results/directory.h"
#include "io/results/file.h"
#include "io/results/format.h"
#include "io/results/json.h"

char *run_directory(const Design *design, const Variant *variant, int seed_number,
                    const char *directory) {
    char *folder = design_run_folder(design, variant, seed_number);
    char *path = file_path(directory, folder);
    free(folder);
    return path;
}

RunState run_state(const Design *design, const Variant *variant, int seed_number,
                   const char *directory, json_t **summary) {
    char *path = run_directory(design, variant, seed_number, directory);
    // A summary appears only when it is whole, so an unreadable one is not from a run that was
    // broken off.
    bool has_ended = directory_holds(path, SUMMARY_FILE);
    Error unreadable = {0};
    *summary = has_ended ? read_result_json(path, SUMMARY_FILE, &unreadable) : NULL;
    free(path);
    if (!*summary) {
        return has_ended ? RUN_OUTDATED : RUN_MISSING;
    }
    const json_t *seed = json_object_get(json_object_get(*summary, "scenario"), "seed");
    if (strcmp(text_at(*summary, "input_hash"), variant->input_hash) == 0 &&
        strcmp(text_at(*summary, PROGRAM_VERSION_KEY), THRONG_VERSION) == 0 &&
        json_integer_value(seed) == design->seeds[seed_number]) {
        return RUN_DONE;
    }
    json_decref(*summary);
    *summary = NULL;
    return RUN_OUTDATED;
}
