// Saved state as archives with names. Each part of a simulation keeps a section of its own, so a
// new part does not disturb what the others have stored.
#pragma once

#include "core/base/archive.h"

typedef struct {
    char *name;
    Archive archive;
} ArchiveSection;

// It starts zeroed, for writing.
typedef struct {
    LIST(ArchiveSection *) list;
    bool is_reading;
} Sections;

// Returns the section of that name. If there is none yet, it is added, empty.
Archive *sections_open(Sections *sections, const char *name);
// Turns what has been written into what is to be read, from the start.
void sections_rewind(Sections *sections);
// Returns false if an item that was asked for was missing or of another size.
bool sections_are_valid(const Sections *sections);
void sections_free(Sections *sections);

// These pack all sections into one archive, and unpack them. Unpacking sets `is_malformed` if the
// archive is damaged.
Archive sections_pack(const Sections *sections);
Sections sections_unpack(Archive *packed);
