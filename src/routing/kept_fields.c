#include "routing/kept_fields.h"

#include <string.h>

#include "routing/closures.h"
#include "routing/static/repair.h"

int32_t layers_to_keep(const Site *site) {
    if (site->slot_count > 0) {
        return 0;
    }
    for (size_t f = 0; f < site->fields.count; f++) {
        if (site->fields.items[f].replans) {
            return 0;
        }
    }
    bool changes = site->scenario->has_steered_closures;
    bool reopens = false;
    for (int c = 0; c < counter_count(site->scenario); c++) {
        const Control *control = counter_control(site->scenario, c);
        for (int i = 0; i < control->shut_count; i++) {
            bool lasts = isinf(control->shut[i].until);
            changes |= lasts && control->shut[i].from > 0;
            reopens |= !lasts && control->reroute;
        }
    }
    return reopens ? MAX_LAYERS : changes;
}

static size_t barred_bytes(const Site *site) {
    return counter_count(site->scenario) * sizeof *site->barred;
}

static size_t cell_count(const Site *site) {
    return (size_t)site->domain.count * site->site_data.tile_cells * site->site_data.tile_cells;
}

void kept_fields_create(KeptFields *kept, const Site *site) {
    int32_t layer_count = layers_to_keep(site);
    if (layer_count == 0) {
        return;
    }
    size_t value_count = layer_count * site->fields.count;
    *kept = (KeptFields){layer_count, .values = NEW(float *, value_count), value_count};
    for (int32_t layer = 0; layer < layer_count; layer++) {
        kept->barred[layer] = memory_copy(site->barred, barred_bytes(site), 1);
    }
    kept_fields_resize(kept, site);
}

void kept_fields_free(KeptFields *kept) {
    for (size_t v = 0; v < kept->value_count; v++) {
        free(kept->values[v]);
    }
    for (int32_t layer = 0; layer < kept->layer_count; layer++) {
        free(kept->barred[layer]);
    }
    free((void *)kept->values);
    *kept = (KeptFields){0};
}

void kept_fields_resize(KeptFields *kept, const Site *site) {
    for (size_t v = 0; v < kept->value_count; v++) {
        free(kept->values[v]);
        kept->values[v] = NEW(float, cell_count(site));
    }
}

static float *values_of(const KeptFields *kept, int32_t number, int32_t layer) {
    return kept->values[number * kept->layer_count + layer];
}

void kept_fields_set(KeptFields *kept, const RouteField *field, int32_t number) {
    for (int32_t layer = 0; layer < kept->layer_count; layer++) {
        memcpy(values_of(kept, number, layer), field->values,
               cell_count(field->site) * sizeof(float));
    }
}

void kept_fields_archive(KeptFields *kept, const Site *site, Archive *archive) {
    if (archive->is_reading && !archive_has_more(archive)) {
        return;
    }
    int32_t layer_count = kept->layer_count;
    ARCHIVE(archive, layer_count);
    archive->is_malformed |= layer_count != 0 && layer_count != layers_to_keep(site);
    if (archive->is_reading && !archive->is_malformed && layer_count > 0) {
        kept_fields_create(kept, site);
    }
    for (int32_t layer = 0; layer < kept->layer_count; layer++) {
        ARCHIVE_ARRAY(archive, kept->barred[layer], counter_count(site->scenario));
    }
}

// The steering points come from both layers, so a tile that changes in one is stored from both.
static void store_layers(const KeptFields *kept, RouteField *layers, int32_t number, double time) {
    Site *site = layers->site;
    bool *changed = NEW(bool, site->domain.own);
    for (int32_t layer = 0; layer < kept->layer_count; layer++) {
        for (int32_t tile = 0; tile < site->domain.own; tile++) {
            changed[tile] |= route_field_mesh(layers + layer, tile) != NULL;
        }
    }
    for (int32_t layer = 0; layer < kept->layer_count; layer++) {
        bar_routes(site, time, layer == LASTING_LAYER);
        route_field_add_meshes(layers + layer, changed);
        route_field_store(layers + layer, number);
    }
    free(changed);
}

static void update_field(const KeptFields *kept, Site *site, int32_t number, double time,
                         bool afresh) {
    RouteField layers[MAX_LAYERS] = {{.site = site}};
    for (int32_t layer = 0; layer < kept->layer_count; layer++) {
        bar_routes(site, time, layer == LASTING_LAYER);
        route_field_open(layers + layer, site, site->fields.items + number, ROUTE_WALL_COST);
        layers[layer].values = values_of(kept, number, layer);
        if (afresh) {
            route_field_solve_tiles(layers + layer, NULL);
        } else {
            route_field_repair(layers + layer, kept->barred[layer]);
        }
    }
    store_layers(kept, layers, number, time);
    for (int32_t layer = 0; layer < kept->layer_count; layer++) {
        layers[layer].values = NULL;
        route_field_free(layers + layer);
    }
}

void kept_fields_update(KeptFields *kept, Site *site, double time, bool afresh) {
    if (kept->layer_count == 0) { // as after an older checkpoint, or when steering begins
        kept_fields_create(kept, site);
        afresh = true;
    }
    for (size_t f = 0; f < site->fields.count; f++) {
        update_field(kept, site, (int32_t)f, time, afresh);
    }
    for (int32_t layer = 0; layer < kept->layer_count; layer++) {
        bar_routes(site, time, layer == LASTING_LAYER);
        memcpy(kept->barred[layer], site->barred, barred_bytes(site));
    }
}
