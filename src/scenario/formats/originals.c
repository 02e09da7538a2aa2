#include "scenario/formats/originals.h"

Originals originals_create(const char *path, const char *const *settings, int setting_count) {
    Originals originals = {.path = memory_copy_text(path)};
    for (int s = 0; s < setting_count; s++) {
        LIST_PUSH(originals.settings, memory_copy_text(settings[s]));
    }
    return originals;
}

static char with_slash(char letter) {
    return (char)(letter == '\\' ? '/' : letter);
}

// How path_beside intervals a backslash depends on the files that are there.
static bool is_same_path(const char *one, const char *other) {
    while (*one && with_slash(*one) == with_slash(*other)) {
        one++;
        other++;
    }
    return !*one && !*other;
}

Original *originals_find(const Originals *originals, const char *path) {
    for (size_t f = 0; f < originals->files.count; f++) {
        if (is_same_path(originals->files.items[f].path, path)) {
            return originals->files.items + f;
        }
    }
    return NULL;
}

void originals_keep(Originals *originals, const char *path, TextBuffer bytes) {
    Original *known = originals_find(originals, path);
    if (!known) {
        LIST_PUSH(originals->files, (Original){memory_copy_text(path), bytes});
    } else if (bytes.count > known->bytes.count) {
        free(known->bytes.items);
        known->bytes = bytes;
    } else {
        free(bytes.items);
    }
}

void originals_archive(Originals *originals, Archive *archive) {
    uint64_t settings = originals->settings.count;
    uint64_t files = originals->files.count;
    archive_text(archive, &originals->path);
    ARCHIVE(archive, settings);
    for (size_t s = 0; s < settings && !archive->is_malformed; s++) {
        if (archive->is_reading) {
            LIST_PUSH(originals->settings, NULL);
        }
        archive_text(archive, originals->settings.items + s);
    }
    ARCHIVE(archive, files);
    for (size_t f = 0; f < files && !archive->is_malformed; f++) {
        if (archive->is_reading) {
            LIST_PUSH(originals->files, (Original){0});
        }
        archive_text(archive, &originals->files.items[f].path);
        ARCHIVE_LIST(archive, originals->files.items[f].bytes);
    }
    originals->replace_files |= archive->is_reading;
}

void originals_free(Originals *originals) {
    for (size_t s = 0; s < originals->settings.count; s++) {
        free(originals->settings.items[s]);
    }
    for (size_t f = 0; f < originals->files.count; f++) {
        free(originals->files.items[f].path);
        free(originals->files.items[f].bytes.items);
    }
    free((void *)originals->settings.items);
    free(originals->files.items);
    free(originals->path);
    *originals = (Originals){0};
}
