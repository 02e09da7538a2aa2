// What the commands share in their use of the library: the job's ranks, its wall time, its signal
// to stop, and its kind of error.
#pragma once

#include <jansson.h>

#include "api/throng.h"
#include "partition/comm/comm.h"

// Call it first. The wall time counts from here, and from now on SIGUSR1 asks every run to stop.
void client_begin(void);
// Returns the s of wall clock since then.
double client_seconds(void);
// Whether SIGUSR1 has come, or the wall time has less than `needed` seconds to spare.
bool client_should_stop(const ThrongOptions *options, double needed);

// Whether this is the rank that prints.
bool client_speaks(void);

// Completes the options of the command line, for a simulation that starts now on those ranks.
ThrongOptions client_options(ThrongOptions given, const Comm *comm);

// Takes over the library's error, if it has one, and returns false then. Running out of memory ends
// the process, since other ranks would wait for this one.
bool client_accept(const ThrongError *reported, Error *error);
_Noreturn void client_give_up(const char *message);

// Evaluates a call of the library that reports to `&reported`, and gives false after an error.
#define ASK(error, call)                 \
    ({                                   \
        ThrongError reported = {0};      \
        (void)(call);                    \
        client_accept(&reported, error); \
    })

// How a run ended. Release its summary with json_decref().
typedef struct {
    ThrongStatus status;
    json_t *summary; // NULL if it was stopped
} Outcome;

// Collective. Runs a simulation to its end or to a stop, and destroys it.
bool client_run(ThrongSimulation *sim, Outcome *outcome, Error *error);
