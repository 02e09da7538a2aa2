#include "core/base/archive.h"

#include <string.h>

static void write_item(Archive *archive, const void *data, uint64_t bytes) {
    text_add_bytes(&archive->bytes, &bytes, sizeof bytes);
    if (bytes > 0) {
        text_add_bytes(&archive->bytes, data, bytes);
    }
}

// Returns the next item, or NULL.
static const char *read_item(Archive *archive, uint64_t *bytes) {
    size_t left = archive->bytes.count - archive->read;
    *bytes = 0;
    if (archive->is_malformed || left < sizeof *bytes) {
        archive->is_malformed = true;
        return NULL;
    }
    const char *item = archive->bytes.items + archive->read;
    memcpy(bytes, item, sizeof *bytes);
    if (*bytes > left - sizeof *bytes) {
        archive->is_malformed = true;
        *bytes = 0;
        return NULL;
    }
    archive->read += sizeof *bytes + *bytes;
    return item + sizeof *bytes;
}

void archive_bytes(Archive *archive, void *data, size_t bytes) {
    if (!archive->is_reading) {
        write_item(archive, data, bytes);
        return;
    }
    uint64_t stored = 0;
    const char *item = read_item(archive, &stored);
    archive->is_malformed |= stored != bytes;
    if (item && stored == bytes && bytes > 0) {
        memcpy(data, item, bytes);
    }
}

void *archive_items(Archive *archive, void *items, size_t *count, size_t size) {
    if (!archive->is_reading) {
        write_item(archive, items, *count * size);
        return items;
    }
    uint64_t stored = 0;
    const char *item = read_item(archive, &stored);
    archive->is_malformed |= stored % size != 0;
    *count = stored / size;
    free(items);
    char *copy = NEW(char, stored + 1); // text then ends in a zero byte
    return item ? memcpy(copy, item, stored) : copy;
}

void archive_text(Archive *archive, char **text) {
    size_t length = archive->is_reading ? 0 : strlen(*text);
    *text = archive_items(archive, *text, &length, 1);
}
