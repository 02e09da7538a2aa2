#include "io/report/plan.h"

#include <stdio.h>

#include "core/base/memory.h"
#include "io/report/grids.h"
#include "io/results/directory.h"
#include "io/results/format.h"
#include "io/results/json.h"
#include "io/results/maps.h"
#include "io/results/trajectory.h"

static void move_text(json_t *object, const char *key, char *text) {
    set_text(object, key, text ? text : "");
    H5free_memory(text);
}

static void add_floors(json_t *plan, const StoredTable *table, size_t count) {
    json_t *floors = add_array(plan, "floors");
    for (size_t f = 0; f < count && stored_check(table, true); f++) {
        char group[32];
        snprintf(group, sizeof group, "floors/%zu", f);
        json_t *floor = append_object(floors);
        move_text(floor, "name", stored_text(table, group, "name"));
        move_text(floor, "wkt", stored_text(table, group, "wkt_geometry"));
    }
}

static void add_places(json_t *places, const char *directory, Error *error) {
    StoredTable table = stored_open(directory, MAPS_FILE, PLACES_DATASET, place_row_type(), error);
    PlaceRow row = {0};
    for (int64_t p = 0; stored_read(&table, p, 1, &row) > 0; p++) {
        json_t *place = append_object(places);
        move_text(place, "kind", (char *)row.kind);
        move_text(place, "name", (char *)row.name);
        move_text(place, "wkt", (char *)row.wkt_geometry);
        set_integer(place, "floor", row.floor);
        row = (PlaceRow){0};
    }
    stored_close(&table);
}

json_t *plan_read(const char *directory, const json_t *summary, const json_t *maps,
                  int64_t most_cells, Error *error) {
    bool has_maps = directory_owner(directory, MAPS_FILE) == OWNER_THRONG;
    if (!has_maps && !directory_holds(directory, TRAJECTORY_FILE)) {
        return json_null();
    }
    StoredTable table =
        has_maps ? stored_open(directory, MAPS_FILE, CELLS_DATASET, map_row_type(), error)
                 : stored_open(directory, TRAJECTORY_FILE, TRAJECTORY_DATASET,
                               trajectory_row_type(SHORT_ROW_BYTES), error);
    json_t *plan = json_object();
    add_floors(plan, &table, json_object_size(json_object_get(summary, "floors")));
    json_t *places = add_array(plan, "places");
    if (has_maps) {
        add_places(places, directory, error);
        json_t *read = maps ? NULL
                            : grids_read(&table, json_array_size(json_object_get(plan, "floors")),
                                         number_at(summary, "simulated_time"), most_cells);
        grids_add(plan, maps ? maps : read);
        json_decref(read);
    }
    stored_close(&table);
    return plan;
}
