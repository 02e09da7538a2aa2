#include "io/checkpoint/format_1.h"

#include "models/models.h"

// A record held the first 19, 20 or 21 of these, or all of them.
static const char *const FIELD_NAMES[] = {"id",
                                          "agent_class",
                                          "crossed_lines",
                                          "x",
                                          "y",
                                          "vx",
                                          "vy",
                                          "heading_x",
                                          "heading_y",
                                          "radius",
                                          "speed",
                                          "delay",
                                          "distance",
                                          "goal_x",
                                          "goal_y",
                                          "search_radius",
                                          "past_exit",
                                          "shoulder_strain",
                                          "stall_anchor",
                                          "next_corner",
                                          "wait_until",
                                          "acceleration_xx",
                                          "acceleration_xy",
                                          "acceleration_yy",
                                          "evade_x",
                                          "evade_y",
                                          "evade_limit",
                                          "veer"};

static int32_t field_count(const Scenario *scenario) {
    if (models_fields(scenario) & FIELD(veer)) {
        return sizeof FIELD_NAMES / sizeof *FIELD_NAMES;
    }
    if (scenario->waypoint_count > 0) {
        return 21;
    }
    return scenario_has_roadmaps(scenario) ? 20 : 19;
}

static void name_fields(const Scenario *scenario, Archive *section) {
    int32_t count = field_count(scenario);
    ARCHIVE(section, count);
    for (int32_t f = 0; f < count; f++) {
        char *name = (char *)FIELD_NAMES[f]; // Writing leaves the text as it is.
        archive_text(section, &name);
    }
}

static int count_flow_caps(const Scenario *scenario) {
    int caps = 0;
    for (int c = 0; c < counter_count(scenario); c++) {
        caps += counter_control(scenario, c)->max_flow > 0;
    }
    return caps;
}

static void move_item(Archive *state, Archive *section) {
    TextBuffer item = {0};
    ARCHIVE_LIST(state, item);
    ARCHIVE_LIST(section, item);
    free(item.items);
}

Sections migrate_format_1(Archive *state, const Scenario *scenario) {
    const struct {
        const char *section;
        int items;
    } runs[] = {{"site", 2},
                {"simulation", 4},
                {"doors", 2 * count_flow_caps(scenario)},
                {"sources", 3 + 2 * scenario->source_count},
                {"statistics", 4},
                {"potential", 5},
                {"solver", 1},
                {"stalls", 1},
                {"recorder", 3},
                {"unused", 1},
                {"simulation", 1},
                {"run", 1},
                {"simulation", 1},
                {"run", 1}};
    Sections sections = {0};
    name_fields(scenario, sections_open(&sections, "fields"));
    for (size_t r = 0; r < sizeof runs / sizeof *runs; r++) {
        for (int item = 0; item < runs[r].items; item++) {
            move_item(state, sections_open(&sections, runs[r].section));
        }
    }
    while (archive_has_more(state)) {
        move_item(state, sections_open(&sections, "results"));
    }
    sections_rewind(&sections);
    return sections;
}
