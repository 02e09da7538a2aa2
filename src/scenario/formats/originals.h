// All that a scenario was made from, so that a run can be resumed after its files have moved or
// changed.
#pragma once

#include "core/base/archive.h"

typedef struct {
    char *path;
    TextBuffer bytes; // as far as they were read
} Original;

// Starts zeroed.
typedef struct Originals {
    char *path; // of the scenario
    LIST(char *) settings;
    const char *last_setting_name; // for messages, if that one did not come from --set
    LIST(Original) files;
    bool replace_files; // they are read instead of the files, not filled from them
    bool come_first;    // those that are there are read instead, and the others are added
} Originals;

Originals originals_create(const char *path, const char *const *settings, int setting_count);
// Takes the bytes.
void originals_keep(Originals *originals, const char *path, TextBuffer bytes);
// NULL where there is none.
Original *originals_find(const Originals *originals, const char *path);
void originals_archive(Originals *originals, Archive *archive);
void originals_free(Originals *originals);
