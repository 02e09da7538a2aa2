// Text becomes a tree of nodes, `--set` edits the tree, and a reader for each part checks it.
#include <malloc.h>

#include "scenario/formats/text.h"
#include "scenario/schema/loader.h"
#include "scenario/schema/units.h"

// NULL on an error.
static Node *read_tree(Loader *loader) {
    Originals *originals = loader->scenario->originals;
    char **settings = originals->settings.items;
    const char *path = loader->scenario->path;
    Pool *scratch = &loader->scratch;
    const char *text = text_read(path, (SourceLine){0}, originals, scratch, loader->error);
    Node *root = text ? node_parse(text, (SourceLine){path, 1}, scratch, loader->error) : NULL;
    if (root && root->kind != NODE_MAP) {
        error_input(loader->error, root->source,
                    "a scenario is a YAML map with 'floors', 'exits' and 'groups', but this is %s",
                    node_describe(scratch, root));
        return NULL;
    }
    for (size_t i = 0; root && i < originals->settings.count; i++) {
        // Cut short, so that a long value leaves room for the cause in a message.
        SourceLine source = {pool_format(loader->store, "--set %.200s", settings[i]), 0};
        if (!node_apply_setting(root, settings[i], source, scratch, loader->error)) {
            return NULL;
        }
    }
    return root;
}

static bool read_parts(Loader *loader, const Node *root) {
    const Section top = {.loader = loader,
                         .node = root,
                         .echo = loader->scenario->echo,
                         .source = root->source,
                         .label = ""};
    Section model;
    return read_options(&top, &model) && read_units(&top) && read_floors(&top) &&
           read_stairs(&top) && read_links(&top) && read_zones(&top) && read_smoke(&top) &&
           read_gates(&top) && read_movers(&top) && read_exits(&top) && read_profiles(&top) &&
           read_waypoints(&top) && read_groups(&top) && check_drawn_in_metres(&top) &&
           read_guidance(&top) && read_measures(&top) && read_doors(&top) && read_pace(&top) &&
           read_planning(&top) && read_power_law(&top) && read_steering(&top) &&
           read_resolution(&top, &model) && check_grid_size(loader);
}

static Scenario *load(const Budget *limits, Originals originals, Error *error) {
    Scenario *scenario = NEW(Scenario, 1);
    scenario->store = NEW(Pool, 1);
    scenario->originals = NEW(Originals, 1);
    *scenario->originals = originals;
    scenario->path = pool_format(scenario->store, "%s", originals.path);
    scenario->echo = json_object();
    Loader loader = {
        .scenario = scenario, .error = error, .store = scenario->store, .limits = limits};
    geos_start(&loader.geos);
    const Node *root = read_tree(&loader);
    bool loaded = root && read_parts(&loader, root);
    json_decref(loader.exit_echoes);
    geos_finish(&loader.geos);
    pool_release(&loader.scratch);
    malloc_trim(0); // GEOS leaves many small blocks free, which no array of people would reuse
    if (!loaded) {
        scenario_free(scenario);
        return NULL;
    }
    return scenario;
}

Scenario *scenario_load(const char *path, const char *const *settings, int setting_count,
                        Error *error) {
    return scenario_load_within(&BUDGET_LIMITS, path, settings, setting_count, error);
}

Scenario *scenario_load_within(const Budget *limits, const char *path, const char *const *settings,
                               int setting_count, Error *error) {
    return load(limits, originals_create(path, settings, setting_count), error);
}

Scenario *scenario_load_again(Originals *originals, Error *error) {
    Originals taken = *originals;
    *originals = (Originals){0};
    return load(&BUDGET_LIMITS, taken, error);
}

void scenario_free(Scenario *scenario) {
    if (scenario) {
        originals_free(scenario->originals);
        free(scenario->originals);
        json_decref(scenario->echo);
        pool_release(scenario->store);
        free(scenario->store);
        free(scenario);
    }
}
