// The way into the library and out again, which every public function that does any work takes.
//
// It sets the locale, the floating-point modes and the number of threads for the calling thread,
// and puts the caller's back. It also catches running out of memory.
#pragma once

#include <fenv.h>
#include <locale.h>

#include "api/handle.h"
#include "core/base/memory_guard.h"

// The conditions in which a call may be made.
enum {
    WHILE_LIVE = 1 << IS_LIVE,
    ONCE_FINISHED = 1 << IS_FINISHED,
    AFTER_FAILURE = 1 << HAS_FAILED
};

typedef struct {
    ThrongSimulation *sim; // NULL if the call is refused
    Error error;
    MemoryGuard guard;
    locale_t locale, callers_locale;
    fenv_t callers_modes;
    int callers_threads;
    CommCounts traffic_before;
} Call;

// Evaluates `work`, which reports to `&call.error`, and gives true if there was no error.
#define CALL(sim, conditions, public_error, work) \
    ({                                            \
        Call call;                                \
        if (call_begin(&call, sim, conditions)) { \
            MEMORY_GUARD(&call.guard, work);      \
        }                                         \
        call_end(&call, public_error);            \
    })

bool call_begin(Call *call, ThrongSimulation *sim, int conditions);
bool call_end(Call *call, ThrongError *error);

// Refuses an argument that is NULL.
bool require_argument(const void *argument, const char *name, Error *error);
