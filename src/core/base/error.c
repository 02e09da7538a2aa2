#include "core/base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void append(Error *error, const char *format, va_list arguments) {
    size_t used = strlen(error->message);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
}

bool error_input(Error *error, SourceLine source, const char *format, ...) {
    if (error->status != STATUS_OK) {
        return false;
    }
    error->status = STATUS_BAD_INPUT;
    if (source.file && source.line > 0) {
        snprintf(error->message, sizeof error->message, "%s:%d: ", source.file, source.line);
    } else if (source.file) {
        snprintf(error->message, sizeof error->message, "%s: ", source.file);
    }
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
    return false;
}

bool error_failure(Error *error, const char *format, ...) {
    if (error->status != STATUS_OK) {
        return false;
    }
    error->status = STATUS_FAILURE;
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
    return false;
}

bool error_wrong_state(Error *error, const char *message) {
    if (error->status == STATUS_OK) {
        error_failure(error, "%s", message);
        error->status = STATUS_WRONG_STATE;
    }
    return false;
}
