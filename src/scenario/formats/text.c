// A file is read and decoded whole, since a scenario keeps a copy of its bytes anyway.
#include "scenario/formats/text.h"

#include <assert.h>
#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "core/base/text_buffer.h"

enum { MAX_MEGABYTES = 64, MAX_BYTES = MAX_MEGABYTES * 1000000 };
enum { DOS_END_OF_FILE = 0x1a };
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

typedef struct {
    const char *name;
    int width; // the bytes of an ASCII letter
} Encoding;

struct TextFile {
    FILE *stream;
    size_t size;       // bytes in the stream
    Originals *keeper; // or NULL
    Error *error;
    SourceLine source;
    Encoding encoding;
    bool allows_code_page;
    TextBuffer text; // in UTF-8; it is filled when the first line is asked for
    size_t next;     // where the next line starts
    int bad_byte;    // the byte at which decoding stopped, or EOF
};

// iconv must be told the encoding. A code page cannot be told from its bytes, so none is guessed.
static Encoding encoding_of(const char *start, size_t size) {
    if (size >= 4 && (!memcmp(start, "\xff\xfe\0\0", 4) || !memcmp(start, "\0\0\xfe\xff", 4))) {
        return (Encoding){start[0] ? "UTF-32LE" : "UTF-32BE", 4};
    }
    if (size >= 2 && (!memcmp(start, "\xff\xfe", 2) || (start[0] && !start[1]))) {
        return (Encoding){"UTF-16LE", 2};
    }
    if (size >= 2 && (!memcmp(start, "\xfe\xff", 2) || (!start[0] && start[1]))) {
        return (Encoding){"UTF-16BE", 2};
    }
    return (Encoding){"UTF-8", 1};
}

// Names the files that are most often given in place of text.
static bool check_is_text(const char *start, const char *path, Error *error) {
    static const char *const KINDS[][2] = {
        {"PK\x03\x04", "a workbook or a ZIP archive; save the sheet as CSV, or unpack it"},
        {"\xd0\xcf\x11\xe0", "an Excel or Word file; save it as CSV or text"},
        {"\x1f\x8b", "compressed with gzip; unpack it"},
        {"%PDF-", "a PDF; ask for the plan as DXF"},
        {"{\\rtf", "rich text; save it as plain text"},
    };
    for (size_t i = 0; i < sizeof KINDS / sizeof *KINDS; i++) {
        if (strncmp(start, KINDS[i][0], strlen(KINDS[i][0])) == 0) {
            return error_input(error, (SourceLine){path, 1}, "this is not plain text but %s",
                               KINDS[i][1]);
        }
    }
    return true;
}

static bool open_regular_file(TextFile *file, SourceLine named_at) {
    const char *path = file->source.file;
    struct stat status = {0};
    // A pipe could block for ever, and only one rank would get its content.
    bool irregular = stat(path, &status) == 0 && !S_ISREG(status.st_mode);
    file->stream = irregular ? NULL : fopen(path, "rb");
    file->size = (size_t)status.st_size;
    return file->stream ||
           error_input(file->error, named_at, "cannot read '%s': %s", path,
                       !irregular                ? strerror(errno)
                       : S_ISDIR(status.st_mode) ? "it is not an ordinary file but a folder"
                                                 : "it is not an ordinary file but a pipe or a "
                                                   "device; save its content to a file");
}

static bool open_original(TextFile *file, const Originals *originals, SourceLine named_at) {
    const Original *original = originals_find(originals, file->source.file);
    file->size = original ? original->bytes.count : 0;
    file->stream = original ? fmemopen(original->bytes.items, file->size, "rb") : NULL;
    return file->stream ||
           error_input(file->error, named_at, "there is no stored copy of '%s'", file->source.file);
}

TextFile *text_open(const char *path, SourceLine named_at, Originals *originals, Error *error) {
    bool is_stored = originals && (originals->replace_files ||
                                   (originals->come_first && originals_find(originals, path)));
    TextFile *file = NEW(TextFile, 1);
    *file = (TextFile){.keeper = is_stored ? NULL : originals,
                       .error = error,
                       .source = {path, 0},
                       .bad_byte = EOF};
    if (!(is_stored ? open_original(file, originals, named_at)
                    : open_regular_file(file, named_at))) {
        free(file);
        return NULL;
    }
    char start[8] = "";
    file->encoding = encoding_of(start, fread(start, 1, sizeof start, file->stream));
    if (fseek(file->stream, 0, SEEK_SET) != 0) {
        error_failure(error, "cannot read '%s': %s", path, strerror(errno));
    } else if (check_is_text(start, path, error)) {
        return file;
    }
    text_close(file);
    return NULL;
}

void text_allow_code_page(TextFile *file) {
    file->allows_code_page = file->encoding.width == 1;
}

void text_close(TextFile *file) {
    fclose(file->stream);
    free(file->text.items);
    free(file);
}

SourceLine text_source(const TextFile *file) {
    return file->source;
}

// iconv's own //IGNORE would drop a bad byte, and so read "1 000" with a no-break space as 1000.
static void decode(TextFile *file, iconv_t decoder, char *in, size_t left) {
    TextBuffer *text = &file->text;
    while (left > 0 && file->bad_byte == EOF) {
        size_t room = left + 4; // at least one character fits
        LIST_RESERVE(*text, text->count + room + 1);
        char *out = text->items + text->count;
        bool is_invalid = iconv(decoder, &in, &left, &out, &room) == (size_t)-1 && errno != E2BIG;
        text->count = (size_t)(out - text->items);
        if (is_invalid && file->allows_code_page) {
            text_add(text, REPLACEMENT_CHARACTER);
            in++;
            left--;
        } else if (is_invalid) {
            file->bad_byte = (unsigned char)*in;
        }
    }
    text->count -= text->count > 0 && text->items[text->count - 1] == DOS_END_OF_FILE;
    text_add(text, "");
}

static bool read_whole(TextFile *file) {
    const char *path = file->source.file;
    iconv_t decoder = iconv_open("UTF-8", file->encoding.name);
    if ((intptr_t)decoder == -1) {
        error_failure(file->error, "%s: this system cannot decode %s", path, file->encoding.name);
        return false;
    }
    TextBuffer bytes = {.items = NEW(char, file->size + 1), .capacity = file->size + 1};
    bytes.count = fread(bytes.items, 1, file->size, file->stream);
    bool read = !ferror(file->stream) ||
                error_failure(file->error, "cannot read '%s': %s", path, strerror(errno));
    decode(file, decoder, bytes.items, bytes.count);
    iconv_close(decoder);
    if (file->keeper) {
        originals_keep(file->keeper, path, bytes);
    } else {
        free(bytes.items);
    }
    return read;
}

// `end` is the line's first control character other than a tab, or the end of the text.
static bool check_line(const TextFile *file, const char *line, const char *end) {
    if (end - line > MAX_BYTES) {
        return error_input(file->error, file->source, "the line is longer than the limit of %d MB",
                           MAX_MEGABYTES);
    }
    if (end < file->text.items + file->text.count) {
        return *end == '\n' || *end == '\r' ||
               error_input(file->error, file->source,
                           "this is not plain text (it holds the control character 0x%02x); "
                           "save the file as text in UTF-8",
                           *end);
    }
    return file->bad_byte == EOF ||
           error_input(file->error, file->source,
                       "this line is not valid %s (at the byte 0x%02x)%s; save the file as UTF-8",
                       file->encoding.name, file->bad_byte,
                       file->encoding.width == 1 ? ", so the file may be in a Windows code page"
                                                 : "");
}

char *text_next_line(TextFile *file) {
    file->source.line += file->source.line < INT32_MAX;
    if (file->error->status != STATUS_OK || (!file->text.items && !read_whole(file))) {
        return NULL;
    }
    assert(file->text.items && file->next <= file->text.count);
    char *line = file->text.items + file->next;
    char *end = line;
    while ((unsigned char)*end >= ' ' || *end == '\t') {
        end++;
    }
    if (!check_line(file, line, end) || file->next == file->text.count) {
        return NULL;
    }
    file->next += (size_t)(end - line) + (strncmp(end, "\r\n", 2) == 0 ? 2 : *end != '\0');
    *end = '\0';
    // Files that were joined have byte-order marks further down too.
    while (strncmp(line, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0) {
        line += strlen(BYTE_ORDER_MARK);
    }
    return line;
}

static bool check_size(const TextFile *file, size_t size) {
    return size <= MAX_BYTES ||
           error_input(file->error, (SourceLine){file->source.file, 0},
                       "the file has %.1f MB of text, and the limit is %d MB; move positions to "
                       "a CSV file, and split or simplify shapes",
                       (double)size / 1e6, MAX_MEGABYTES);
}

char *text_all_lines(TextFile *file) {
    if (!check_size(file, file->size / (size_t)file->encoding.width)) {
        return NULL;
    }
    TextBuffer text = {0};
    text_add(&text, "");
    for (const char *line = NULL; check_size(file, text.count) && (line = text_next_line(file));) {
        text_add(&text, line);
        text_add(&text, "\n");
    }
    if (file->error->status != STATUS_OK) {
        free(text.items);
        return NULL;
    }
    return text.items;
}

char *text_read(const char *path, SourceLine named_at, Originals *originals, Pool *pool,
                Error *error) {
    TextFile *file = text_open(path, named_at, originals, error);
    if (!file) {
        return NULL;
    }
    char *text = pool_keep(pool, text_all_lines(file));
    text_close(file);
    return text;
}
