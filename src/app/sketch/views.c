#include "app/sketch/views.h"

#include <jansson.h>
#include <stdio.h>

#include "routing/potential/direction_field.h"

enum { JSON_FORM = JSON_REAL_PRECISION(15) };

// Returns the route field of the group's first agent class.
static int32_t first_field(const Site *site, int group) {
    return site->class_table.classes.items[site->class_table.first_class[group]].field;
}

static json_t *rings_of(const Shape *shape) {
    json_t *rings = json_array();
    for (int r = 0; r < shape->ring_count; r++) {
        json_t *ring = json_array();
        for (int e = shape->ring_start[r]; e < shape->ring_start[r + 1]; e++) {
            json_array_append_new(ring,
                                  json_pack("[ff]", shape->edges[e].a.x, shape->edges[e].a.y));
        }
        json_array_append_new(rings, ring);
    }
    return rings;
}

static json_t *ring_of_line(Segment line) {
    return json_pack("[[[ff][ff]]]", line.a.x, line.a.y, line.b.x, line.b.y);
}

static json_t *floor_plan(const Scenario *scenario, int floor) {
    json_t *exits = json_array();
    for (const Exit *door = scenario->exits; door < scenario->exits + scenario->exit_count;
         door++) {
        if (door->floor == floor) {
            json_array_append_new(exits,
                                  door->is_area ? rings_of(&door->area) : ring_of_line(door->line));
        }
    }
    json_t *links = json_array();
    for (const Link *link = scenario->links; link < scenario->links + scenario->link_count;
         link++) {
        if (link->floors[0] == floor || link->floors[1] == floor) {
            json_array_append_new(links, ring_of_line(link->line));
        }
    }
    return json_pack("{ss so so so}", "name", scenario->floors[floor].name, "rings",
                     rings_of(&scenario->floors[floor].walkable), "exits", exits, "links", links);
}

char *view_plan(const LiveRun *run) {
    const Scenario *scenario = run->scenario;
    json_t *floors = json_array();
    for (int floor = 0; floor < scenario->floor_count; floor++) {
        json_array_append_new(floors, floor_plan(scenario, floor));
    }
    json_t *groups = json_array();
    for (int g = 0; g < scenario->group_count; g++) {
        json_array_append_new(groups,
                              json_pack("{ss sb}", "name", scenario->groups[g].name, "routed",
                                        first_field(&simulation_world(run->sim)->site, g) >= 0));
    }
    const json_t *echo = live_run_echo(run);
    json_t *plan =
        json_pack("{ss s[ff] so so sO* sO*}", "name", scenario->name, "origin", scenario->origin.x,
                  scenario->origin.y, "floors", floors, "groups", groups, "guidance",
                  json_object_get(echo, "guidance"), "movers", json_object_get(echo, "movers"));
    char *text = json_dumps(plan, JSON_FORM | JSON_COMPACT);
    json_decref(plan);
    return text;
}

// JSON is YAML too.
char *view_guidance(const LiveRun *run) {
    const json_t *guides = json_object_get(live_run_echo(run), "guidance");
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    fputs(json_array_size(guides) > 0 ? "guidance:\n" : "guidance: []\n", file);
    for (size_t i = 0; i < json_array_size(guides); i++) {
        fputs("  - ", file);
        json_dumpf(json_array_get(guides, i), file, JSON_FORM);
        fputs("\n", file);
    }
    fclose(file);
    return text;
}

static void append(Numbers *numbers, int count, const double *values) {
    for (int i = 0; i < count; i++) {
        LIST_PUSH(*numbers, (float)values[i]);
    }
}

Numbers view_state(const LiveRun *run, bool playing) {
    Numbers numbers = {0};
    append(&numbers, 4,
           (double[]){live_run_time(run),
                      (double)(run->scenario->people - simulation_status(run->sim).evacuated),
                      live_run_has_ended(run), playing});
    for (int m = 0; m < run->scenario->mover_count; m++) {
        Point place = path_at(&run->scenario->movers[m].path, live_run_time(run)).point;
        append(&numbers, 2, (double[]){place.x, place.y});
    }
    const People *people = &simulation_world(run->sim)->crowd.people;
    const int32_t *floors = simulation_world(run->sim)->site.site_data.tile_floor;
    for (int32_t i = 0; i < simulation_world(run->sim)->crowd.count.own; i++) {
        if (people->past_exit[i] == 0) {
            append(&numbers, 5,
                   (double[]){people->x[i], people->y[i], people->radius[i],
                              floors[people->tile[i]],
                              simulation_world(run->sim)
                                  ->site.class_table.classes.items[people->agent_class[i]]
                                  .group});
        }
    }
    return numbers;
}

static Vec route_at(const Site *site, const GuidanceRow *row, Point place) {
    const SiteData *site_data = &site->site_data;
    int32_t field = first_field(site, row->group);
    int32_t tile = tiling_locate(&site->tiling, row->floor, (float)place.x, (float)place.y);
    if (tile == NO_TILE || field < 0) {
        return vec(0, 0);
    }
    TileKey key = tiling_key(&site->tiling, tile);
    Vec cells =
        vec((float)(place.x / site_data->cell_size) - (float)(key.column * site_data->tile_cells),
            (float)(place.y / site_data->cell_size) - (float)(key.row * site_data->tile_cells));
    float last = (float)site_data->tile_cells - 1;
    int32_t cell =
        cell_run(site_data, to_ints(clamp(cells.x, 0, last)), to_ints(clamp(cells.y, 0, last)))
            .first;
    return unit(unpack_halves(steering_of(site_data, site->domain.local[tile], field)[cell],
                              STEERING_UNIT));
}

Numbers view_field(const LiveRun *run, Lattice lattice) {
    Numbers numbers = {0};
    GuidanceRow row = lattice.first;
    row.time = live_run_time(run);
    for (int done = 0; done < lattice.rows; done++) {
        row.first.y = lattice.first.first.y + done * row.pitch;
        Point guidance[GUIDANCE_MAX_ROW];
        guidance_along(run->scenario, row, guidance);
        for (int i = 0; i < row.count; i++) {
            Vec route = route_at(&simulation_world(run->sim)->site, &row,
                                 (Point){row.first.x + i * row.pitch, row.first.y});
            append(&numbers, 4, (double[]){route.x, route.y, guidance[i].x, guidance[i].y});
        }
    }
    return numbers;
}
