// Memory on a backend, and copies between it and the host. Where the backend's memory is the
// host's, nothing is copied.
#pragma once

#include "core/backend/backend.h"

// Starts zeroed.
typedef struct {
    char *memory;
    char *staging;   // pinned host memory of the same size, once it is needed
    size_t capacity; // bytes
} Buffer;

// Makes room, keeping the first `keep` bytes.
void buffer_reserve(Backend *backend, Buffer *buffer, size_t bytes, size_t keep);
void buffer_free(Backend *backend, Buffer *buffer);
// Makes room, and returns the host's side for the caller to fill and upload.
void *buffer_stage(Backend *backend, Buffer *buffer, size_t bytes);
// Returns the host's side of the buffer.
void *buffer_staging(Backend *backend, Buffer *buffer);
// Copies from the host's side, which must stay as it is until the next `wait`. Returns the
// backend's side.
void *buffer_upload(Backend *backend, Buffer *buffer, size_t bytes);
// Waits, and returns the host's side of those bytes. They are zero after a failure.
void *buffer_fetch(Backend *backend, Buffer *buffer, size_t offset, size_t bytes);
// Does not wait. The first bytes are in the staging after the next wait.
void buffer_start_fetch(Backend *backend, Buffer *buffer, size_t bytes);

// Does the same as buffer_fetch, into any host memory.
void backend_fetch(Backend *backend, void *host, const void *memory, size_t offset, size_t bytes);
// Does not wait. The bytes are there after the next wait, unless the backend has failed.
void backend_start_fetch(Backend *backend, void *host, const void *memory, size_t offset,
                         size_t bytes);
// Moves the first `keep` bytes into new memory of another size.
void *backend_resize(Backend *backend, void *memory, size_t bytes, size_t keep);
// Returns a pointer through which kernels can read a host array that will not change.
void *backend_share(Backend *backend, void *host, size_t bytes);
void backend_unshare(Backend *backend, const void *shared);
