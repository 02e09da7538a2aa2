// Where a run's files go: into a directory, or else into rank 0's memory, with the same bytes.
#pragma once

#include "core/base/text_buffer.h"

typedef struct {
    const char *name; // one of format.h's
    TextBuffer bytes;
} MemoryFile;

// It starts zeroed.
typedef LIST(MemoryFile) MemoryFiles;

typedef struct {
    const char *directory; // or NULL
    MemoryFiles *memory;   // it gets the summary in either case
    // Bytes of trajectory that the memory may hold. A longer one is dropped whole.
    size_t trajectory_limit;
} Output;

// Returns NULL if there is none.
TextBuffer *memory_file_find(const MemoryFiles *files, const char *name);
// Returns the file, which is added, empty, if there is none. It moves when another is added.
TextBuffer *memory_file(MemoryFiles *files, const char *name);
// Takes its bytes out of the files.
TextBuffer memory_file_take(MemoryFiles *files, const char *name);
MemoryFiles memory_files_copy(const MemoryFiles *files);
void memory_files_free(MemoryFiles *files);
