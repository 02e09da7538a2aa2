#include "app/sketch/views.h"

#include <stdio.h>

#include "io/results/json.h"

static const json_t *scenario_key(const LiveRun *run, const char *key) {
    return json_object_get(json_object_get(run->plan, "scenario"), key);
}

static json_t *local_rings(const LiveRun *run, const json_t *item) {
    json_t *rings = json_deep_copy(json_object_get(item, "rings"));
    size_t r = 0, p = 0;
    json_t *ring = NULL, *point = NULL;
    json_array_foreach(rings, r, ring) {
        json_array_foreach(ring, p, point) {
            json_t *x = json_array_get(point, 0), *y = json_array_get(point, 1);
            json_real_set(x, json_real_value(x) - run->origin.x);
            json_real_set(y, json_real_value(y) - run->origin.y);
        }
    }
    return rings;
}

static json_t *rings_on_floor(const LiveRun *run, const char *list, size_t floor) {
    json_t *found = json_array();
    size_t i = 0, f = 0;
    json_t *item = NULL, *number = NULL;
    json_array_foreach(json_object_get(run->plan, list), i, item) {
        json_array_foreach(json_object_get(item, "floors"), f, number) {
            if (json_integer_value(number) == (json_int_t)floor) {
                json_array_append_new(found, local_rings(run, item));
            }
        }
    }
    return found;
}

char *view_plan(const LiveRun *run) {
    json_t *floors = json_array();
    size_t f = 0;
    json_t *floor = NULL;
    json_array_foreach(json_object_get(run->plan, "floors"), f, floor) {
        json_array_append_new(floors, json_pack("{ss so so so}", "name", text_at(floor, "name"),
                                                "rings", local_rings(run, floor), "exits",
                                                rings_on_floor(run, "exits", f), "links",
                                                rings_on_floor(run, "links", f)));
    }
    json_t *plan =
        json_pack("{ss s[ff] so sO sO* sO*}", "name", run->outline.name, "origin", run->origin.x,
                  run->origin.y, "floors", floors, "groups", json_object_get(run->plan, "groups"),
                  "guidance", scenario_key(run, "guidance"), "movers", scenario_key(run, "movers"));
    char *text = json_dumps(plan, STORED_PRECISION | JSON_COMPACT);
    json_decref(plan);
    return text;
}

// JSON is YAML too.
char *view_guidance(const LiveRun *run) {
    const json_t *guides = scenario_key(run, "guidance");
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    fputs(json_array_size(guides) > 0 ? "guidance:\n" : "guidance: []\n", file);
    for (size_t i = 0; i < json_array_size(guides); i++) {
        fputs("  - ", file);
        json_dumpf(json_array_get(guides, i), file, STORED_PRECISION);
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

// Release it with free().
static void *column_of(const ThrongPeople *people, ThrongColumn column, size_t size) {
    void *values = memory_zeroed(throng_people_count(people), size);
    throng_people_read(people, column, values, throng_people_count(people) * size);
    return values;
}

static void append_people(Numbers *numbers, const LiveRun *run) {
    ThrongPeople *people = throng_people(run->sim, THRONG_ALL_RANKS, NULL);
    double *x = column_of(people, THRONG_PEOPLE_X, sizeof *x);
    double *y = column_of(people, THRONG_PEOPLE_Y, sizeof *y);
    double *radius = column_of(people, THRONG_PEOPLE_RADIUS, sizeof *radius);
    int32_t *floor = column_of(people, THRONG_PEOPLE_FLOOR, sizeof *floor);
    int32_t *group = column_of(people, THRONG_PEOPLE_GROUP, sizeof *group);
    for (size_t p = 0; p < throng_people_count(people); p++) {
        append(
            numbers, 5,
            (double[]){x[p] - run->origin.x, y[p] - run->origin.y, radius[p], floor[p], group[p]});
    }
    free(x);
    free(y);
    free(radius);
    free(floor);
    free(group);
    throng_people_free(people);
}

Numbers view_state(const LiveRun *run, bool playing) {
    Numbers numbers = {0};
    ThrongStatus status = throng_status(run->sim);
    append(&numbers, 4,
           (double[]){status.time, (double)(status.inside + status.to_come), status.has_ended,
                      playing});
    for (int m = 0; m < throng_count(run->sim, THRONG_MOVER); m++) {
        ThrongPoint place = live_run_mover(run, m);
        append(&numbers, 2, (double[]){place.x, place.y});
    }
    append_people(&numbers, run);
    return numbers;
}

Numbers view_field(const LiveRun *run, Lattice lattice) {
    size_t count = (size_t)lattice.rows * lattice.columns;
    ThrongPoint *places = NEW(ThrongPoint, 3 * count);
    ThrongPoint *routes = places + count, *guidance = routes + count;
    for (int p = 0; p < lattice.rows * lattice.columns; p++) {
        int row = p / lattice.columns, column = p % lattice.columns;
        places[p] = (ThrongPoint){run->origin.x + lattice.first.x + column * lattice.pitch,
                                  run->origin.y + lattice.first.y + row * lattice.pitch};
    }
    throng_read_routes(run->sim, throng_name(run->sim, THRONG_GROUP, lattice.group),
                       throng_name(run->sim, THRONG_FLOOR, lattice.floor), places, count, routes,
                       guidance, NULL);
    Numbers numbers = {0};
    for (size_t p = 0; p < count; p++) {
        append(&numbers, 4, (double[]){routes[p].x, routes[p].y, guidance[p].x, guidance[p].y});
    }
    free(places);
    return numbers;
}
