#include "io/checkpoint/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "io/checkpoint/format_1.h"
#include "io/checkpoint/layout.h"
#include "io/results/directory.h"
#include "io/results/file.h"
#include "io/results/format.h"
#include "partition/comm/comm.h"

// Damage is a failure, and a newer format is bad input, which no older checkpoint should hide.
typedef struct {
    const char *path;
    int descriptor;
    CheckpointHeader header;
    Error *error;
} Reader;

static bool is_damaged(const Reader *reader, const char *how) {
    return error_failure(reader->error, "%s is damaged (%s)", reader->path, how);
}

static bool read_header(Reader *reader) {
    CheckpointHeader *header = &reader->header;
    if (!file_read_at(reader->descriptor, 0, header, sizeof *header)) {
        return is_damaged(reader, "it is cut short");
    }
    CheckpointHeader right = with_checksums(*header);
    if (header->version_checksum == right.version_checksum &&
        header->version > CHECKPOINT_FORMAT_VERSION) {
        return error_input(reader->error, (SourceLine){reader->path, 0},
                           "has format %u, and this Throng reads %d; use a newer one",
                           header->version, CHECKPOINT_FORMAT_VERSION);
    }
    if (memcmp(header, &right, sizeof right) != 0 || header->table < 0 ||
        header->blocks < FIRST_RECORD_BLOCK) {
        return is_damaged(reader, "its header fails its checksum");
    }
    int64_t size = file_size(reader->descriptor);
    return (size >= header->table &&
            (size - header->table) / (int64_t)sizeof(Block) >= header->blocks) ||
           is_damaged(reader, "it is cut short");
}

// Appends a block's bytes.
static bool read_block(const Reader *reader, int64_t number, TextBuffer *into) {
    int64_t table = reader->header.table;
    Block block;
    if (!file_read_at(reader->descriptor, table + number * (int64_t)sizeof block, &block,
                      sizeof block) ||
        block.offset < 0 || block.offset > table || block.bytes < 0 ||
        block.bytes > table - block.offset) {
        return is_damaged(reader, "its table of blocks is wrong");
    }
    LIST_RESERVE(*into, into->count + block.bytes + 1);
    char *bytes = into->items + into->count;
    into->count += block.bytes;
    return (file_read_at(reader->descriptor, block.offset, bytes, block.bytes) &&
            checksum_of(bytes, block.bytes) == block.checksum &&
            (block.bytes > 0 || number == BLOCK_STATE)) ||
           is_damaged(reader, "a block fails its checksum");
}

static bool read_origin(const Reader *reader, Origin *origin) {
    Archive archive = {.is_reading = true};
    bool read = read_block(reader, BLOCK_ORIGIN, &archive.bytes);
    if (read) {
        origin_archive(origin, &archive);
    }
    free(archive.bytes.items);
    return read && (!archive.is_malformed || is_damaged(reader, "it holds no scenario"));
}

static void read_share(const Comm *comm, Reader *reader, Checkpoint *checkpoint) {
    bool read = read_header(reader) && read_origin(reader, &checkpoint->origin) &&
                read_block(reader, BLOCK_STATE, &checkpoint->state.bytes);
    checkpoint->version = reader->header.version;
    for (int64_t block = FIRST_RECORD_BLOCK + comm_rank(comm);
         read && block < reader->header.blocks; block += comm_size(comm)) {
        read = read_block(reader, block, &checkpoint->records);
    }
}

static bool read_file(const Comm *comm, Checkpoint *checkpoint, const char *directory,
                      const char *name, Error *error) {
    *checkpoint = (Checkpoint){.path = file_path(directory, name), .state.is_reading = true};
    Reader reader = {.path = checkpoint->path,
                     .descriptor = open(checkpoint->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK),
                     .error = error};
    if (reader.descriptor < 0) {
        error_failure(error, "%s cannot be read (%s)", reader.path, strerror(errno));
    } else {
        read_share(comm, &reader, checkpoint);
        close(reader.descriptor);
    }
    return comm_agree(comm, error);
}

bool checkpoint_read(const Comm *comm, Checkpoint *checkpoint, const char *directory,
                     Error *error) {
    Error newest = {0};
    Error older = {0};
    if (read_file(comm, checkpoint, directory, CHECKPOINT_FILE, &newest)) {
        return true;
    }
    checkpoint_free(checkpoint);
    if (newest.status == STATUS_FAILURE &&
        read_file(comm, checkpoint, directory, OLDER_CHECKPOINT_FILE, &older)) {
        checkpoint->damage = newest;
        return true;
    }
    if (newest.status == STATUS_BAD_INPUT || older.status == STATUS_BAD_INPUT) {
        *error = newest.status == STATUS_BAD_INPUT ? newest : older;
        return false;
    }
    return error_input(error, (SourceLine){0},
                       "%s, and %s; start anew with 'throng run' and --force", newest.message,
                       older.message);
}

bool checkpoint_sections(Checkpoint *checkpoint, const Scenario *scenario, Sections *sections) {
    Archive *state = &checkpoint->state;
    *sections =
        checkpoint->version == 1 ? migrate_format_1(state, scenario) : sections_unpack(state);
    return !state->is_malformed;
}

bool checkpoint_refuse(const Checkpoint *checkpoint, Error *error) {
    return error_input(error, (SourceLine){checkpoint->path, 0},
                       "does not fit its scenario as this Throng lays it out; resume with "
                       "Throng %s, which wrote it, or start anew with 'throng run' and --force",
                       checkpoint->origin.program_version);
}

void checkpoint_free(Checkpoint *checkpoint) {
    origin_free(&checkpoint->origin);
    free(checkpoint->state.bytes.items);
    free(checkpoint->records.items);
    free(checkpoint->path);
    *checkpoint = (Checkpoint){0};
}
