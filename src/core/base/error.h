// What went wrong, carried up to the one place that prints it.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// The program's exit statuses.
typedef enum {
    STATUS_OK = 0,
    STATUS_FAILURE = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_TIME_LIMIT = 3,
    STATUS_STOPPED = 4,       // at a checkpoint, on request
    STATUS_WRONG_STATE = 100, // a call of the library that cannot be made now; no exit status
} Status;

// Where the user wrote something.
typedef struct {
    const char *file; // a path, or the `--set` argument
    int line;         // from 1; 0 where there is none
} SourceLine;

enum { ERROR_MESSAGE_SIZE = 2048 };

// Starts zeroed. Holds the first error recorded in it.
typedef struct {
    Status status;
    int64_t order; // among the ranks' errors, the one with the lowest order is reported
    char message[ERROR_MESSAGE_SIZE];
} Error;

// These return false, so that a caller can `return error_input(...)`.
// The message of bad input reads "file:line: cause".
bool error_input(Error *error, SourceLine source, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool error_wrong_state(Error *error, const char *message);
bool error_failure(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));
