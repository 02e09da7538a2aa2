#include "site/site.h"

#include "partition/comm/comm.h"
#include "site/tiles/site_arrays.h"
#include "site/walls/body_room.h"

void site_prepare(const Comm *comm, Site *site, const Scenario *scenario) {
    *site =
        (Site){.comm = comm, .scenario = scenario, .barred = NEW(int32_t, counter_count(scenario))};
    layout_create(&site->layout, scenario);
    tiling_create(&site->tiling, &site->layout);
    class_table_create(&site->class_table, scenario);
}

static void take_tiles(Site *site, const int32_t *owner) {
    domain_create(&site->domain, &site->graph, owner, comm_rank(site->comm), comm_size(site->comm));
    site->domain.comm = site->comm;
}

bool site_build(Site *site, const int64_t *people, Error *error) {
    const Comm *comm = site->comm;
    site->graph = tiling_graph(comm, &site->tiling, &site->layout);
    for (int32_t tile = 0; people && tile < site->graph.count; tile++) {
        site->graph.people[tile] = (int32_t)people[tile];
    }
    int32_t *owner = NEW(int32_t, site->graph.count);
    bool partitioned = tile_graph_partition(comm, &site->graph, owner, error);
    if (partitioned) {
        take_tiles(site, owner);
        site_data_create(site);
    }
    free(owner);
    return partitioned;
}

void site_repartition(Site *site, const int32_t *owner) {
    domain_free(&site->domain);
    take_tiles(site, owner);
    site_data_build_tiles(site);
}

void site_archive(Site *site, Archive *archive) {
    ARCHIVE_ARRAY(archive, site->barred, counter_count(site->scenario));
    ARCHIVE_ARRAY(archive, site->class_table.uses_exit,
                  site->class_table.classes.count * site->scenario->exit_count);
}

void site_free(Site *site) {
    site_data_free(site);
    domain_free(&site->domain);
    tile_graph_free(&site->graph);
    tiling_free(&site->tiling);
    layout_free(&site->layout);
    free(site->fields.items);
    free(site->barred);
    class_table_free(&site->class_table);
}

bool site_has_room(const Site *site, int floor, Point point, double radius) {
    const WallIndex *walls = &site->layout.floors[floor].walls;
    return room_at(walls_in_row(walls, floor_div(point.y, walls->tile_size)), point, 2 * radius) >=
           radius;
}
