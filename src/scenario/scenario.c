// Text becomes a tree of nodes, `--set` edits the tree, and a reader for each part checks it.
#include <malloc.h>

#include "scenario/loader.h"
#include "scenario/text.h"
#include "scenario/units.h"

// NULL on a problem.
static Node *read_tree(Loader *loader) {
    Originals *originals = loader->scenario->originals;
    char **settings = originals->settings.items;
    const char *path = loader->scenario->path;
    Pool *scratch = &loader->scratch;
    const char *text = text_read(path, (Source){0}, originals, scratch, loader->problem);
    Node *root = text ? node_parse(text, (Source){path, 1}, scratch, loader->problem) : NULL;
    if (root && root->kind != NODE_MAP) {
        problem_input(
            loader->problem, root->source,
            "a scenario is a YAML map with 'floors', 'exits' and 'groups', but this is %s",
            node_describe(scratch, root));
        return NULL;
    }
    for (size_t i = 0; root && i < originals->settings.count; i++) {
        // Cut short, so that a long value leaves room for the cause in a message.
        Source source = {pool_format(loader->store, "--set %.200s", settings[i]), 0};
        if (!node_apply_setting(root, settings[i], source, scratch, loader->problem)) {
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
           read_flights(&top) && read_links(&top) && read_zones(&top) && read_smoke(&top) &&
           read_signals(&top) && read_movers(&top) && read_exits(&top) && read_profiles(&top) &&
           read_waypoints(&top) && read_groups(&top) && check_drawn_in_metres(&top) &&
           read_guidance(&top) && read_measures(&top) && read_doors(&top) && read_pace(&top) &&
           read_planning(&top) && read_power_law(&top) && read_steering(&top) &&
           read_resolution(&top, &model) && check_grid_size(loader);
}

static Scenario *load(const Budget *limits, Originals originals, Problem *problem) {
    Scenario *scenario = NEW(Scenario, 1);
    scenario->store = NEW(Pool, 1);
    scenario->originals = NEW(Originals, 1);
    *scenario->originals = originals;
    scenario->path = pool_format(scenario->store, "%s", originals.path);
    scenario->echo = json_object();
    Loader loader = {
        .scenario = scenario, .problem = problem, .store = scenario->store, .limits = limits};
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
                        Problem *problem) {
    return scenario_load_within(&BUDGET_LIMITS, path, settings, setting_count, problem);
}

Scenario *scenario_load_within(const Budget *limits, const char *path, const char *const *settings,
                               int setting_count, Problem *problem) {
    return load(limits, originals_create(path, settings, setting_count), problem);
}

Scenario *scenario_load_again(Originals *originals, Problem *problem) {
    Originals taken = *originals;
    *originals = (Originals){0};
    return load(&BUDGET_LIMITS, taken, problem);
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
