// The CUDA backend of a build without the toolkit.
#include "core/backend/backend.h"

bool backend_open_cuda(Backend *backend, int number, Error *error) {
    (void)backend;
    (void)number;
    return error_failure(
        error, "this build has no CUDA backend (`cmake --preset cuda` makes one that has)");
}
