#include "routing/guidance/guidance_field.h"

#include <string.h>

#include "routing/cells.h"

// A cell beside a wall takes its guidance from a point this far from the wall. Otherwise the edge
// of a stroke could leave a channel along the wall that draws people, but is too narrow for them to
// keep to.
#define INWARD 0.7F // m

static int32_t pack_guidance(Point guidance) {
    return (int32_t)lround(guidance.y / GUIDANCE_UNIT) * 0x10000 |
           ((int32_t)lround(guidance.x / GUIDANCE_UNIT) & 0xFFFF);
}

// Each wall pushes, so in a narrow passage this ends near the middle.
static Vec away_from_walls(const SiteData *site_data, int32_t tile, int32_t agent_class,
                           Vec place) {
    Bodies bodies = {.site_data = site_data,
                     .tile = site_data->tiles + tile,
                     .position = place,
                     .agent_class = agent_class};
    NearWalls walls = {.count = 1};
    for (int pass = 0; pass < 4 && walls.count > 0; pass++) {
        find_near_walls(&bodies, INWARD, &walls);
        for (int k = 0; k < walls.count; k++) {
            bodies.position =
                minus(bodies.position, times(walls.toward[k], (INWARD - walls.distance[k]) /
                                                                  (float)(1 + walls.count)));
        }
    }
    return bodies.position;
}

// Averages over 3 × 3 cells round each place of a row, because nobody could keep to a channel one
// cell wide between two guides.
static void smooth_guidance(const Scenario *scenario, GuidanceRow row, Point *means) {
    memset(means, 0, row.count * sizeof *means);
    for (int north = -1; north <= 1; north++) {
        GuidanceRow wider = row;
        wider.first = (Point){row.first.x - row.pitch, row.first.y + north * row.pitch};
        wider.count += 2;
        Point raw[GUIDANCE_MAX_ROW];
        guidance_along(scenario, wider, raw);
        for (int i = 0; i < row.count; i++) {
            means[i].x += (raw[i].x + raw[i + 1].x + raw[i + 2].x) / 9;
            means[i].y += (raw[i].y + raw[i + 1].y + raw[i + 2].y) / 9;
        }
    }
}

static void lay_row(const Site *site, int32_t tile, int32_t agent_class, GuidanceRow row,
                    Point *guidance_field) {
    smooth_guidance(site->scenario, row, guidance_field);
    for (int i = 0; i < row.count; i++) {
        Vec place = vec((float)(row.first.x + i * row.pitch), (float)row.first.y);
        Vec inward = away_from_walls(&site->site_data, tile, agent_class, place);
        if (inward.x != place.x || inward.y != place.y) {
            smooth_guidance(
                site->scenario,
                (GuidanceRow){row.floor, row.group, row.time, {inward.x, inward.y}, row.pitch, 1},
                guidance_field + i);
        }
    }
}

// Returns false if there is no guidance in the patch or its rim.
static bool lay_patch(const Site *site, int32_t tile, int32_t agent_class, double time,
                      int32_t *words) {
    int32_t group = site->class_table.classes.items[agent_class].group;
    int32_t side = grid_side(&site->site_data);
    double pitch = scenario_cell(site->scenario);
    TileKey key = site_tile_key(site, tile);
    Point first = {key.column * site->scenario->tile - pitch / 2,
                   key.row * site->scenario->tile - pitch / 2};
    double rim = INWARD + pitch;
    Box reach = {{first.x - rim, first.y - rim},
                 {first.x + side * pitch + rim, first.y + side * pitch + rim}};
    if (!guidance_reaches(site->scenario, key.floor, reach)) {
        return false;
    }
    bool guided = false;
    for (int64_t row = 0; row < side; row++) {
        Point guidance_field[GUIDANCE_MAX_ROW];
        lay_row(site, tile, agent_class,
                (GuidanceRow){
                    key.floor, group, time, {first.x, first.y + (double)row * pitch}, pitch, side},
                guidance_field);
        for (int64_t i = 0; i < side; i++) {
            words[row * side + i] = words[(side + i) * side + row] =
                pack_guidance(guidance_field[i]);
            guided = guided || words[row * side + i] != 0;
        }
    }
    return guided;
}

void guidance_field_upload(Backend *backend, Buffer *buffer, const Site *site, const Layer *layers,
                           int32_t layer_count, double time) {
    int32_t patches = site->domain.own * layer_count;
    size_t each = grid_size(&site->site_data) * GUIDANCE_WORDS;
    LIST(int32_t) words = {0};
    LIST_RESERVE(words, patches + each);
    int32_t guided = 0;
    for (int32_t patch = 0; patch < patches; patch++) {
        LIST_RESERVE(words, patches + (guided + 1) * each);
        bool any = lay_patch(site, patch / layer_count, layers[patch % layer_count].agent_class,
                             time, words.items + patches + guided * each);
        words.items[patch] = any ? guided++ : -1;
    }
    size_t bytes = (patches + guided * each) * sizeof(int32_t);
    buffer_reserve(backend, buffer, bytes + 1, 0);
    if (!backend_failed(backend)) {
        memcpy(buffer_staging(backend, buffer), words.items, bytes);
        buffer_upload(backend, buffer, bytes);
    }
    free(words.items);
}
