#include "core/base/sections.h"

#include <assert.h>
#include <string.h>

Archive *sections_open(Sections *sections, const char *name) {
    for (size_t s = 0; s < sections->list.count; s++) {
        if (strcmp(sections->list.items[s]->name, name) == 0) {
            return &sections->list.items[s]->archive;
        }
    }
    ArchiveSection *section = NEW(ArchiveSection, 1);
    *section = (ArchiveSection){memory_copy_text(name), {.is_reading = sections->is_reading}};
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
    LIST_PUSH(sections->list, section);
    return &section->archive;
}

void sections_rewind(Sections *sections) {
    sections->is_reading = true;
    for (size_t s = 0; s < sections->list.count; s++) {
        Archive *archive = &sections->list.items[s]->archive;
        *archive = (Archive){.bytes = archive->bytes, .is_reading = true};
    }
}

bool sections_are_valid(const Sections *sections) {
    for (size_t s = 0; s < sections->list.count; s++) {
        if (sections->list.items[s]->archive.is_malformed) {
            return false;
        }
    }
    return true;
}

void sections_free(Sections *sections) {
    for (size_t s = 0; s < sections->list.count; s++) {
        ArchiveSection *section = sections->list.items[s];
        free(section->name);
        free(section->archive.bytes.items);
        free(section);
    }
    free((void *)sections->list.items);
    *sections = (Sections){0};
}

Archive sections_pack(const Sections *sections) {
    Archive packed = {0};
    for (size_t s = 0; s < sections->list.count; s++) {
        ArchiveSection *section = sections->list.items[s];
        archive_text(&packed, &section->name);
        ARCHIVE_LIST(&packed, section->archive.bytes);
    }
    return packed;
}

Sections sections_unpack(Archive *packed) {
    assert(packed->is_reading);
    Sections sections = {.is_reading = true};
    while (archive_has_more(packed)) {
        char *name = NULL;
        archive_text(packed, &name);
        Archive *section = sections_open(&sections, name);
        ARCHIVE_LIST(packed, section->bytes);
        free(name);
    }
    return sections;
}
