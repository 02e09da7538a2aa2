// One HTML file that holds its style, its scripts and its data.
#pragma once

#include <jansson.h>

#include "core/base/error.h"
#include "core/base/text_buffer.h"

typedef struct {
    const char *title;
    const char *answer; // for a reader that runs no script
    const char *entry;  // the function of page/ that shows the data
    const json_t *data;
} Page;

bool page_write(const Page *page, const char *directory, Error *error);
// Packs bytes for the page's `unpack`: they are deflated, and then put in base 64.
json_t *page_pack(const void *bytes, size_t count);
