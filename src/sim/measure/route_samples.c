#include "sim/measure/route_samples.h"

#include "routing/potential/direction_field.h"
#include "sim/parts.h"

static bool is_near_site(Point place) {
    return fabs(place.x) < SCENARIO_MAX_EXTENT && fabs(place.y) < SCENARIO_MAX_EXTENT;
}

// Returns STEERING_UNKNOWN, which is 0, unless the place is in one of the rank's own tiles.
static int32_t steering_at(const Site *site, int32_t field, int floor, Point place) {
    const SiteData *site_data = &site->site_data;
    int32_t tile = field >= 0 && is_near_site(place)
                       ? tiling_locate(&site->tiling, floor, (float)place.x, (float)place.y)
                       : NO_TILE;
    int32_t local = tile == NO_TILE ? NO_TILE : site->domain.local[tile];
    if (local == NO_TILE || local >= site->domain.own) {
        return STEERING_UNKNOWN;
    }
    TileKey key = tiling_key(&site->tiling, tile);
    Vec cells =
        vec((float)(place.x / site_data->cell_size) - (float)(key.column * site_data->tile_cells),
            (float)(place.y / site_data->cell_size) - (float)(key.row * site_data->tile_cells));
    float last = (float)site_data->tile_cells - 1;
    int32_t cell =
        cell_run(site_data, to_ints(clamp(cells.x, 0, last)), to_ints(clamp(cells.y, 0, last)))
            .first;
    return steering_of(site_data, local, field)[cell];
}

void sample_routes(Simulation *sim, int group, int floor, RouteSample *samples, size_t count) {
    World *world = &sim->world;
    const ClassTable *table = &world->site.class_table;
    int32_t field = table->classes.items[table->first_class[group]].field;
    world_fetch_routes(world);
    int64_t *points = NEW(int64_t, count);
    for (size_t s = 0; s < count; s++) {
        points[s] = steering_at(&world->site, field, floor, samples[s].place);
    }
    comm_sum(sim->comm, points, count);
    for (size_t s = 0; s < count; s++) {
        Vec direction = unit(unpack_halves((int32_t)points[s], STEERING_UNIT));
        samples[s].direction = (Point){direction.x, direction.y};
        if (is_near_site(samples[s].place)) {
            GuidanceRow row = {floor, group, world_time(world), samples[s].place, 1, 1};
            guidance_along(world->scenario, row, &samples[s].guidance);
        }
    }
    free(points);
}
