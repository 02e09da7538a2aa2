#include "io/results/queue_findings.h"

#include "io/results/counters.h"
#include "io/results/json.h"
#include "io/results/spots.h"

static void describe_stall(json_t *item, const Scenario *scenario, const StallFinding *finding) {
    const Stall *stall = &finding->stall;
    set_place(item, scenario, stall->floor, stall->x, stall->y);
    set_integer(item, "people", stall->people);
    set_number(item, "from", stall->from);
    set_number(item, "until", stall->until);
    json_object_set_new(item, "lasts", json_boolean(stall->lasts));
    json_object_set_new(item, "kind",
                        finding->kind == STALL_UNKNOWN
                            ? json_null()
                            : json_string(finding->kind == STALL_QUEUE ? "queue" : "stall"));
    set_number(item, "outflow", finding->outflow);
}

static json_t *describe_opening(const Scenario *scenario, int index) {
    Counter counter = counter_at(scenario, index);
    const Stair *stair = counter_stair(scenario, &counter);
    return json_pack("{ss ss ss?}", "kind", counter_kind_name(counter.kind), "name", counter.name,
                     "stair", stair ? stair->name : NULL);
}

static void describe_route(json_t *item, const Scenario *scenario, const IdleRoute *route) {
    json_object_set_new(item, "idle", describe_opening(scenario, route->idle));
    json_object_set_new(item, "queued_for", describe_opening(scenario, route->queued_for));
    set_text(item, "exit", scenario->exits[route->exit].name);
    set_number(item, "from", route->from);
    set_number(item, "until", route->until);
    set_number(item, "saving", route->saving);
    set_number(item, "time", route->time);
    set_place(item, scenario, route->floor, route->x, route->y);
    set_integer(item, "people", route->people);
    set_number(item, "wait", route->wait);
    set_number(item, "flow", route->flow);
    set_number(item, "distance", route->distance);
    set_number(item, "walk", route->walk);
    set_number(item, "spare_flow", route->spare_flow);
}

void queue_findings_add(json_t *root, const Scenario *scenario, const QueueReview *review) {
    json_t *stalls = add_array(root, "stalls");
    for (int s = 0; s < review->stall_count; s++) {
        describe_stall(append_object(stalls), scenario, review->stalls + s);
    }
    json_t *routes = review->has_log ? json_array() : json_null();
    for (int r = 0; r < review->idle_route_count; r++) {
        describe_route(append_object(routes), scenario, review->idle_routes + r);
    }
    json_object_set_new(root, "idle_routes", routes);
}
