// Hands any bytes to one of the readers, and aborts where the outcome breaks a promise.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "core/base/error.h"

// `format` is yaml, csv, flow, wkt, geojson or asc. In yaml, a line "#set KEY=VALUE" is a setting.
// Returns why the bytes were refused, if they were.
Error harness_read(const char *format, const uint8_t *bytes, size_t size);
