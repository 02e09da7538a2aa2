// A backend holds the people and runs the kernels. Models and the step use the hardware only
// through this interface. Work is done in the order in which it is asked for, but perhaps only at
// the next `wait`. A backend keeps its first failure in `error` and skips all later work, so a step
// checks only once, at a point where the ranks can stop together.
#pragma once

#include <assert.h>
#include <stddef.h>

#include "core/backend/kernel.h"
#include "core/base/error.h"
#include "core/base/phase.h"

typedef enum { COPY_IN, COPY_OUT, COPY_WITHIN } CopyKind;

// CPU seconds, summed over the threads.
typedef struct {
    double *tiles; // by the rank's own tile
    double people; // for work that is not divided by tile
} Work;

typedef struct Backend Backend;
struct Crowd;

typedef struct {
    // The memory is not initialised. The result is NULL after a failure.
    void *(*allocate)(Backend *backend, size_t bytes);
    void (*release)(Backend *backend, void *memory);
    // Pinned host memory is quick to copy. Both are NULL where the backend's memory is the host's.
    void (*pin)(Backend *backend, void *host, size_t bytes);
    void (*unpin)(Backend *backend, void *host);
    // Host memory must stay as it is until the next `wait`.
    void (*copy)(Backend *backend, void *to, const void *from, size_t bytes, CopyKind kind);
    void (*clear)(Backend *backend, void *memory, size_t bytes);
    void (*launch)(Backend *backend, const Kernel *kernel, const void *arguments, Part part);
    // Orders people by tile, bin and id, drops those without a tile, and fills `bin_start` and
    // `neighbour_data`. Overwrites the scratch.
    void (*sort)(Backend *backend, struct Crowd *crowd);
    // The time from here to the next call goes to this phase.
    void (*enter)(Backend *backend, Phase phase);
    void (*wait)(Backend *backend);
    void (*close)(Backend *backend);
} BackendCalls;

struct Backend {
    const BackendCalls *calls;
    void *state;
    const char *name;
    char simd[16]; // the vector width, or the GPU's architecture
    bool on_host;  // its memory is the host's
    Error error;
    double phase_time[PHASE_COUNT + 1]; // s, as of the last `wait`
    Work *work;                         // while it is set, a backend on the host adds to it
};

// `simd` names a vector width; NULL takes the widest that this CPU has.
bool backend_open_cpu(Backend *backend, const char *simd, Error *error);
// Takes the GPU of this number, modulo how many there are.
bool backend_open_cuda(Backend *backend, int number, Error *error);

static inline bool backend_failed(const Backend *backend) {
    return backend->error.status != STATUS_OK;
}

static inline void backend_launch(Backend *backend, const Kernel *kernel, const void *arguments,
                                  size_t bytes, Part part) {
    assert(bytes == kernel->argument_bytes);
    (void)bytes;
    if (part.people.count > 0) {
        backend->calls->launch(backend, kernel, arguments, part);
    }
}
#define LAUNCH(backend, kernel, arguments, part) \
    backend_launch(backend, kernel, arguments, sizeof *(arguments), part)

static inline void backend_enter(Backend *backend, Phase phase) {
    backend->calls->enter(backend, phase);
}

// The backend need not have been opened.
static inline void backend_close(Backend *backend) {
    if (backend->calls) {
        backend->calls->close(backend);
    }
    backend->calls = NULL;
}
