#include "io/checkpoint/origin.h"

#include <assert.h>
#include <string.h>

#include "io/results/file.h"

enum { MOST_IN_MEMORY = 1 << 20 }; // bytes

void origin_archive(Origin *origin, Archive *archive) {
    ARCHIVE(archive, origin->program_version);
    ARCHIVE(archive, origin->inputs);
    originals_archive(&origin->originals, archive);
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

PackedOrigin origin_pack(Originals *originals, InputHash inputs) {
    Archive archive = {0};
    origin_archive(&(Origin){*originals, inputs, THRONG_VERSION}, &archive);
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

void packed_origin_free(PackedOrigin *packed) {
    if (packed->file) {
        fclose(packed->file);
    }
    free(packed->bytes.items);
}
