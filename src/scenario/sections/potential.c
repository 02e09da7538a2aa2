// The keys of the dynamic potential.
#include "scenario/sections/sections.h"

// A model that heeds the crowd steers round single people. Routing only weighs queues, which change
// slowly.
static bool is_for_routing(const Section *section) {
    const Scenario *scenario = section->loader->scenario;
    bool only_routes = scenario->routing != ROUTING_SHORTEST;
    for (int m = 0; m < scenario->catalogue->model_count; m++) {
        const ModelTraits *model = scenario->catalogue->models[m];
        only_routes = only_routes && !(model->heeds_crowd && scenario_uses_model(scenario, model));
    }
    return only_routes;
}

static const Condition FOR_ROUTING = {"for routing", is_for_routing};

static const Key ROWS[] = {
    {NUMBER(PotentialOptions, interval), RANGE(0.001, 1e6, "s"), .fallback = "0.5",
     .unless = {{&FOR_ROUTING, "4"}},
     .about = "Routes are solved at this interval, rounded to whole steps."},
    {NUMBER(PotentialOptions, memory), RANGE(0, 1e4, "s"), .fallback = "0",
     .unless = {{&FOR_ROUTING, "10"}}, .about = "The crowd is averaged over this time."},
    {NUMBER(PotentialOptions, length_weight), RANGE(0, 100, ""), .fallback = "1",
     .unless = {{&FOR_ROUTING, "0.2"}}, .about = "A metre of the way costs this much."},
    {NUMBER(PotentialOptions, time_weight), RANGE(0, 100, ""), .fallback = "1",
     .about =
         "A second costs this much, and with `length_weight` it must add up to at least 0.01."},
    {NUMBER(PotentialOptions, discomfort_weight), RANGE(0, 100, ""), .fallback = "1",
     .about = "A second at a discomfort of 1 costs this much more."},
    {NUMBER(PotentialOptions, spread), RANGE(0.2, 8, "m"), .fallback = "1.2",
     .about = "Each person adds to the density within this radius, which is their splat."},
    {WHOLE(PotentialOptions, falloff), RANGE(1, 4, ""), .fallback = "1",
     .about = "A splat falls off towards its edge with this exponent."},
    {PAIR(PotentialOptions, flow_density), RANGE(0, 1000, "per m²"), .fallback = "[0.3, 2]",
     .unless = {{&FOR_ROUTING, "[1, 3]"}},
     .about = "Between these densities, a person's own speed gives way to the crowd's."},
    {NUMBER(PotentialOptions, min_speed), RANGE(0.01, 10, "m/s"), .fallback = "0.1",
     .unless = {{&FOR_ROUTING, "0.3"}},
     .about = "People expect this speed through a crowd that stands or comes the other way."},
    {NUMBER(PotentialOptions, keep_right), RANGE(-2, 2, "m"), .fallback = "0",
     .about = "A splat lies this far to its person's right."},
    {NUMBER(PotentialOptions, foresight), RANGE(0, 10, "s"), .fallback = "0",
     .about = "Others find this much of each person's way ahead uncomfortable."},
    {NUMBER(PotentialOptions, foresight_discomfort), RANGE(0, 1000, ""), .fallback = "0.5",
     .about = "That way has this discomfort for each person per m²."},
    {0}};
const Keys POTENTIAL_KEYS = {
    "under 'potential'", ROWS,
    .about = "It is used with `routing: potential` and by [models](#models) whose routes heed the "
             "crowd. It is also used, without regard to the crowd, where there are heights, "
             "guidance, movers or a moving goal. The defaults for routing hold where `routing` is "
             "not `shortest` and no group has such a model."};

bool read_potential(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    const PotentialOptions *options = &scenario->potential;
    Section section;
    if (!open_section(top, "potential", &section) || !read_keys(&section, &scenario->potential)) {
        return false;
    }
    if (options->length_weight + options->time_weight < 0.01) {
        return refuse(
            &section, NULL,
            "walking would cost nothing; make 'length_weight' or 'time_weight' at least 0.01");
    }
    if (!section.node && !scenario_replans(scenario)) {
        json_object_del(top->echo, "potential");
    }
    return true;
}
