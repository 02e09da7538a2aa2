// What libFuzzer calls. tools/fuzz.sh builds it, and names the format in THRONG_FUZZ_FORMAT.
#include <stdlib.h>

#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *format = getenv("THRONG_FUZZ_FORMAT");
    harness_read(format ? format : "yaml", bytes, size);
    return 0;
}
