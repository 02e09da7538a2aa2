// The named lines and areas on a floor: zones, exits and what is measured.
#include <math.h>

#include "scenario/geometry/shapes.h"

static bool read_zone(const Section *item, Zone *zone) {
    *zone = (Zone){.name = item->name, .source = item->source, .speed_factor = NAN};
    bool only_discomfort =
        node_find(item->node, "discomfort") && !node_find(item->node, "speed_factor");
    return read_floor_key(item, &zone->floor) &&
           read_area_on_floor(item, zone->floor, &zone->area) &&
           read_number(item, "discomfort", (Range){0, 1000, "", false}, &zone->discomfort) &&
           (only_discomfort ||
            (require(item, "speed_factor", "0.5") &&
             read_number(item, "speed_factor", (Range){0.01, 10, "", false}, &zone->speed_factor)));
}

bool read_zones(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    const Section *items = open_list(top, "zones", &ZONE_KEYS, &scenario->zone_count);
    scenario->zones = POOL_NEW(scenario->store, Zone, scenario->zone_count);
    bool read = items != NULL;
    for (int i = 0; read && i < scenario->zone_count; i++) {
        read = read_zone(&items[i], &scenario->zones[i]);
    }
    return read;
}

static bool read_exit(const Section *item, Exit *exit) {
    const Node *area = node_find(item->node, "area");
    *exit = (Exit){.name = item->name, .source = item->source, .is_area = area != NULL};
    if (exit->is_area == (node_find(item->node, "line") != NULL)) {
        return refuse(item, area, "give either a 'line' or an 'area'%s", area ? ", not both" : "");
    }
    return read_floor_key(item, &exit->floor) && read_control(item, &exit->control) &&
           (area ? read_area_on_floor(item, exit->floor, &exit->area)
                 : read_line_on_floor(item, exit->floor, &exit->line));
}

bool read_exits(const Section *top) {
    Loader *loader = top->loader;
    Scenario *scenario = loader->scenario;
    const Section *items = open_list(top, "exits", &EXIT_KEYS, &scenario->exit_count);
    scenario->exits = POOL_NEW(scenario->store, Exit, scenario->exit_count);
    loader->exit_echoes = json_array();
    loader->exit_names = POOL_NEW(&loader->scratch, const char *, scenario->exit_count + 1);
    bool read = items != NULL;
    for (int i = 0; read && i < scenario->exit_count; i++) {
        loader->exit_names[i] = items[i].name;
        json_array_append_new(loader->exit_echoes, json_string(items[i].name));
        read = read_exit(&items[i], &scenario->exits[i]);
    }
    return read;
}

static bool read_measure_lines(const Section *measure) {
    Scenario *scenario = measure->loader->scenario;
    const Section *items = open_list(measure, "lines", &LINE_KEYS, &scenario->line_count);
    scenario->lines = POOL_NEW(scenario->store, MeasureLine, scenario->line_count);
    bool read = items != NULL;
    for (int i = 0; read && i < scenario->line_count; i++) {
        MeasureLine *line = &scenario->lines[i];
        *line = (MeasureLine){.name = items[i].name, .source = items[i].source};
        read = read_floor_key(&items[i], &line->floor) &&
               read_line_on_floor(&items[i], line->floor, &line->line);
    }
    return read;
}

static bool read_measure_areas(const Section *measure) {
    Scenario *scenario = measure->loader->scenario;
    const Section *items = open_list(measure, "areas", &AREA_KEYS, &scenario->area_count);
    scenario->areas = POOL_NEW(scenario->store, MeasureArea, scenario->area_count);
    bool read = items != NULL;
    for (int i = 0; read && i < scenario->area_count; i++) {
        MeasureArea *area = &scenario->areas[i];
        *area = (MeasureArea){.name = items[i].name, .source = items[i].source};
        read = read_floor_key(&items[i], &area->floor) &&
               read_area_on_floor(&items[i], area->floor, &area->area);
    }
    return read;
}

bool read_measures(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    const Range interval = {scenario->step, 1e6, " s (at least one time step)", false};
    scenario->measure_interval = 1;
    Section measure;
    return open_section(top, "measure", &MEASURE_KEYS, &measure) &&
           read_number(&measure, "interval", interval, &scenario->measure_interval) &&
           read_measure_lines(&measure) && read_measure_areas(&measure);
}
