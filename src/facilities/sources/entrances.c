#include "facilities/sources/entrances.h"

#include <stdio.h>

#include "models/models.h"
#include "partition/comm/comm.h"
#include "routing/field_specs.h"

#define FINEST_PITCH 0.05  // m
#define USUAL_COUNT 4096.0 // in a large area
#define MOST_COUNT 1e5
#define MOST_SCANNED 2e8
#define WALL_GAP 0.005 // m, so that rounding leaves a body clear

// The pitch is fine enough for a thin area or one of small parts, and coarse enough to scan its box
// quickly.
static double pitch_for(const Group *source) {
    const Shape *area = &source->area;
    double outline = 0;
    for (int e = 0; e < area->edge_count; e++) {
        outline += edge_size(edge_of(area->edges[e]));
    }
    Box box = area->bounds;
    double pitch =
        smaller(larger(sqrt(area->area / USUAL_COUNT), FINEST_PITCH), area->area / outline);
    pitch = larger(pitch, sqrt(area->area / MOST_COUNT));
    return larger(pitch, sqrt((box.high.x - box.low.x) * (box.high.y - box.low.y) / MOST_SCANNED));
}

static void scan_box(const Site *site, const Group *source, const WallIndex *area,
                     Entrances *entrances) {
    double pitch = pitch_for(source);
    Box box = source->area.bounds;
    int32_t first = floor_div(box.low.x, pitch);
    int32_t count = floor_div(box.high.x, pitch) - first + 1;
    bool *inside = NEW(bool, count);
    for (int32_t row = floor_div(box.low.y, pitch); row <= floor_div(box.high.y, pitch); row++) {
        shape_scan(area, (row + 0.5) * pitch, pitch, first, count, inside);
        for (int32_t i = 0; i < count; i++) {
            Point point = {(first + i + 0.5) * pitch, (row + 0.5) * pitch};
            if (inside[i] &&
                site_has_room(site, source->floor, point, source->max_radius + WALL_GAP)) {
                LIST_PUSH(*entrances, point);
            }
        }
    }
    free(inside);
}

static bool scan_area(const Site *site, const Group *source, Entrances *entrances, Error *error) {
    WallIndex area = index_shape(&source->area, site->scenario->tile);
    scan_box(site, source, &area, entrances);
    wall_index_free(&area);
    return entrances->count > 0 ||
           error_input(
               error, source->source,
               "source '%s': no place in its area is %g m clear of walls; enlarge or move the area",
               source->name, source->max_radius);
}

static bool check_entrance(const Site *site, int32_t group, Point point, int32_t listed,
                           Error *error) {
    const Scenario *scenario = site->scenario;
    const Group *source = scenario->groups + group;
    const Position *person = listed >= 0 ? source->positions + listed : NULL;
    double radius = person && !isnan(person->radius) ? person->radius : source->max_radius;
    const char *strict_model = person ? models_needing_clear_start(scenario) : NULL;
    char overlap[200];
    const char *fault = NULL;
    if ((!person || isnan(person->goal_x)) &&
        !group_finds_way(site, group, 0, source->floor, point)) {
        fault = "there is no route from there; open a way, or keep the source out of that place";
    } else if (strict_model && !site_has_room(site, source->floor, point, radius)) {
        snprintf(overlap, sizeof overlap,
                 "a body there overlaps a wall, a link or an exit, which the model '%s' cannot "
                 "have; move it, or lower the radius",
                 strict_model);
        fault = overlap;
    }
    return !fault ||
           error_input(error,
                       person ? (SourceLine){source->positions_file, person->line} : source->source,
                       "source '%s' releases people at (%.2f, %.2f) on floor '%s', but %s",
                       source->name, point.x + scenario->origin.x, point.y + scenario->origin.y,
                       scenario->floors[source->floor].name, fault);
}

bool find_entrances(const Site *site, int32_t group, Entrances *entrances, Error *error) {
    const Group *source = site->scenario->groups + group;
    bool sound = source->positions || scan_area(site, source, entrances, error);
    int32_t count = source->positions ? source->count : (int32_t)entrances->count;
    for (int32_t i = 0; sound && i < count; i++) {
        Point point = source->positions ? (Point){source->positions[i].x, source->positions[i].y}
                                        : entrances->items[i];
        error->order = i;
        sound = check_entrance(site, group, point, source->positions ? i : -1, error);
    }
    return comm_agree(site->comm, error);
}
