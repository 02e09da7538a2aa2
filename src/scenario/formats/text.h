// The one place where files become text: UTF-8, with no byte-order mark and "\n" between lines.
#pragma once

#include "core/base/error.h"
#include "scenario/formats/originals.h"
#include "scenario/pool.h"

typedef struct TextFile TextFile;

#define REPLACEMENT_CHARACTER "\xef\xbf\xbd" // U+FFFD

// `named_at` is where the user asked for the file. `path` must outlive it. NULL on an error.
// `originals` may be NULL.
TextFile *text_open(const char *path, SourceLine named_at, Originals *originals, Error *error);
// The next line without its end, which the caller may change. NULL at the end and on an error.
char *text_next_line(TextFile *file);
// The place of the line that was last returned.
SourceLine text_source(const TextFile *file);
// Makes bytes of an unknown code page become U+FFFD, which is no part of any number or keyword.
// Call it before the first line, and only for files whose words are never used.
void text_allow_code_page(TextFile *file);
// All lines, within the limit on a whole file. The caller frees them. NULL on an error.
char *text_all_lines(TextFile *file);
void text_close(TextFile *file);

// A whole file. NULL on an error.
char *text_read(const char *path, SourceLine named_at, Originals *originals, Pool *pool,
                Error *error);
