#include "sim/state/snapshot.h"

#include <assert.h>

#include "partition/comm/comm.h"
#include "sim/state/assembly.h"
#include "sim/state/records.h"

static_assert(sizeof(Departure) == 44, "checkpoints store it: a change needs a new format");

// Blocks are what the ranks share out when they read, however many wrote.
enum { BLOCK_BYTES = 1 << 20, DEPARTURES_A_RECORD = BLOCK_BYTES / sizeof(Departure) };

static void archive_beside_site(Simulation *sim, Archive *state) {
    ARCHIVE(state, sim->steps);
    ARCHIVE(state, sim->inside);
    ARCHIVE(state, sim->longest_delay);
    ARCHIVE(state, sim->inconsistency);
    for (size_t t = 0; t < sim->flow_caps.count; t++) {
        ARCHIVE(state, sim->flow_caps.items[t].credit);
        ARCHIVE(state, sim->flow_caps.items[t].passed);
    }
    sources_archive(&sim->sources, &sim->site, state);
    statistics_archive(&sim->statistics, state);
    sim_archive_equipment(sim, state);
}

void snapshot_archive(Simulation *sim, Archive *state) {
    site_archive(&sim->site, state);
    archive_beside_site(sim, state);
}

static void write_tiles(const Packer *packer, CheckpointDraft *draft, Error *error) {
    int32_t tiles = packer->sim->site.domain.own;
    TextBuffer block = {0};
    for (int32_t tile = 0; tile < tiles; tile++) {
        packer_add_tile(packer, tile, &block);
        if (block.count >= BLOCK_BYTES || tile == tiles - 1) {
            checkpoint_add(draft, block.items, block.count, error);
            block.count = 0;
        }
    }
    free(block.items);
}

static void write_departures(const Departure *departures, int64_t count, CheckpointDraft *draft,
                             Error *error) {
    TextBuffer block = {0};
    for (int64_t first = 0; first < count; first += DEPARTURES_A_RECORD) {
        int32_t people =
            (int32_t)(count - first < DEPARTURES_A_RECORD ? count - first : DEPARTURES_A_RECORD);
        size_t bytes = people * sizeof(Departure);
        Record record = {NO_TILE, people, 0, (int32_t)((sizeof record + bytes) / sizeof(int32_t))};
        block.count = 0;
        text_add_bytes(&block, &record, sizeof record);
        text_add_bytes(&block, departures + first, bytes);
        checkpoint_add(draft, block.items, block.count, error);
    }
    free(block.items);
}

void snapshot_write(Simulation *sim, CheckpointDraft *draft, const Archive *state, Error *error) {
    Packer packer = packer_create(sim);
    const Departure *departures = statistics_fetch_departures(&sim->statistics);
    int64_t departed = sim->statistics.census.departed;
    size_t bytes = departed * sizeof(Departure) +
                   (departed + DEPARTURES_A_RECORD - 1) / DEPARTURES_A_RECORD * sizeof(Record);
    for (int32_t tile = 0; tile < sim->site.domain.own; tile++) {
        bytes += packer_tile_bytes(&packer, tile);
    }
    sim_check(sim, error);
    checkpoint_begin(draft, state, (int64_t)bytes, error);
    write_tiles(&packer, draft, error);
    write_departures(departures, departed, draft, error);
    packer_free(&packer);
}

static bool is_plausible(const Record *record, size_t bytes_left, int32_t tiles) {
    if (bytes_left < sizeof *record || record->words < 0 || record->people < 0 ||
        record->probes < 0) {
        return false;
    }
    size_t bytes = record->words * sizeof(int32_t);
    size_t least =
        sizeof *record + record->people * sizeof(Departure) + record->probes * sizeof(float);
    return record->tile >= NO_TILE && record->tile < tiles && bytes >= least && bytes <= bytes_left;
}

// Collective. Fills in the people of every tile. False unless each has one record.
static bool count_by_tile(const TextBuffer *records, int32_t tiles, int64_t *people) {
    const int64_t once = INT64_C(1) << 32;
    bool fits = true;
    for (const Record *record = NULL; (record = next_record(records, record));) {
        if (!is_plausible(record, records->items + records->count - (const char *)record, tiles)) {
            fits = false;
            break;
        }
        if (record->tile != NO_TILE) {
            people[record->tile] += once + record->people;
        }
    }
    comm_sum(people, tiles);
    for (int32_t tile = 0; tile < tiles; tile++) {
        fits = fits && people[tile] / once == 1;
        people[tile] %= once;
    }
    return fits;
}

// They stay with whichever rank has read them.
static void restore_departures(Simulation *sim, const TextBuffer *records) {
    DepartureList departures = {0};
    for (const Record *record = NULL; (record = next_record(records, record));) {
        for (int32_t p = 0; record->tile == NO_TILE && p < record->people; p++) {
            LIST_PUSH(departures, ((const Departure *)(record + 1))[p]);
        }
    }
    statistics_create(&sim->statistics, sim->backend, sim->scenario);
    statistics_add_departures(&sim->statistics, &departures);
    free(departures.items);
}

static bool agree_that_it_fits(Simulation *sim, bool fits, const Checkpoint *checkpoint,
                               Error *error) {
    if (sim_check(sim, error) && (!fits || checkpoint->state.is_unfit)) {
        checkpoint_refuse(checkpoint, error);
    }
    return comm_agree(error);
}

bool snapshot_restore(Simulation *sim, Checkpoint *checkpoint, Error *error) {
    Site *site = &sim->site;
    TextBuffer *records = &checkpoint->records;
    site_archive(site, &checkpoint->state);
    int64_t *people = NEW(int64_t, site->tiling.count);
    bool laid = agree_that_it_fits(sim, count_by_tile(records, site->tiling.count, people),
                                   checkpoint, error) &&
                site_rebuild(site, people, error);
    free(people);
    if (!laid || !agree_that_it_fits(sim, records_settle(sim, records), checkpoint, error)) {
        return false;
    }
    restore_departures(sim, records);
    free(records->items);
    *records = (TextBuffer){0};
    sim->flow_caps = flow_caps_create(sim->scenario);
    archive_beside_site(sim, &checkpoint->state);
    return agree_that_it_fits(sim, true, checkpoint, error);
}
