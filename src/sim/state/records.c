#include "sim/state/records.h"

#include <assert.h>
#include <string.h>

#include "partition/comm/comm.h"
#include "partition/comm/redistribute.h"
#include "routing/cells.h"
#include "sim/state/assembly.h"

static_assert(sizeof(Stall) == 40 && sizeof(ProbeCell) == 4 && STATE_COLUMNS == 29 &&
                  READINGS == 4 && PLANES == 4 && COST_WORDS == 2,
              "checkpoints store these: a change needs a new format");

#define WORD sizeof(int32_t)

static void list_words(TileArrays *arrays, const void *memory, size_t words, const int32_t *first) {
    if (memory && words > 0) {
        LIST_PUSH(*arrays, (TileArray){(char *)memory, true, words * WORD, first});
    }
}

static void list_potential(TileArrays *arrays, const PotentialSolver *potential_solver,
                           const Site *site) {
    const Potential *potential = &potential_solver->potential;
    size_t cells = grid_size(&site->terrain);
    size_t layers = potential->layer_count;
    list_words(arrays, potential->crowd, PLANES * cells, NULL);
    list_words(arrays, potential->step_costs, layers * COST_WORDS * cells, NULL);
    list_words(arrays, potential->values, layers * cells, NULL);
    list_words(arrays, potential->pending, layers * sizeof(int64_t) / WORD, NULL);
    for (size_t layer = 0; layer < layers; layer++) {
        list_words(arrays, potential->inlet_values, 1,
                   potential_solver->first_inlet + layer * site->domain.own);
    }
}

static void list_maps(TileArrays *arrays, const MapRecorder *map_recorder) {
    const Probes *probes = &map_recorder->probes;
    for (size_t column = 0; probes->x && column < PLACE_COLUMNS; column++) {
        list_words(arrays, probes->x + column * probes->count, 1, map_recorder->first_probe);
    }
    for (size_t reading = 0; probes->readings && reading < READINGS; reading++) {
        list_words(arrays, probes->readings + reading * probes->count, 1,
                   map_recorder->first_probe);
    }
    if (map_recorder->cells) {
        LIST_PUSH(*arrays, (TileArray){(char *)map_recorder->cells, false, sizeof(ProbeCell),
                                       map_recorder->first_probe});
    }
}

// A person's tile is the record's. Those that a rank does not have would be empty.
static TileArrays list_arrays(const Simulation *sim, const int32_t *first_person) {
    TileArrays arrays = {0};
    const Terrain *terrain = &sim->step.terrain;
    for (int column = 1; column < sim->crowd.columns; column++) {
        list_words(&arrays, sim->crowd.people.column[column], 1, first_person);
    }
    list_words(&arrays, terrain->aims, terrain->field_count * (size_t)grid_size(terrain), NULL);
    list_potential(&arrays, &sim->potential_solver, &sim->site);
    list_maps(&arrays, &sim->map_recorder);
    LIST_PUSH(arrays, (TileArray){(char *)sim->stalls.latest, false, sizeof(Stall), NULL});
    LIST_PUSH(arrays, (TileArray){(char *)sim->stalls.longest, false, sizeof(Stall), NULL});
    return arrays;
}

// Bytes into the array.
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

Packer packer_create(Simulation *sim) {
    Packer packer = {.sim = sim, .first_person = crowd_fetch_tile_starts(&sim->crowd)};
    packer.arrays = list_arrays(sim, packer.first_person);
    for (TileArray *array = packer.arrays.items; array < packer.arrays.items + packer.arrays.count;
         array++) {
        if (needs_copy(array, sim->backend)) {
            size_t bytes = offset_of(array, sim->site.domain.own);
            char *copy = memory_resize(NULL, bytes, 1);
            backend_fetch(sim->backend, copy, array->memory, 0, bytes);
            array->memory = copy;
        }
    }
    return packer;
}

void packer_free(Packer *packer) {
    for (size_t a = 0; a < packer->arrays.count; a++) {
        if (needs_copy(packer->arrays.items + a, packer->sim->backend)) {
            free(packer->arrays.items[a].memory);
        }
    }
    free(packer->arrays.items);
    free(packer->first_person);
}

size_t packer_tile_bytes(const Packer *packer, int32_t tile) {
    return record_bytes(&packer->arrays, tile);
}

void packer_add_tile(const Packer *packer, int32_t tile, TextBuffer *records) {
    const int32_t *first_probe = packer->sim->map_recorder.first_probe;
    Record record = {.tile = packer->sim->site.domain.global[tile],
                     .people = packer->first_person[tile + 1] - packer->first_person[tile],
                     .probes = first_probe[tile + 1] - first_probe[tile],
                     .words = (int32_t)(packer_tile_bytes(packer, tile) / WORD)};
    text_add_bytes(records, &record, sizeof record);
    for (const TileArray *array = packer->arrays.items;
         array < packer->arrays.items + packer->arrays.count; array++) {
        text_add_bytes(records, array->memory + offset_of(array, tile), part_bytes(array, tile));
    }
}

static int owner_of(const Domain *domain, const Record *record) {
    return record->tile == NO_TILE ? comm_rank() : domain->owner[record->tile];
}

// MPI counts in 31 bits, so it gets pages, of which the last ends in a record of nothing.
enum { PAGE_WORDS = 256, RECORD_WORDS = sizeof(Record) / WORD };

// Fills in the pages for each rank. Returns the words before each rank's, and before the end.
static size_t *count_pages(const Domain *domain, const TextBuffer *records, int *pages) {
    size_t *starts = NEW(size_t, comm_size() + 1);
    for (const Record *record = NULL; (record = next_record(records, record));) {
        starts[owner_of(domain, record) + 1] += record->words;
    }
    for (int rank = 0; rank < comm_size(); rank++) {
        size_t words = rank == comm_rank() ? 0 : starts[rank + 1];
        pages[rank] = words > 0 ? (int)((words + RECORD_WORDS + PAGE_WORDS - 1) / PAGE_WORDS) : 0;
        starts[rank + 1] = starts[rank] + (size_t)pages[rank] * PAGE_WORDS;
    }
    return starts;
}

// Returns what the other ranks had of this one's tiles.
static TextBuffer deliver(const Domain *domain, const TextBuffer *records) {
    int *pages = NEW(int, comm_size());
    size_t *starts = count_pages(domain, records, pages);
    size_t *filled = NEW(size_t, comm_size());
    int32_t *grouped = NEW(int32_t, starts[comm_size()]);
    for (const Record *record = NULL; (record = next_record(records, record));) {
        int owner = owner_of(domain, record);
        if (owner != comm_rank()) {
            memcpy(grouped + starts[owner] + filled[owner], record, record->words * WORD);
            filled[owner] += record->words;
        }
    }
    for (int rank = 0; rank < comm_size(); rank++) {
        size_t end = starts[rank] + filled[rank];
        if (pages[rank] > 0) {
            *(Record *)(grouped + end) =
                (Record){.tile = NO_TILE, .words = (int32_t)(starts[rank + 1] - end)};
        }
    }
    TextBuffer received = {0};
    received.items = redistribute(grouped, PAGE_WORDS * WORD, pages, &received.count);
    received.count *= PAGE_WORDS * WORD;
    free(grouped);
    free(filled);
    free(starts);
    free(pages);
    return received;
}

static void index_records(const Domain *domain, const TextBuffer *records, const Record **by_tile) {
    for (const Record *record = NULL; (record = next_record(records, record));) {
        if (record->tile != NO_TILE && domain->owner[record->tile] == comm_rank()) {
            by_tile[domain->local[record->tile]] = record;
        }
    }
}

// `next` is where each tile's record has its part, and moves on past it.
static void fill_array(Simulation *sim, const TileArray *array, const char **next) {
    Backend *backend = sim->backend;
    size_t first = offset_of(array, 0);
    size_t end = offset_of(array, sim->site.domain.own);
    char *host = needs_copy(array, backend) ? memory_resize(NULL, end, 1) : array->memory;
    for (int32_t tile = 0; tile < sim->site.domain.own; tile++) {
        memcpy(host + offset_of(array, tile), next[tile], part_bytes(array, tile));
        next[tile] += part_bytes(array, tile);
    }
    if (host != array->memory) {
        backend->calls->copy(backend, array->memory + first, host + first, end - first, COPY_IN);
        backend->calls->wait(backend);
        free(host);
    }
}

static bool fill_arrays(Simulation *sim, const Record *const *by_tile,
                        const int32_t *first_person) {
    int32_t tiles = sim->site.domain.own;
    TileArrays arrays = list_arrays(sim, first_person);
    const char **next = NEW(const char *, tiles);
    bool fits = !backend_failed(sim->backend);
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

static bool unpack(Simulation *sim, const Record *const *by_tile) {
    int32_t tiles = sim->site.domain.own;
    int32_t *first_person = NEW(int32_t, tiles + 1);
    int32_t *first_probe = NEW(int32_t, tiles + 1);
    for (int32_t tile = 0; tile < tiles; tile++) {
        first_person[tile + 1] = first_person[tile] + by_tile[tile]->people;
        first_probe[tile + 1] = first_probe[tile] + by_tile[tile]->probes;
    }
    sim_create_crowd(sim, sim->backend);
    crowd_reserve(&sim->crowd, first_person[tiles]);
    sim_equip(sim);
    map_recorder_create_blank(&sim->map_recorder, &sim->site, sim->backend, first_probe);
    bool fits = fill_arrays(sim, by_tile, first_person);
    if (fits) {
        crowd_assign_tiles(&sim->crowd, first_person);
    }
    exchange_afresh(&sim->exchange, &sim->crowd);
    free(first_person);
    return fits;
}

bool records_settle(Simulation *sim, const TextBuffer *records) {
    const Domain *domain = &sim->site.domain;
    TextBuffer received = deliver(domain, records);
    const Record **by_tile = NEW(const Record *, domain->own);
    index_records(domain, records, by_tile);
    index_records(domain, &received, by_tile);
    bool fits = unpack(sim, by_tile);
    free((void *)by_tile);
    free(received.items);
    return fits;
}
