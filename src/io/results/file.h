// A result file on one rank, of which every write and the close are checked.
#pragma once

#include <stddef.h>

#include "core/base/error.h"

// Starts zeroed, which is closed. Every function returns false on an error.
typedef struct {
    char *path; // NULL while closed
    int descriptor;
    int64_t end; // bytes, where file_append() goes on
} File;

// Release it with free().
char *file_path(const char *directory, const char *name);

// It never replaces a file or follows a symbolic link. Either the file gets all of `start`, by
// which a later run recognises it, or it is not created.
bool file_create(File *file, const char *directory, const char *name, const void *start,
                 size_t bytes, Error *error);
// Opens a file that another rank created.
bool file_join(File *file, const char *directory, const char *name, Error *error);
// Opens a file that an earlier run left, for reading too. One that is missing is bad input.
bool file_reopen(File *file, const char *directory, const char *name, Error *error);
// Returns false if the file does not have those bytes.
bool file_read_at(int descriptor, int64_t offset, void *data, size_t bytes);
// Returns the CRC-32 of those bytes, or -1.
int64_t file_checksum(int descriptor, int64_t offset, int64_t bytes);
// Returns -1 on a failure.
int64_t file_size(int descriptor);
bool file_cut(File *file, int64_t end, Error *error);
// Refuses a file that no longer holds what a checkpoint says.
bool file_refuse_changed(const File *file, Error *error);
// Returns when what was written would survive a loss of power. The file may be closed.
bool file_sync(File *file, Error *error);
bool file_append(File *file, const void *data, size_t bytes, Error *error);
// This is safe while other ranks write other parts of the file.
bool file_write_at(File *file, int64_t offset, const void *data, size_t bytes, Error *error);
// Claims disk space up to the offset `end`, for a writer that cannot survive running out of it.
bool file_reserve(File *file, int64_t end, Error *error);
// The file may already be closed.
bool file_close(File *file, Error *error);
void file_remove(const char *directory, const char *name);
bool file_rename(const char *directory, const char *old, const char *name, Error *error);
// Writes a draft and renames it, so that the file appears whole or not at all. The caller has made
// sure that any file or draft of that name may be replaced.
bool file_publish(const char *directory, const char *name, const void *data, size_t bytes,
                  Error *error);
