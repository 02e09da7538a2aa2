#include "io/results/output.h"

#include <string.h>

static MemoryFile *find(const MemoryFiles *files, const char *name) {
    for (size_t f = 0; f < files->count; f++) {
        if (strcmp(files->items[f].name, name) == 0) {
            return files->items + f;
        }
    }
    return NULL;
}

TextBuffer *memory_file_find(const MemoryFiles *files, const char *name) {
    MemoryFile *file = find(files, name);
    return file ? &file->bytes : NULL;
}

TextBuffer *memory_file(MemoryFiles *files, const char *name) {
    TextBuffer *known = memory_file_find(files, name);
    if (known) {
        return known;
    }
    LIST_PUSH(*files, (MemoryFile){name, {0}});
    return &files->items[files->count - 1].bytes;
}

TextBuffer memory_file_take(MemoryFiles *files, const char *name) {
    MemoryFile *file = find(files, name);
    TextBuffer bytes = file ? file->bytes : (TextBuffer){0};
    if (file) {
        *file = files->items[--files->count];
    }
    return bytes;
}

MemoryFiles memory_files_copy(const MemoryFiles *files) {
    MemoryFiles copy = {0};
    for (size_t f = 0; f < files->count; f++) {
        const MemoryFile *file = files->items + f;
        text_add_bytes(memory_file(&copy, file->name), file->bytes.items, file->bytes.count);
    }
    return copy;
}

void memory_files_free(MemoryFiles *files) {
    for (size_t f = 0; f < files->count; f++) {
        free(files->items[f].bytes.items);
    }
    free(files->items);
    *files = (MemoryFiles){0};
}
