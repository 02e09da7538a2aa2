#include "io/checkpoint/origin.h"

#include <assert.h>
#include <string.h>

#include "io/results/file.h"

enum { MOST_IN_MEMORY = 1 << 20 }; // bytes

void origin_archive(Origin *origin, Archive *archive) {
    ARCHIVE(archive, origin->program_version);
    ARCHIVE(archive, origin->inputs);
    originals_archive(&origin->originals, archive);
    if (!archive->is_reading || archive_has_more(archive)) { // from format 5 on
        ARCHIVE_LIST(archive, origin->replay);
    }
    origin->program_version[sizeof origin->program_version - 1] = '\0';
    origin->inputs.text[sizeof origin->inputs.text - 1] = '\0';
}

// Returns a temporary file with the bytes, or NULL if there is no room for it.
static FILE *set_aside(const TextBuffer *bytes) {
    FILE *file = tmpfile();
    if (file && (fwrite(bytes->items, bytes->count, 1, file) != 1 || fflush(file) != 0)) {
        fclose(file);
        return NULL;
    }
    return file;
}

PackedOrigin origin_pack(Originals *originals, InputHash inputs, TextBuffer replay) {
    Archive archive = {0};
    origin_archive(&(Origin){*originals, inputs, THRONG_VERSION, replay}, &archive);
    originals_free(originals);
    PackedOrigin packed = {archive.bytes,
                           archive.bytes.count > MOST_IN_MEMORY ? set_aside(&archive.bytes) : NULL};
    if (packed.file) {
        free(packed.bytes.items);
        packed.bytes.items = NULL;
    }
    return packed;
}

bool packed_origin_read(const PackedOrigin *packed, size_t offset, char *to, size_t count) {
    assert(offset + count <= packed->bytes.count);
    if (packed->file) {
        return file_read_at(fileno(packed->file), (int64_t)offset, to, count);
    }
    memcpy(to, packed->bytes.items + offset, count);
    return true;
}

bool origin_unpack(const Comm *comm, const PackedOrigin *packed, Origin *origin, Error *error) {
    Archive archive = {.bytes.count = packed->bytes.count, .is_reading = true};
    comm_broadcast(comm, &archive.bytes.count, sizeof archive.bytes.count);
    archive.bytes.items = NEW(char, archive.bytes.count);
    if (comm_rank(comm) == 0 &&
        !packed_origin_read(packed, 0, archive.bytes.items, archive.bytes.count)) {
        error_failure(error, "cannot read the temporary copy of the scenario's files");
    }
    if (comm_agree(comm, error)) {
        comm_broadcast(comm, archive.bytes.items, archive.bytes.count);
        origin_archive(origin, &archive);
    }
    free(archive.bytes.items);
    return error->status == STATUS_OK;
}

void origin_free(Origin *origin) {
    originals_free(&origin->originals);
    free(origin->replay.items);
}

void packed_origin_free(PackedOrigin *packed) {
    if (packed->file) {
        fclose(packed->file);
    }
    free(packed->bytes.items);
}
