#include "checkpoint/writer.h"

#include "output/directory.h"
#include "output/format.h"
#include "partition/comm.h"
#include "partition/parallel_file.h"

#define DRAFT_FILE CHECKPOINT_FILE DRAFT_ENDING

void checkpoint_add(CheckpointDraft *draft, const void *records, size_t bytes, Problem *problem) {
    if (problem->status == STATUS_OK) {
        LIST_PUSH(draft->blocks,
                  (Block){draft->file.end, (int64_t)bytes, checksum_of(records, bytes)});
        file_write_at(&draft->file, draft->file.end, records, bytes, problem);
        draft->file.end += (int64_t)bytes;
    }
}

// Piece by piece, since it may be large.
static void add_origin(CheckpointDraft *draft, Problem *problem) {
    char piece[1 << 16];
    size_t bytes = draft->origin->bytes.count;
    Block block = {draft->file.end, (int64_t)bytes, 0};
    for (size_t done = 0; done < bytes && problem->status == STATUS_OK; done += sizeof piece) {
        size_t count = bytes - done < sizeof piece ? bytes - done : sizeof piece;
        if (packed_origin_read(draft->origin, done, piece, count)) {
            block.checksum = (int64_t)crc32_z((uLong)block.checksum, (const Bytef *)piece, count);
            file_append(&draft->file, piece, count, problem);
        } else {
            problem_failure(problem, "cannot read the temporary copy of the scenario's files");
        }
    }
    LIST_PUSH(draft->blocks, block);
}

static void create_draft(CheckpointDraft *draft, const Archive *state, Problem *problem) {
    CheckpointHeader header = {.start = CHECKPOINT_START};
    file_create(&draft->file, draft->directory, DRAFT_FILE, &header, sizeof header, problem);
    add_origin(draft, problem);
    checkpoint_add(draft, state ? state->bytes.items : "", state ? state->bytes.count : 0, problem);
}

void checkpoint_begin(CheckpointDraft *draft, const Archive *state, int64_t record_bytes,
                      Problem *problem) {
    draft->has_state = state != NULL;
    if (comm_rank() == 0) {
        create_draft(draft, state, problem);
    }
    int64_t bytes = draft->file.end + record_bytes;
    int64_t place = 0;
    draft->table = parallel_file_place(0, &bytes, 1, &place);
    if (comm_agree(problem) && comm_rank() > 0 && record_bytes > 0) {
        file_join(&draft->file, draft->directory, DRAFT_FILE, problem);
        draft->file.end = place;
    }
}

// One without state is not waited for: losing it to a power cut loses no work.
static void write_table_and_header(CheckpointDraft *draft, Problem *problem) {
    int64_t bytes = (int64_t)(draft->blocks.count * sizeof(Block));
    int64_t place = 0;
    int64_t end = parallel_file_place(draft->table, &bytes, 1, &place);
    CheckpointHeader header =
        with_checksums((CheckpointHeader){.start = CHECKPOINT_START,
                                          .version = CHECKPOINT_FORMAT_VERSION,
                                          .table = draft->table,
                                          .blocks = (end - draft->table) / (int64_t)sizeof(Block)});
    if (problem->status == STATUS_OK &&
        file_write_at(&draft->file, place, draft->blocks.items, (size_t)bytes, problem) &&
        (comm_rank() > 0 || file_write_at(&draft->file, 0, &header, sizeof header, problem)) &&
        draft->has_state) {
        file_sync(&draft->file, problem);
    }
}

static void publish(const CheckpointDraft *draft, Problem *problem) {
    const char *directory = draft->directory;
    bool keeps = directory_holds(directory, CHECKPOINT_FILE);
    if ((!keeps || file_rename(directory, CHECKPOINT_FILE, OLDER_CHECKPOINT_FILE, problem)) &&
        file_rename(directory, DRAFT_FILE, CHECKPOINT_FILE, problem) && draft->has_state) {
        directory_sync(directory, 0);
    }
}

bool checkpoint_commit(CheckpointDraft *draft, Problem *problem) {
    bool made_draft = comm_rank() == 0 && draft->file.path;
    write_table_and_header(draft, problem);
    file_close(&draft->file, problem);
    free(draft->blocks.items);
    if (comm_agree(problem) && made_draft) {
        publish(draft, problem);
    }
    if (problem->status != STATUS_OK && made_draft) {
        file_remove(draft->directory, DRAFT_FILE);
    }
    return comm_agree(problem);
}

void checkpoint_remove_newest(const char *directory) {
    file_remove(directory, CHECKPOINT_FILE);
}

void checkpoint_remove_all(const char *directory) {
    file_remove(directory, OLDER_CHECKPOINT_FILE);
    checkpoint_remove_newest(directory);
}
