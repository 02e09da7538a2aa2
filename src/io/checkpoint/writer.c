#include "io/checkpoint/writer.h"

#include "io/results/directory.h"
#include "io/results/format.h"
#include "partition/comm/comm.h"
#include "partition/comm/parallel_file.h"

#define DRAFT_FILE CHECKPOINT_FILE DRAFT_ENDING

static void add_block(void *context, const void *records, size_t bytes, Error *error) {
    CheckpointDraft *draft = context;
    if (error->status == STATUS_OK) {
        LIST_PUSH(draft->blocks,
                  (Block){draft->file.end, (int64_t)bytes, checksum_of(records, bytes)});
        file_write_at(&draft->file, draft->file.end, records, bytes, error);
        draft->file.end += (int64_t)bytes;
    }
}

// The origin is copied piece by piece, since it may be large.
static void add_origin(CheckpointDraft *draft, Error *error) {
    char piece[1 << 16];
    size_t bytes = draft->origin->bytes.count;
    Block block = {draft->file.end, (int64_t)bytes, 0};
    for (size_t done = 0; done < bytes && error->status == STATUS_OK; done += sizeof piece) {
        size_t count = bytes - done < sizeof piece ? bytes - done : sizeof piece;
        if (packed_origin_read(draft->origin, done, piece, count)) {
            block.checksum = (int64_t)crc32_z((uLong)block.checksum, (const Bytef *)piece, count);
            file_append(&draft->file, piece, count, error);
        } else {
            error_failure(error, "cannot read the temporary copy of the scenario's files");
        }
    }
    LIST_PUSH(draft->blocks, block);
}

static void create_draft(CheckpointDraft *draft, Error *error) {
    CheckpointHeader header = {.start = CHECKPOINT_START};
    file_create(&draft->file, draft->directory, DRAFT_FILE, &header, sizeof header, error);
    add_origin(draft, error);
    add_block(draft, draft->has_state ? draft->state.bytes.items : "", draft->state.bytes.count,
              error);
}

// Collective. Makes room for that many bytes of this rank's records. An error shows at the commit.
static void begin(void *context, int64_t record_bytes, Error *error) {
    CheckpointDraft *draft = context;
    if (comm_rank(draft->comm) == 0) {
        create_draft(draft, error);
    }
    int64_t bytes = draft->file.end + record_bytes;
    int64_t place = 0;
    draft->table = parallel_file_place(draft->comm, 0, &bytes, 1, &place);
    if (comm_agree(draft->comm, error) && comm_rank(draft->comm) > 0 && record_bytes > 0) {
        file_join(&draft->file, draft->directory, DRAFT_FILE, error);
        draft->file.end = place;
    }
}

// A checkpoint without state is not synced, because losing it to a power cut loses no work.
static void write_table_and_header(CheckpointDraft *draft, Error *error) {
    int64_t bytes = (int64_t)(draft->blocks.count * sizeof(Block));
    int64_t place = 0;
    int64_t end = parallel_file_place(draft->comm, draft->table, &bytes, 1, &place);
    CheckpointHeader header =
        with_checksums((CheckpointHeader){.start = CHECKPOINT_START,
                                          .version = CHECKPOINT_FORMAT_VERSION,
                                          .table = draft->table,
                                          .blocks = (end - draft->table) / (int64_t)sizeof(Block)});
    if (error->status == STATUS_OK &&
        file_write_at(&draft->file, place, draft->blocks.items, (size_t)bytes, error) &&
        (comm_rank(draft->comm) > 0 ||
         file_write_at(&draft->file, 0, &header, sizeof header, error)) &&
        draft->has_state) {
        file_sync(&draft->file, error);
    }
}

static void publish(const CheckpointDraft *draft, Error *error) {
    const char *directory = draft->directory;
    bool keeps = directory_holds(directory, CHECKPOINT_FILE);
    if ((!keeps || file_rename(directory, CHECKPOINT_FILE, OLDER_CHECKPOINT_FILE, error)) &&
        file_rename(directory, DRAFT_FILE, CHECKPOINT_FILE, error) && draft->has_state) {
        directory_sync(directory, 0);
    }
}

static bool commit(CheckpointDraft *draft, Error *error) {
    const Comm *comm = draft->comm;
    bool made_draft = comm_rank(comm) == 0 && draft->file.path;
    write_table_and_header(draft, error);
    file_close(&draft->file, error);
    free(draft->blocks.items);
    if (comm_agree(comm, error) && made_draft) {
        publish(draft, error);
    }
    if (error->status != STATUS_OK && made_draft) {
        file_remove(draft->directory, DRAFT_FILE);
    }
    return comm_agree(comm, error);
}

void checkpoint_remove_newest(const char *directory) {
    file_remove(directory, CHECKPOINT_FILE);
}

bool checkpoint_write(CheckpointDraft *draft, Simulation *sim, const Sections *sections,
                      Error *error) {
    assert(!sim == !sections);
    if (sim) {
        draft->has_state = true;
        draft->state = sections_pack(sections);
        simulation_write_records(sim, (RecordSink){draft, begin, add_block}, error);
        free(draft->state.bytes.items);
    } else {
        begin(draft, 0, error);
    }
    return commit(draft, error);
}

void checkpoint_remove_all(const char *directory) {
    file_remove(directory, OLDER_CHECKPOINT_FILE);
    checkpoint_remove_newest(directory);
}
