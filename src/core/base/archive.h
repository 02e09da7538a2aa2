// An archive holds state as a sequence of items, each with its length. One function lists an
// object's items for both writing and reading, so the two cannot drift apart.
#pragma once

#include <stdbool.h>

#include "core/base/text_buffer.h"

// Starts zeroed, for writing. Release it with free(archive.bytes.items).
typedef struct {
    TextBuffer bytes;
    bool is_reading;
    size_t read;       // bytes so far
    bool is_malformed; // an item was missing or of another size; from then on nothing is read
} Archive;

void archive_bytes(Archive *archive, void *data, size_t bytes);
// Writes or reads any number of items. Reading replaces them, and returns the new memory.
void *archive_items(Archive *archive, void *items, size_t *count, size_t size);
void archive_text(Archive *archive, char **text);

static inline bool archive_has_more(const Archive *archive) {
    return !archive->is_malformed && archive->read < archive->bytes.count;
}

#define ARCHIVE(archive, value) archive_bytes(archive, &(value), sizeof(value))
#define ARCHIVE_ARRAY(archive, items, count) \
    archive_bytes(archive, items, (count) * sizeof *(items))
#define ARCHIVE_LIST(archive, list)                                                            \
    ((list).items = archive_items(archive, (list).items, &(list).count, sizeof *(list).items), \
     (list).capacity = (archive)->is_reading ? (list).count : (list).capacity)
