#include "io/results/findings.h"

#include "io/results/counters.h"
#include "io/results/json.h"
#include "io/results/queue_findings.h"
#include "io/results/spots.h"

static void set_marks(json_t *object, const GroupClearance *clearance) {
    set_number(object, "time_50", clearance->times[CLEAR_HALF]);
    set_number(object, "time_95", clearance->times[CLEAR_95]);
}

static void add_groups(json_t *root, const Scenario *scenario, const GroupClearance *clearances) {
    set_marks(root, clearances + scenario->group_count);
    json_t *groups = object_at(root, "groups");
    for (int g = 0; g < scenario->group_count; g++) {
        json_t *group = object_at(groups, scenario->groups[g].name);
        set_integer(group, "count", clearances[g].count);
        set_integer(group, "evacuated", clearances[g].evacuated);
        set_integer(group, "inside", clearances[g].count - clearances[g].evacuated);
        set_marks(group, clearances + g);
        set_number(group, "clear_time", clearances[g].times[CLEAR_ALL]);
    }
}

static void add_floors(json_t *root, const Scenario *scenario, const Findings *findings) {
    json_t *floors = object_at(root, "floors");
    for (int f = 0; f < scenario->floor_count; f++) {
        json_t *floor = object_at(floors, scenario->floors[f].name);
        int64_t inside = findings->remaining.by_floor[f];
        set_integer(floor, "inside", inside);
        set_number(floor, "clear_time",
                   inside > 0 || findings->clearance.floors[f] < 0 ? NAN
                                                                   : findings->clearance.floors[f]);
        set_number(floor, "area", scenario->floors[f].walkable.area);
        if (scenario->map_cell > 0) {
            const FloorCrowding *crowding = findings->crowding.floors + f;
            set_number(floor, "peak_density", crowding->peak_density);
            set_number(floor, "congested_time", crowding->congested_time);
            set_number(floor, "congested_area", crowding->congested_area);
            set_number(floor, "peak_pressure", crowding->peak_pressure);
        }
    }
}

static void add_first_inside(json_t *root, const Scenario *scenario, const Remaining *remaining) {
    json_t *first = add_array(root, "first_inside");
    for (const PersonRow *row = remaining->first; row < remaining->first + remaining->first_count;
         row++) {
        json_t *person = append_object(first);
        set_integer(person, "id", row->id);
        set_text(person, "group", scenario->groups[row->group].name);
        set_place(person, scenario, row->floor, row->x, row->y);
    }
}

static void add_counter(json_t *item, const Scenario *scenario, const Counter *counter,
                        const Flow *flow) {
    double width = counter_width(scenario, counter);
    set_integer(item, "count", flow->forward + flow->backward);
    if (counter->kind != COUNTER_EXIT) {
        set_integer(item, "forward", flow->forward);
        set_integer(item, "backward", flow->backward);
    }
    set_number(item, "width", width);
    set_number(item, "peak_flow", flow->peak_flow);
    set_number(item, "peak_flow_per_metre", flow->peak_flow / width);
    set_number(item, "first_time", flow->first);
    set_number(item, "last_time", flow->last);
}

static void add_counters(json_t *root, const Scenario *scenario, const FlowMeter *meter) {
    json_t *kinds[COUNTER_KIND_COUNT];
    kinds[COUNTER_EXIT] = object_at(root, "exits");
    kinds[COUNTER_LINK] = object_at(root, "links");
    kinds[COUNTER_LINE] = object_at(root, "lines");
    kinds[COUNTER_DOOR] = object_at(root, "doors");
    for (int c = 0; c < counter_count(scenario); c++) {
        Counter counter = counter_at(scenario, c);
        add_counter(object_at(kinds[counter.kind], counter.name), scenario, &counter,
                    meter->flows + c);
    }
}

static void add_sources(json_t *root, const Scenario *scenario, const Release *releases) {
    json_t *sources = object_at(root, "sources");
    for (int s = 0; s < scenario->source_count; s++) {
        json_t *source = object_at(sources, scenario_source(scenario, s)->name);
        set_integer(source, "count", scenario_source(scenario, s)->count);
        set_integer(source, "entered", releases[s].entered);
        set_integer(source, "backlog", releases[s].due - releases[s].entered);
        set_integer(source, "max_backlog", releases[s].max_backlog);
        set_number(source, "max_wait", releases[s].max_wait);
    }
}

void findings_add(json_t *root, const Scenario *scenario, const Summary *summary,
                  const Findings *findings) {
    add_groups(root, scenario, findings->clearance.groups);
    add_floors(root, scenario, findings);
    add_first_inside(root, scenario, &findings->remaining);
    queue_findings_add(root, scenario, &summary->queues);
    set_number(root, "significant_time", findings->crowding.significant_time);
    spots_add(root, scenario, &findings->crowding, findings->meter, summary);
    add_counters(root, scenario, findings->meter);
    add_sources(root, scenario, findings->releases);
}
