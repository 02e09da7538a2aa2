#include "sim/state/records.h"

#include <assert.h>
#include <string.h>

#include "core/agents/person.h"
#include "partition/comm/comm.h"
#include "routing/cells.h"
#include "sim/parts.h"
#include "sim/state/assembly.h"
#include "sim/state/record_delivery.h"

static_assert(sizeof(Stall) == 40 && sizeof(ProbeCell) == 4 && READINGS == 4 && PLANES == 4 &&
                  COST_WORDS == 2,
              "checkpoints store these: a change needs a new format");

StoredFields stored_fields_of(const FieldList *fields) {
    StoredFields stored = {.count = fields->count - 1};
    for (int32_t f = 0; f < stored.count; f++) {
        stored.number[f] = fields->number[f + 1];
    }
    return stored;
}

void stored_fields_archive(StoredFields *fields, Archive *archive) {
    ARCHIVE(archive, fields->count);
    if (fields->count < 0 || fields->count > MAX_STORED_FIELDS) {
        archive->is_malformed = true;
        fields->count = 0;
    }
    for (int32_t f = 0; f < fields->count; f++) {
        char *name = archive->is_reading ? NULL : memory_copy_text(field_name(fields->number[f]));
        archive_text(archive, &name);
        fields->number[f] = field_find(name);
        free(name);
    }
}

static void list_words(TileArrays *arrays, const void *memory, size_t words, const int32_t *first) {
    if (memory && words > 0) {
        LIST_PUSH(*arrays, (TileArray){(char *)memory, true, words * WORD, first});
    }
}

static void list_potential(TileArrays *arrays, const PotentialSolver *solver, const Site *site) {
    const Potential *potential = &solver->potential;
    size_t cells = grid_size(&site->site_data);
    size_t layers = potential->layer_count;
    list_words(arrays, potential->crowd, PLANES * cells, NULL);
    list_words(arrays, potential->step_costs, layers * COST_WORDS * cells, NULL);
    list_words(arrays, potential->values, layers * cells, NULL);
    list_words(arrays, potential->pending, layers * sizeof(int64_t) / WORD, NULL);
    for (size_t layer = 0; layer < layers; layer++) {
        list_words(arrays, potential->outlet_values, 1,
                   solver->first_outlet + layer * site->domain.own);
    }
}

static void list_kept_fields(TileArrays *arrays, const KeptFields *kept, size_t tile_cells) {
    for (size_t v = 0; v < kept->value_count; v++) {
        LIST_PUSH(*arrays, (TileArray){(char *)kept->values[v], false,
                                       tile_cells * tile_cells * sizeof(float), NULL});
    }
}

static void list_routes(TileArrays *arrays, const Simulation *sim, RecordUse use) {
    const SiteData *site_data = &sim->world.context.site_data;
    list_words(arrays, site_data->steering, site_data->field_count * (size_t)grid_size(site_data),
               NULL);
    if (use == RECORDS_TO_MOVE) {
        list_words(arrays, site_data->alternatives,
                   2 * (size_t)grid_size(site_data) * site_data->slot_count, NULL);
    }
    list_potential(arrays, &sim->router.solver, &sim->world.site);
    list_kept_fields(arrays, &sim->router.kept, site_data->tile_cells);
}

static void list_maps(TileArrays *arrays, const MapRecorder *maps) {
    const Probes *probes = &maps->probes;
    for (size_t column = 0; probes->x && column < PLACE_COLUMNS; column++) {
        list_words(arrays, probes->x + column * probes->count, 1, maps->first_probe);
    }
    for (size_t reading = 0; probes->readings && reading < READINGS; reading++) {
        list_words(arrays, probes->readings + reading * probes->count, 1, maps->first_probe);
    }
    if (maps->cells) {
        LIST_PUSH(*arrays,
                  (TileArray){(char *)maps->cells, false, sizeof(ProbeCell), maps->first_probe});
    }
}

// The `tile` field is left out, since it is the record's. So are the arrays that a rank does not
// have, which would be empty.
static TileArrays list_arrays(const Simulation *sim, const int32_t *first_person,
                              const StoredFields *fields, RecordUse use) {
    TileArrays arrays = {0};
    for (int32_t f = 0; f < fields->count; f++) {
        int number = fields->number[f];
        uint32_t *column = number == NO_FIELD ? NULL : sim->world.crowd.people.column[number];
        LIST_PUSH(arrays, (TileArray){(char *)column, column != NULL, WORD, first_person});
    }
    if (use != RECORDS_WITHOUT_ROUTES) {
        list_routes(&arrays, sim, use);
    }
    list_maps(&arrays, &sim->maps);
    LIST_PUSH(arrays, (TileArray){(char *)sim->stalls.latest, false, sizeof(Stall), NULL});
    LIST_PUSH(arrays, (TileArray){(char *)sim->stalls.longest, false, sizeof(Stall), NULL});
    return arrays;
}

// Returns the offset of a tile's part in bytes.
static size_t offset_of(const TileArray *array, int32_t tile) {
    return (size_t)(array->first ? array->first[tile] : tile) * array->item_bytes;
}

static size_t part_bytes(const TileArray *array, int32_t tile) {
    return offset_of(array, tile + 1) - offset_of(array, tile);
}

static size_t record_bytes(const TileArrays *arrays, int32_t tile) {
    size_t bytes = sizeof(Record);
    for (size_t a = 0; a < arrays->count; a++) {
        bytes += part_bytes(arrays->items + a, tile);
    }
    return bytes;
}

static bool needs_copy(const TileArray *array, const Backend *backend) {
    return array->is_on_backend && !backend->on_host;
}

Packer packer_create(Simulation *sim, RecordUse use) {
    Packer packer = {.sim = sim, .first_person = crowd_fetch_tile_starts(&sim->world.crowd)};
    StoredFields fields = stored_fields_of(&sim->world.crowd.fields);
    packer.arrays = list_arrays(sim, packer.first_person, &fields, use);
    for (TileArray *array = packer.arrays.items; array < packer.arrays.items + packer.arrays.count;
         array++) {
        if (needs_copy(array, sim->world.backend)) {
            size_t bytes = offset_of(array, sim->world.site.domain.own);
            char *copy = memory_resize(NULL, bytes, 1);
            backend_fetch(sim->world.backend, copy, array->memory, 0, bytes);
            array->memory = copy;
        }
    }
    return packer;
}

void packer_free(Packer *packer) {
    for (size_t a = 0; a < packer->arrays.count; a++) {
        if (needs_copy(packer->arrays.items + a, packer->sim->world.backend)) {
            free(packer->arrays.items[a].memory);
        }
    }
    free(packer->arrays.items);
    free(packer->first_person);
}

size_t packer_bytes(const Packer *packer) {
    size_t bytes = 0;
    for (int32_t tile = 0; tile < packer->sim->world.site.domain.own; tile++) {
        bytes += record_bytes(&packer->arrays, tile);
    }
    return bytes;
}

void packer_add_tile(const Packer *packer, int32_t tile, TextBuffer *records) {
    assert(tile >= 0 && tile < packer->sim->world.site.domain.own);
    const int32_t *first_probe = packer->sim->maps.first_probe;
    Record record = {.tile = packer->sim->world.site.domain.global[tile],
                     .people = packer->first_person[tile + 1] - packer->first_person[tile],
                     .probes = first_probe[tile + 1] - first_probe[tile],
                     .words = (int32_t)(record_bytes(&packer->arrays, tile) / WORD)};
    text_add_bytes(records, &record, sizeof record);
    for (const TileArray *array = packer->arrays.items;
         array < packer->arrays.items + packer->arrays.count; array++) {
        text_add_bytes(records, array->memory + offset_of(array, tile), part_bytes(array, tile));
    }
}

static void index_records(const Domain *domain, const TextBuffer *records, const Record **by_tile) {
    for (const Record *record = NULL; (record = next_record(records, record));) {
        if (record->tile != NO_TILE && domain->owner[record->tile] == comm_rank(domain->comm)) {
            by_tile[domain->local[record->tile]] = record;
        }
    }
}

// `next` points to this array's part in each tile's record, and is moved past it.
static void fill_array(Simulation *sim, const TileArray *array, const char **next) {
    Backend *backend = sim->world.backend;
    size_t first = offset_of(array, 0);
    size_t end = offset_of(array, sim->world.site.domain.own);
    char *host = needs_copy(array, backend) ? memory_resize(NULL, end, 1) : array->memory;
    for (int32_t tile = 0; tile < sim->world.site.domain.own; tile++) {
        if (host) {
            memcpy(host + offset_of(array, tile), next[tile], part_bytes(array, tile));
        }
        next[tile] += part_bytes(array, tile);
    }
    if (host != array->memory) {
        backend->calls->copy(backend, array->memory + first, host + first, end - first, COPY_IN);
        backend->calls->wait(backend);
        free(host);
    }
}

static bool fill_arrays(Simulation *sim, const Record *const *by_tile, const int32_t *first_person,
                        const StoredFields *fields, RecordUse use) {
    int32_t tiles = sim->world.site.domain.own;
    TileArrays arrays = list_arrays(sim, first_person, fields, use);
    const char **next = NEW(const char *, tiles);
    bool fits = !backend_failed(sim->world.backend);
    for (int32_t tile = 0; tile < tiles; tile++) {
        fits = fits && record_bytes(&arrays, tile) == by_tile[tile]->words * WORD;
        next[tile] = (const char *)(by_tile[tile] + 1);
    }
    for (size_t a = 0; a < arrays.count && fits; a++) {
        fill_array(sim, arrays.items + a, next);
    }
    free((void *)next);
    free(arrays.items);
    return fits;
}

static bool is_stored(const StoredFields *fields, int number) {
    for (int32_t f = 0; f < fields->count; f++) {
        if (fields->number[f] == number) {
            return true;
        }
    }
    return false;
}

static void initialise_missing_fields(Crowd *crowd, const StoredFields *fields) {
    Person initial = initial_person();
    for (int32_t f = 1; f < crowd->fields.count; f++) {
        int number = crowd->fields.number[f];
        if (!is_stored(fields, number)) {
            crowd_fill_column(crowd, number, initial.column[number]);
        }
    }
}

static bool unpack(Simulation *sim, const Record *const *by_tile, const StoredFields *fields,
                   RecordUse use) {
    int32_t tiles = sim->world.site.domain.own;
    int32_t *first_person = NEW(int32_t, tiles + 1);
    int32_t *first_probe = NEW(int32_t, tiles + 1);
    for (int32_t tile = 0; tile < tiles; tile++) {
        first_person[tile + 1] = first_person[tile] + by_tile[tile]->people;
        first_probe[tile + 1] = first_probe[tile] + by_tile[tile]->probes;
    }
    create_crowd(&sim->world, sim->world.backend);
    crowd_reserve(&sim->world.crowd, first_person[tiles]);
    attach_to_tiles(sim);
    map_recorder_create_blank(&sim->maps, &sim->world.site, sim->world.backend, first_probe);
    bool fits = fill_arrays(sim, by_tile, first_person, fields, use);
    if (fits) {
        crowd_assign_tiles(&sim->world.crowd, first_person);
        initialise_missing_fields(&sim->world.crowd, fields);
    }
    exchange_and_sort(&sim->exchange, &sim->world.crowd);
    free(first_person);
    return fits;
}

bool records_unpack(Simulation *sim, const TextBuffer *records, const StoredFields *fields,
                    RecordUse use) {
    const Domain *domain = &sim->world.site.domain;
    TextBuffer received = deliver_records(domain, records);
    const Record **by_tile = NEW(const Record *, domain->own);
    index_records(domain, records, by_tile);
    index_records(domain, &received, by_tile);
    bool fits = unpack(sim, by_tile, fields, use);
    free((void *)by_tile);
    free(received.items);
    return fits;
}
