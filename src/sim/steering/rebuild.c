#include "sim/steering/rebuild.h"

#include "sim/parts.h"
#include "sim/state/snapshot.h"

Trial trial_begin(Steered *steered) {
    return (Trial){steered, steered->amendments->scenario, steered->sim};
}

// With guidance, groups follow dynamic potentials, and share one only if they have the same guides.
static bool needs_other_fields(const Scenario *before, const Scenario *now) {
    bool differs = now->variant_count != before->variant_count ||
                   (now->guidance.count > 0) != (before->guidance.count > 0);
    for (int one = 0; one < now->group_count && now->guidance.guides != before->guidance.guides;
         one++) {
        for (int other = 0; other < one; other++) {
            differs |=
                groups_share_guidance(now, one, other) != groups_share_guidance(before, one, other);
        }
    }
    return differs;
}

bool trial_rebuild(Trial *trial, Error *error) {
    Simulation *old = trial->sim;
    const Scenario *scenario = old->world.scenario;
    bool solves_routes = needs_other_fields(&trial->before, scenario);
    if (!solves_routes && scenario->model.max_speed == trial->before.model.max_speed) {
        return true;
    }
    Sections sections = {0};
    TextBuffer records = {0};
    SavedState saved = {&sections, &records, .lacks_routes = solves_routes};
    error_failure(&saved.refusal, "internal error: the crowd does not fit the amended scenario");
    simulation_archive(old, &sections);
    sections_rewind(&sections);
    Simulation *sim = simulation_copy_records(old, !solves_routes, &records, error)
                          ? simulation_restore(old->comm, scenario, &old->options, &saved, error)
                          : NULL;
    sections_free(&sections);
    free(records.items);
    if (sim) {
        simulation_carry_times(old, sim);
        trial->sim = sim;
    }
    return sim != NULL;
}

bool trial_end(Trial *trial, bool is_accepted) {
    Steered *steered = trial->steered;
    if (trial->sim != steered->sim) {
        simulation_destroy(is_accepted ? steered->sim : trial->sim);
    }
    if (is_accepted) {
        steered->sim = trial->sim;
    } else {
        steered->amendments->scenario = trial->before;
    }
    return is_accepted;
}
