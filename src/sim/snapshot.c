#include "sim/snapshot.h"

#include <assert.h>

#include "partition/comm.h"
#include "sim/assembly.h"
#include "sim/records.h"

static_assert(sizeof(Departure) == 44, "checkpoints store it: a change needs a new format");

// Blocks are what the ranks share out when they read, however many wrote.
enum { BLOCK_BYTES = 1 << 20, DEPARTURES_A_RECORD = BLOCK_BYTES / sizeof(Departure) };

static void archive_beside_site(World *world, Archive *state) {
    ARCHIVE(state, world->steps);
    ARCHIVE(state, world->inside);
    ARCHIVE(state, world->longest_delay);
    ARCHIVE(state, world->inconsistency);
    for (size_t t = 0; t < world->turnstiles.count; t++) {
        ARCHIVE(state, world->turnstiles.items[t].credit);
        ARCHIVE(state, world->turnstiles.items[t].passed);
    }
    sources_archive(&world->sources, &world->site, state);
    ledger_archive(&world->ledger, state);
    world_archive_equipment(world, state);
}

void snapshot_archive(World *world, Archive *state) {
    site_archive(&world->site, state);
    archive_beside_site(world, state);
}

static void write_tiles(const Packer *packer, CheckpointDraft *draft, Problem *problem) {
    int32_t tiles = packer->world->site.domain.own;
    TextBuffer block = {0};
    for (int32_t tile = 0; tile < tiles; tile++) {
        packer_add_tile(packer, tile, &block);
        if (block.count >= BLOCK_BYTES || tile == tiles - 1) {
            checkpoint_add(draft, block.items, block.count, problem);
            block.count = 0;
        }
    }
    free(block.items);
}

static void write_departures(const Departure *departures, int64_t count, CheckpointDraft *draft,
                             Problem *problem) {
    TextBuffer block = {0};
    for (int64_t first = 0; first < count; first += DEPARTURES_A_RECORD) {
        int32_t people =
            (int32_t)(count - first < DEPARTURES_A_RECORD ? count - first : DEPARTURES_A_RECORD);
        size_t bytes = people * sizeof(Departure);
        Record record = {NO_TILE, people, 0, (int32_t)((sizeof record + bytes) / sizeof(int32_t))};
        block.count = 0;
        text_add_bytes(&block, &record, sizeof record);
        text_add_bytes(&block, departures + first, bytes);
        checkpoint_add(draft, block.items, block.count, problem);
    }
    free(block.items);
}

void snapshot_write(World *world, CheckpointDraft *draft, const Archive *state, Problem *problem) {
    Packer packer = packer_create(world);
    const Departure *departures = ledger_fetch_departures(&world->ledger);
    int64_t departed = world->ledger.census.departed;
    size_t bytes = departed * sizeof(Departure) +
                   (departed + DEPARTURES_A_RECORD - 1) / DEPARTURES_A_RECORD * sizeof(Record);
    for (int32_t tile = 0; tile < world->site.domain.own; tile++) {
        bytes += packer_tile_bytes(&packer, tile);
    }
    world_check(world, problem);
    checkpoint_begin(draft, state, (int64_t)bytes, problem);
    write_tiles(&packer, draft, problem);
    write_departures(departures, departed, draft, problem);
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
static void restore_departures(World *world, const TextBuffer *records) {
    DepartureList departures = {0};
    for (const Record *record = NULL; (record = next_record(records, record));) {
        for (int32_t p = 0; record->tile == NO_TILE && p < record->people; p++) {
            LIST_PUSH(departures, ((const Departure *)(record + 1))[p]);
        }
    }
    ledger_create(&world->ledger, world->backend, world->scenario);
    ledger_add_departures(&world->ledger, &departures);
    free(departures.items);
}

static bool agree_that_it_fits(World *world, bool fits, const Checkpoint *checkpoint,
                               Problem *problem) {
    if (world_check(world, problem) && (!fits || checkpoint->state.is_unfit)) {
        checkpoint_refuse(checkpoint, problem);
    }
    return comm_agree(problem);
}

bool snapshot_restore(World *world, Checkpoint *checkpoint, Problem *problem) {
    Site *site = &world->site;
    TextBuffer *records = &checkpoint->records;
    site_archive(site, &checkpoint->state);
    int64_t *people = NEW(int64_t, site->tiling.count);
    bool laid = agree_that_it_fits(world, count_by_tile(records, site->tiling.count, people),
                                   checkpoint, problem) &&
                site_rebuild(site, people, problem);
    free(people);
    if (!laid || !agree_that_it_fits(world, records_settle(world, records), checkpoint, problem)) {
        return false;
    }
    restore_departures(world, records);
    free(records->items);
    *records = (TextBuffer){0};
    world->turnstiles = turnstiles_create(world->scenario);
    archive_beside_site(world, &checkpoint->state);
    return agree_that_it_fits(world, true, checkpoint, problem);
}
