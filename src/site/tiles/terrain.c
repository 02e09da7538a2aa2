#include "site/tiles/terrain.h"

#include "site/tiles/tables.h"
#include "site/tiles/tile_regions.h"

// m. A wall that runs along a link's line belongs to both sides of it.
#define LINK_OVERLAP 0.005

typedef struct {
    const Site *site;
    TileKey key; // of the tile in hand
    Box near;    // what can matter to it
    LIST(View) views;
    WallList walls;
    LineList lines;
    RegionBuilder regions;
} Builder;

static View start_view(Builder *builder, int32_t floor) {
    const Site *site = builder->site;
    View view = {.floor = floor};
    for (int slot = 0; slot < 9; slot++) {
        TileKey key = {floor, builder->key.row + slot / 3 - 1, builder->key.column + slot % 3 - 1};
        int32_t tile = tiling_find(&site->tiling, key);
        view.around[slot] = tile == NO_TILE ? NO_TILE : site->domain.local[tile];
    }
    const LineList *lines = &site->layout.floors[floor].lines;
    size_t first = builder->lines.count;
    for (size_t g = 0; g < lines->count; g++) {
        const CrossingLine *line = lines->items + g;
        bool own_floor = floor == builder->key.floor;
        if ((own_floor || line->kind != LINE_LINK) &&
            line_matters(&site->layout, line, builder->key)) {
            LIST_PUSH(builder->lines, *line);
        }
    }
    view.lines = span_since(first, builder->lines.count);
    return view;
}

static const WallList *floor_walls(const Builder *builder, int32_t floor) {
    return walls_in_row(&builder->site->layout.floors[floor].walls, builder->key.row);
}

static void add_own_view(Builder *builder) {
    View view = start_view(builder, builder->key.floor);
    size_t first = builder->walls.count;
    select_walls(floor_walls(builder, view.floor), builder->near, &builder->walls);
    view.walls = span_since(first, builder->walls.count);
    view.near_walls = view.walls.count;
    LIST_PUSH(builder->views, view);
}

// A floor's walls near a link, cut off where they pass its line.
static void add_walls_before_link(Builder *builder, int32_t floor, int32_t link) {
    Edge line = link_edge(builder->site->scenario->links + link, floor);
    Box near_link = box_grown(edge_box(line), builder->site->layout.margin);
    double overlap = LINK_OVERLAP * edge_size(line);
    const WallList *walls = floor_walls(builder, floor);
    for (size_t w = 0; w < walls->count; w++) {
        const Wall *wall = walls->items + w;
        if (wall->link == link || !edge_touches_box(wall->edge, builder->near) ||
            !edge_touches_box(wall->edge, near_link)) {
            continue;
        }
        Stretch before =
            stretch_where((Stretch){0, 1}, side_of(line, point_along(wall->edge, 0)) + overlap,
                          side_of(line, point_along(wall->edge, 1)) + overlap);
        if (before.to > before.from) {
            add_wall(&builder->walls, edge_part(wall->edge, before), wall->door, wall->link);
        }
    }
}

static void add_link_view(Builder *builder, CrossingLine line) {
    int32_t number = line_link(builder->site->scenario, &line);
    const Link *link = builder->site->scenario->links + number;
    View view = start_view(builder, floor_across(link, builder->key.floor));
    view.link = line.edge;
    view.on_left = link->floors[0] == builder->key.floor;
    view.counter = line.counter;
    size_t first = builder->walls.count;
    add_walls_before_link(builder, builder->key.floor, number);
    view.near_walls = (int32_t)(builder->walls.count - first);
    add_walls_before_link(builder, view.floor, number);
    view.walls = span_since(first, builder->walls.count);
    LIST_PUSH(builder->views, view);
}

static Span add_views(Builder *builder) {
    size_t first = builder->views.count;
    add_own_view(builder);
    Span lines = builder->views.items[first].lines;
    for (int32_t g = lines.first; g < lines.first + lines.count; g++) {
        if (builder->lines.items[g].kind == LINE_LINK) {
            add_link_view(builder, builder->lines.items[g]);
        }
    }
    return span_since(first, builder->views.count);
}

static Tile build_tile(Builder *builder, TileKey key) {
    const Scenario *scenario = builder->site->scenario;
    builder->key = key;
    builder->near =
        box_grown(tile_box(key.column, key.row, scenario->tile), builder->site->layout.margin);
    Tile tile = {.column = key.column, .row = key.row, .views = add_views(builder)};
    for (int32_t v = 0; v < tile.views.count; v++) {
        View *view = builder->views.items + tile.views.first + v;
        view->gates = regions_of_gates(&builder->regions, view->floor, builder->near);
    }
    regions_of_tile(&builder->regions, key, &tile);
    return tile;
}

void terrain_adopt(Site *site, TerrainArray array, void *memory) {
    size_t number = 0;
    while (number < site->terrain_arrays.count &&
           site->terrain_arrays.items[number].member != array.member) {
        number++;
    }
    if (number == site->terrain_arrays.count) {
        LIST_PUSH(site->terrain_arrays, array);
    }
    site->terrain_arrays.items[number] = array;
    free(*terrain_pointer(&site->terrain, array));
    *terrain_pointer(&site->terrain, array) = memory;
}

void terrain_adopt_walls(Site *site, size_t member, const WallList *list) {
    size_t room = list->count + MAX_LANES;
    for (size_t array = member; array < member + sizeof(Walls); array += sizeof(void *)) {
        terrain_adopt(site, (TerrainArray){array, room * sizeof(float)}, NEW(float, room));
    }
    Walls walls = *(const Walls *)((const char *)&site->terrain + member);
    for (size_t w = 0; w < list->count; w++) {
        const Wall *wall = list->items + w;
        walls.ax[w] = wall->edge.ax;
        walls.ay[w] = wall->edge.ay;
        walls.bx[w] = wall->edge.bx;
        walls.by[w] = wall->edge.by;
        float x = walls.span_x[w] = wall->edge.bx - wall->edge.ax;
        float y = walls.span_y[w] = wall->edge.by - wall->edge.ay;
        walls.length2[w] = x * x + y * y;
        walls.per_length2[w] = 1.0F / walls.length2[w];
        walls.door[w] = wall->door;
    }
}

void terrain_create(Site *site) {
    const Scenario *scenario = site->scenario;
    site->terrain = (Terrain){
        .tile_size = (float)scenario->tile,
        .cell_size = (float)scenario_cell(scenario),
        .max_radius = (float)scenario->max_radius,
        .tile_cells = scenario->cells_per_tile,
        .field_count = (int32_t)site->fields.count,
        .door_count = scenario->exit_count + (int32_t)site->layout.shared_doors.count,
    };
    tables_create(site);
    terrain_lay_tiles(site);
}

void terrain_lay_tiles(Site *site) {
    const Scenario *scenario = site->scenario;
    const Domain *domain = &site->domain;
    site->terrain.tile_count = domain->own;
    ADOPT_NEW(site, tiles, domain->own);
    ADOPT_NEW(site, tile_floor, domain->count);
    Builder builder = {.site = site, .regions.scenario = scenario};
    for (int32_t tile = 0; tile < domain->count; tile++) {
        site->terrain.tile_floor[tile] = site_tile_key(site, tile).floor;
        if (tile < domain->own) {
            site->terrain.tiles[tile] = build_tile(&builder, site_tile_key(site, tile));
        }
    }
    ADOPT(site, views, builder.views.items, builder.views.count);
    ADOPT(site, lines, builder.lines.items, builder.lines.count);
    ADOPT(site, regions, builder.regions.regions.items, builder.regions.regions.count);
    ADOPT(site, region_edges, builder.regions.edges.items, builder.regions.edges.count);
    size_t side = scenario->cells_per_tile + 2;
    ADOPT_NEW(site, aims, domain->own * site->fields.count * side * side);
    terrain_adopt_walls(site, offsetof(Terrain, walls), &builder.walls);
    free(builder.walls.items);
}

void terrain_free(Site *site) {
    for (size_t a = 0; a < site->terrain_arrays.count; a++) {
        free(*terrain_pointer(&site->terrain, site->terrain_arrays.items[a]));
    }
    free(site->terrain_arrays.items);
}
