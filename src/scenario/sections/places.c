// The named lines and areas on a floor: zones, exits and what is measured.
#include "scenario/sections/control.h"
#include "scenario/sections/sections.h"

static const Key ZONE_ROWS[] = {
    {NAME_KEY},
    {FLOOR_KEY(Zone)},
    {SHAPE(Zone, area), REQUIRED(AREA_EXAMPLE), .about = "The zone covers this area."},
    {NUMBER(Zone, discomfort), RANGE(0, 1000, ""), .fallback = "0",
     .about = "In routes a second here counts as 1 plus this, and where zones overlap the highest "
              "holds."},
    {NUMBER(Zone, speed_factor), RANGE(0.01, 10, ""), .example = "0.5",
     .about = "The speed of those in the zone is multiplied by this, and where zones overlap the "
              "lowest holds."},
    {0}};
const Keys ZONE_KEYS = {"in a zone", ZONE_ROWS, .noun = "zone",
                        .about = "A zone needs a `speed_factor`, a `discomfort` or both. Routes "
                                 "allow for both, so people go round where that costs less.",
                        .rules = "{anyOf: [{required: [speed_factor]}, {required: [discomfort]}]}"};

static bool read_zone(const Section *item, void *object) {
    Zone *zone = object;
    *zone = (Zone){.name = item->name, .source = item->source, .speed_factor = NAN};
    return read_keys(item, zone) && (has_key(item, "discomfort") || require(item, "speed_factor"));
}

bool read_zones(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    scenario->zones = read_list(top, "zones", read_zone, sizeof(Zone), &scenario->zone_count);
    return scenario->zones != NULL;
}

static const Key EXIT_ROWS[] = {
    {NAME_KEY},
    {FLOOR_KEY(Exit)},
    {"line", &LINE_TYPE, .replaces = {"area"}, .about = "People leave by crossing this line."},
    {"area", &SHAPE_TYPE, .replaces = {"line"}, .about = "People leave by entering this area."},
    {SHUT_KEY(Exit)},
    {REROUTE_KEY(Exit)},
    {MAX_FLOW_KEY(Exit)},
    {0}};
const Keys EXIT_KEYS = {"in an exit", EXIT_ROWS, .noun = "exit",
                        .about = "An exit has either a `line` or an `area`. An exit on the outline "
                                 "is a wall to the groups that do not use it.",
                        .rules = "{oneOf: [{required: [line]}, {required: [area]}]}"};

static bool read_exit(const Section *item, void *object) {
    Exit *exit = object;
    const Node *area = node_find(item->node, "area");
    *exit = (Exit){.name = item->name, .source = item->source, .is_area = area != NULL};
    if (exit->is_area == has_key(item, "line")) {
        return refuse(item, area, "give either a 'line' or an 'area'%s", area ? ", not both" : "");
    }
    return read_keys(item, exit) && read_key(item, "area", &exit->area) &&
           read_key(item, "line", &exit->line);
}

bool read_exits(const Section *top) {
    Loader *loader = top->loader;
    Scenario *scenario = loader->scenario;
    scenario->exits = read_list(top, "exits", read_exit, sizeof(Exit), &scenario->exit_count);
    if (!scenario->exits) {
        return false;
    }
    loader->exit_echoes = json_array();
    loader->exit_names = POOL_NEW(&loader->scratch, const char *, scenario->exit_count + 1);
    for (int i = 0; i < scenario->exit_count; i++) {
        loader->exit_names[i] = scenario->exits[i].name;
        json_array_append_new(loader->exit_echoes, json_string(scenario->exits[i].name));
    }
    return true;
}

static const Key LINE_ROWS[] = {{NAME_KEY},
                                {FLOOR_KEY(MeasureLine)},
                                {LINE(MeasureLine, line), REQUIRED(LINE_EXAMPLE),
                                 .about = "The crossings of this line are counted."},
                                {0}};
static const Keys LINE_KEYS = {"in a measuring line", LINE_ROWS, .noun = "line"};

static const Key AREA_ROWS[] = {{NAME_KEY},
                                {FLOOR_KEY(MeasureArea)},
                                {SHAPE(MeasureArea, area), REQUIRED(AREA_EXAMPLE),
                                 .about = "Density and speed are measured in this area."},
                                {0}};
static const Keys AREA_KEYS = {"in a measuring area", AREA_ROWS, .noun = "area"};

static const Key MEASURE_ROWS[] = {
    {"interval", &NUMBER_TYPE, RANGE(0.001, 1e6, "s"), .fallback = "1",
     .about = "Rows are written at this interval, which is at least `time.step`."},
    {"lines", &LIST_TYPE, .keys = &LINE_KEYS,
     .about = "Measuring lines count the people who cross them."},
    {"areas", &LIST_TYPE, .keys = &AREA_KEYS,
     .about = "Measuring areas record the density and the speed in them."},
    {0}};
const Keys MEASURE_KEYS = {.place = "under 'measure'", .rows = MEASURE_ROWS};

static bool read_line(const Section *item, void *object) {
    *(MeasureLine *)object = (MeasureLine){.name = item->name, .source = item->source};
    return read_keys(item, object);
}

static bool read_area(const Section *item, void *object) {
    *(MeasureArea *)object = (MeasureArea){.name = item->name, .source = item->source};
    return read_keys(item, object);
}

static bool read_interval(const Section *measure, Scenario *scenario) {
    Key interval = *key_of(measure, "interval");
    interval.range.min = scenario->step;
    interval.range.unit = " s (at least one time step)";
    return read_key_by(measure, &interval, &scenario->measure_interval);
}

bool read_measures(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    Section measure;
    if (!open_section(top, "measure", &measure) || !read_interval(&measure, scenario)) {
        return false;
    }
    scenario->lines =
        read_list(&measure, "lines", read_line, sizeof(MeasureLine), &scenario->line_count);
    scenario->areas = scenario->lines ? read_list(&measure, "areas", read_area, sizeof(MeasureArea),
                                                  &scenario->area_count)
                                      : NULL;
    return scenario->areas != NULL;
}
