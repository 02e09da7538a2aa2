#include "core/backend/buffer.h"

#include <assert.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/memory_owner.h"

static void drop_staging(Backend *backend, Buffer *buffer) {
    if (buffer->staging) {
        backend->calls->unpin(backend, buffer->staging);
        free(buffer->staging);
        buffer->staging = NULL;
    }
}

void *backend_resize(Backend *backend, void *memory, size_t bytes, size_t keep) {
    void *resized = backend->calls->allocate(backend, bytes);
    backend->calls->copy(backend, resized, memory, keep, COPY_WITHIN);
    backend->calls->release(backend, memory);
    return resized;
}

void buffer_reserve(Backend *backend, Buffer *buffer, size_t bytes, size_t keep) {
    assert(keep <= buffer->capacity);
    if (buffer->capacity > 0 && bytes <= buffer->capacity) {
        return;
    }
    drop_staging(backend, buffer);
    // Pinning takes whole pages, and growing is expensive on a GPU.
    buffer->capacity = memory_whole_pages(buffer->capacity ? bytes + bytes / 4 : bytes);
    buffer->memory = backend_resize(backend, buffer->memory, buffer->capacity, keep);
}

void buffer_free(Backend *backend, Buffer *buffer) {
    if (buffer->capacity > 0) {
        drop_staging(backend, buffer);
        backend->calls->release(backend, buffer->memory);
    }
    *buffer = (Buffer){0};
}

void *buffer_staging(Backend *backend, Buffer *buffer) {
    if (backend->on_host) {
        return buffer->memory;
    }
    if (!buffer->staging) {
        buffer->staging = memory_pages(buffer->capacity);
        backend->calls->pin(backend, buffer->staging, buffer->capacity);
        memory_disown(buffer->staging); // It must not be freed while it is pinned.
    }
    return buffer->staging;
}

void *buffer_stage(Backend *backend, Buffer *buffer, size_t bytes) {
    buffer_reserve(backend, buffer, bytes, 0);
    return buffer_staging(backend, buffer);
}

void *buffer_upload(Backend *backend, Buffer *buffer, size_t bytes) {
    assert(bytes <= buffer->capacity);
    if (!backend->on_host) {
        backend->calls->copy(backend, buffer->memory, buffer_staging(backend, buffer), bytes,
                             COPY_IN);
    }
    return buffer->memory;
}

void backend_start_fetch(Backend *backend, void *host, const void *memory, size_t offset,
                         size_t bytes) {
    if (!backend_failed(backend)) {
        backend->calls->copy(backend, host, (const char *)memory + offset, bytes, COPY_OUT);
    }
}

void backend_fetch(Backend *backend, void *host, const void *memory, size_t offset, size_t bytes) {
    backend_start_fetch(backend, host, memory, offset, bytes);
    backend->calls->wait(backend);
    if (backend_failed(backend)) {
        memset(host, 0, bytes);
    }
}

void *buffer_fetch(Backend *backend, Buffer *buffer, size_t offset, size_t bytes) {
    assert(offset + bytes <= buffer->capacity);
    char *host = (char *)buffer_staging(backend, buffer) + offset;
    if (!backend->on_host) {
        backend_fetch(backend, host, buffer->memory, offset, bytes);
    }
    return host;
}

void buffer_start_fetch(Backend *backend, Buffer *buffer, size_t bytes) {
    assert(bytes <= buffer->capacity);
    if (!backend->on_host) {
        backend_start_fetch(backend, buffer_staging(backend, buffer), buffer->memory, 0, bytes);
    }
}

void *backend_share(Backend *backend, void *host, size_t bytes) {
    if (backend->on_host) {
        return host;
    }
    void *shared = backend->calls->allocate(backend, bytes);
    backend->calls->copy(backend, shared, host, bytes, COPY_IN);
    return shared;
}

void backend_unshare(Backend *backend, const void *shared) {
    if (!backend->on_host) {
        backend->calls->release(backend, (void *)shared);
    }
}
