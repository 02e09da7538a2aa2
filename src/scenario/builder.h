// Text that grows at its end.
#pragma once

#include "base/memory.h"

// Starts zeroed. `items` ends in '\0', which `count` leaves out; the caller frees it.
typedef LIST(char) Text;

void text_add(Text *text, const char *bytes, size_t count);
void text_add_number(Text *text, double number, int digits);
