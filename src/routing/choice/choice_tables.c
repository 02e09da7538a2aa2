#include "routing/choice/choice_tables.h"

#include <string.h>

#include "routing/choice/forecast.h"
#include "routing/choice/viewpoints.h"

static void upload_sets(RouteChoice *choice, const Site *site) {
    const ChoicePlan *plan = &choice->plan;
    SetData *sets = NEW(SetData, plan->sets.count);
    int32_t *set_of_slot = NEW(int32_t, plan->slot_count);
    for (size_t s = 0; s < plan->sets.count; s++) {
        sets[s] = plan->sets.items[s].data;
        for (int32_t slot = 0; slot < sets[s].slots.count; slot++) {
            set_of_slot[sets[s].slots.first + slot] = (int32_t)s;
        }
        choice->data.has_potential |= site->fields.items[plan->sets.items[s].field].replans;
    }
    choice->data.sets = arena_copy(&choice->tables, sets, plan->sets.count, sizeof *sets);
    choice->data.set_of_slot =
        arena_copy(&choice->tables, set_of_slot, plan->slot_count, sizeof *set_of_slot);
    choice->data.weights =
        arena_copy(&choice->tables, plan->weights,
                   site->class_table.classes.count * plan->sets.count, sizeof(float));
    free(sets);
    free(set_of_slot);
}

static void upload_lines(RouteChoice *choice) {
    const Bottlenecks *bottlenecks = &choice->plan.bottlenecks;
    Edge *lines = NEW(Edge, bottlenecks->count);
    for (size_t b = 0; b < bottlenecks->count; b++) {
        lines[b] = bottlenecks->items[b].line;
    }
    choice->data.lines = arena_copy(&choice->tables, lines, bottlenecks->count, sizeof *lines);
    free(lines);
}

// People learn of exits on their way to a waypoint too.
static void upload_knowledge(RouteChoice *choice, const Site *site) {
    const Scenario *scenario = site->scenario;
    size_t classes = site->class_table.classes.count;
    uint32_t *unfamiliar = NEW(uint32_t, classes * LEARNED_WORDS);
    for (size_t c = 0; c < classes; c++) {
        const Group *group = scenario->groups + site->class_table.classes.items[c].group;
        for (int e = 0; group->knows_exit && e < scenario->exit_count; e++) {
            unfamiliar[c * LEARNED_WORDS + e / 32] |= (uint32_t)!group->knows_exit[e] << e % 32;
        }
    }
    choice->data.unfamiliar =
        arena_copy(&choice->tables, unfamiliar, classes * LEARNED_WORDS, sizeof *unfamiliar);
    free(unfamiliar);
    Viewpoints viewpoints = list_viewpoints(&site->layout);
    choice->data.viewpoints = ARENA_COPY_LIST(&choice->tables, viewpoints);
    choice->data.viewpoint_count = (int32_t)viewpoints.count;
    free(viewpoints.items);
}

static void upload_plan(RouteChoice *choice, World *world) {
    const Scenario *scenario = world->scenario;
    const ChoicePlan *plan = &choice->plan;
    choice->tables.backend = world->backend;
    choice->data =
        (ChoiceData){.set_count = (int32_t)plan->sets.count,
                     .passage_count = passage_count(plan),
                     .first_crossed = passage_through(scenario->exit_count, true),
                     .goal = goal_passage(scenario),
                     .first_gap = goal_passage(scenario) + 2,
                     .weighs_queues = plan->weighs_queues,
                     .speed = (float)plan->speed,
                     .beyond = (float)(passage_overrun(scenario) + scenario_cell(scenario)),
                     .min_gain = (float)scenario->choice.min_gain,
                     .min_gain_share = (float)scenario->choice.min_gain_share};
    upload_sets(choice, &world->site);
    upload_lines(choice);
    if (world->crowd.people.learned_exits_0) {
        upload_knowledge(choice, &world->site);
    }
    size_t bytes = passage_count(plan) * sizeof(int64_t);
    memset(buffer_stage(world->backend, &choice->passed, bytes), 0, bytes);
    choice->data.passed = buffer_upload(world->backend, &choice->passed, bytes);
}

// Lanes without an alternative read node 0, so the tables have room for one in any case.
static void upload_graph(RouteChoice *choice, World *world) {
    const RouteGraph *graph = &choice->graph;
    Backend *backend = world->backend;
    size_t room = graph->nodes.count + 1;
    arena_free(&choice->graph_tables);
    choice->graph_tables = (DeviceArena){.backend = backend};
    float *walk_on = NEW(float, room);
    for (size_t n = 0; n < graph->nodes.count; n++) {
        walk_on[n] = graph->nodes.items[n].walk_on;
    }
    choice->data.walk_on = arena_copy(&choice->graph_tables, walk_on, room, sizeof *walk_on);
    choice->data.nodes =
        arena_copy(&choice->graph_tables, graph->node_of,
                   choice->plan.sets.count * passage_count(&choice->plan), sizeof(int32_t));
    free(walk_on);

    memset(buffer_stage(backend, &choice->cutoffs, room * sizeof(float)), 0, room * sizeof(float));
    choice->data.cutoffs = buffer_upload(backend, &choice->cutoffs, room * sizeof(float));
    buffer_reserve(backend, &choice->counts, room * QUEUE_COUNTS * sizeof(int64_t), 0);
    choice->data.counts = (int64_t *)choice->counts.memory;
    size_t bytes = room * KNOTS * sizeof(float);
    forecast_times(&(Network){&choice->plan, graph, choice->rates, world_time(world)}, NULL,
                   memset(buffer_stage(backend, &choice->forecast, bytes), 0, bytes));
    choice->data.forecast = buffer_upload(backend, &choice->forecast, bytes);
    backend->calls->wait(backend);
}

void choice_tables_update(RouteChoice *choice, World *world) {
    if (!choice->tables.backend) {
        upload_plan(choice, world);
    }
    if (choice->has_new_graph) {
        upload_graph(choice, world);
    }
    choice->has_new_graph = false;
}
