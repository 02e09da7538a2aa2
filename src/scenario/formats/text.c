#include "scenario/formats/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "core/base/text_buffer.h"

enum { CHUNK = 1 << 16, MAX_MEGABYTES = 64, MAX_BYTES = MAX_MEGABYTES * 1000000 };
// What DOS programs end a file with.
enum { END_OF_FILE_MARK = 0x1a };

struct TextFile {
    FILE *stream;
    Originals *keeper; // or NULL
    TextBuffer kept;
    Error *error;
    SourceLine source;
    const char *encoding;
    iconv_t decoder;
    char raw[CHUNK];
    size_t raw_count;
    char decoded[3 * CHUNK]; // a byte may become U+FFFD
    size_t decoded_count, next;
    bool allows_code_page;
    bool undecodable;  // what follows `decoded` is not valid in the encoding
    bool after_return; // the last line ended in "\r", so a "\n" may follow
    LIST(char) line;
};

// A code page cannot be told from its bytes, so none is guessed.
static const char *detect_encoding(const char *bytes, size_t count) {
    if (count >= 4 && memcmp(bytes, "\xff\xfe\0\0", 4) == 0) {
        return "UTF-32LE";
    }
    if (count >= 4 && memcmp(bytes, "\0\0\xfe\xff", 4) == 0) {
        return "UTF-32BE";
    }
    if (count >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1]))) {
        return "UTF-16LE";
    }
    if (count >= 2 && (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1]))) {
        return "UTF-16BE";
    }
    return "UTF-8";
}

static FILE *open_regular_file(const char *path, SourceLine named_at, Error *error) {
    struct stat status;
    // A pipe could block for ever, and only one rank would get its content.
    bool irregular = stat(path, &status) == 0 && !S_ISREG(status.st_mode);
    FILE *stream = irregular ? NULL : fopen(path, "rb");
    if (!stream) {
        error_input(
            error, named_at, "cannot read '%s': %s", path,
            !irregular ? strerror(errno)
            : S_ISDIR(status.st_mode)
                ? "it is not an ordinary file but a folder"
                : "it is not an ordinary file but a pipe or a device; save its content to a file");
    }
    return stream;
}

static FILE *open_original(const Originals *originals, const char *path, SourceLine named_at,
                           Error *error) {
    const Original *original = originals_find(originals, path);
    FILE *stream = original ? fmemopen(original->bytes.items, original->bytes.count, "rb") : NULL;
    if (!stream) {
        error_input(error, named_at, "there is no stored copy of '%s'", path);
    }
    return stream;
}

static size_t read_raw(TextFile *file, size_t most) {
    size_t fresh = fread(file->raw + file->raw_count, 1, most, file->stream);
    if (file->keeper) {
        text_add_bytes(&file->kept, file->raw + file->raw_count, fresh);
    }
    file->raw_count += fresh;
    return fresh;
}

static void release(TextFile *file) {
    if (file->keeper) {
        originals_keep(file->keeper, file->source.file, file->kept);
    }
    fclose(file->stream);
    free(file->line.items);
    free(file);
}

// Names the files that are most often given in place of text.
static bool check_is_text(const TextFile *file) {
    static const char *const KINDS[][2] = {
        {"PK\x03\x04", "a workbook or a ZIP archive; save the sheet as CSV, or unpack it"},
        {"\xd0\xcf\x11\xe0", "an Excel or Word file; save it as CSV or text"},
        {"\x1f\x8b", "compressed with gzip; unpack it"},
        {"%PDF-", "a PDF; ask for the plan as DXF"},
        {"{\\rtf", "rich text; save it as plain text"},
    };
    for (size_t i = 0; i < sizeof KINDS / sizeof *KINDS; i++) {
        if (strncmp(file->raw, KINDS[i][0], strlen(KINDS[i][0])) == 0) {
            return error_input(file->error, (SourceLine){file->source.file, 1},
                               "this is not plain text but %s", KINDS[i][1]);
        }
    }
    return true;
}

TextFile *text_open(const char *path, SourceLine named_at, Originals *originals, Error *error) {
    bool is_stored = originals && originals->replace_files;
    FILE *stream = is_stored ? open_original(originals, path, named_at, error)
                             : open_regular_file(path, named_at, error);
    if (!stream) {
        return NULL;
    }
    TextFile *file = NEW(TextFile, 1);
    file->stream = stream;
    file->error = error;
    file->source.file = path;
    file->keeper = is_stored ? NULL : originals;
    read_raw(file, 8);
    if (!check_is_text(file)) {
        release(file);
        return NULL;
    }
    file->encoding = detect_encoding(file->raw, file->raw_count);
    file->decoder = iconv_open("UTF-8", file->encoding);
    if ((intptr_t)file->decoder == -1) {
        error_failure(error, "%s: this system cannot decode %s", path, file->encoding);
        release(file);
        return NULL;
    }
    return file;
}

static bool is_utf8(const TextFile *file) {
    return strcmp(file->encoding, "UTF-8") == 0;
}

void text_allow_code_page(TextFile *file) {
    file->allows_code_page = is_utf8(file);
}

void text_close(TextFile *file) {
    iconv_close(file->decoder);
    release(file);
}

SourceLine text_source(const TextFile *file) {
    return file->source;
}

// False at the end of the file and on an error.
static bool decode_chunk(TextFile *file) {
    size_t fresh = read_raw(file, CHUNK - file->raw_count);
    if (ferror(file->stream)) {
        return error_failure(file->error, "cannot read '%s': %s", file->source.file,
                             strerror(errno));
    }
    if (file->undecodable) {
        return error_input(
            file->error, file->source,
            "this line is not valid %s (at the byte 0x%02x)%s; save the file as UTF-8",
            file->encoding, (unsigned char)file->raw[0],
            is_utf8(file) ? ", so the file may be in a Windows code page" : "");
    }
    if (file->raw_count == 0) {
        return false;
    }
    char *in = file->raw;
    char *out = file->decoded;
    size_t room = sizeof file->decoded;
    while (iconv(file->decoder, &in, &file->raw_count, &out, &room) == (size_t)-1) {
        // A character may be cut off by the chunk, but not by the end of the file.
        bool is_invalid = errno == EILSEQ || fresh == 0;
        if (!is_invalid || !file->allows_code_page) {
            file->undecodable = is_invalid;
            break;
        }
        out = mempcpy(out, "\xef\xbf\xbd", 3);
        room -= 3;
        in++;
        file->raw_count--;
    }
    memmove(file->raw, in, file->raw_count);
    file->decoded_count = sizeof file->decoded - room;
    file->next = 0;
    return true;
}

// The next byte of UTF-8, or EOF.
static int next_byte(TextFile *file) {
    while (file->next == file->decoded_count) {
        if (!decode_chunk(file)) {
            return EOF;
        }
    }
    return (unsigned char)file->decoded[file->next++];
}

static bool append(TextFile *file, int byte) {
    if (byte < ' ' && byte != '\t') {
        return error_input(file->error, file->source,
                           "this is not plain text (it holds the control character 0x%02x); "
                           "save the file as text in UTF-8",
                           byte);
    }
    if (file->line.count == MAX_BYTES) {
        return error_input(file->error, file->source, "the line is longer than the limit of %d MB",
                           MAX_MEGABYTES);
    }
    if (file->line.count == file->line.room) {
        LIST_RESERVE(file->line, file->line.count + 1);
    }
    file->line.items[file->line.count++] = (char)byte;
    return true;
}

char *text_next_line(TextFile *file) {
    file->source.line += file->source.line < INT32_MAX;
    file->line.count = 0;
    int byte = next_byte(file);
    if (byte == '\n' && file->after_return) {
        byte = next_byte(file);
    }
    for (; byte != EOF && byte != '\n' && byte != '\r'; byte = next_byte(file)) {
        if (byte == END_OF_FILE_MARK && next_byte(file) == EOF) {
            break;
        }
        if (!append(file, byte)) {
            return NULL;
        }
    }
    file->after_return = byte == '\r';
    if (file->error->status != STATUS_OK || (byte == EOF && file->line.count == 0)) {
        return NULL;
    }
    LIST_PUSH(file->line, '\0');
    // Files that were joined have byte-order marks further down too.
    char *line = file->line.items;
    while (strncmp(line, "\xef\xbb\xbf", 3) == 0) {
        line += 3;
    }
    return line;
}

// `bytes` are those on disk, of which UTF-16 and UTF-32 take several for a letter.
static bool check_size(const TextFile *file, double bytes, size_t decoded) {
    int width = is_utf8(file) ? 1 : strstr(file->encoding, "16") ? 2 : 4;
    double size = bytes / width > (double)decoded ? bytes / width : (double)decoded;
    return size <= MAX_BYTES ||
           error_input(file->error, (SourceLine){file->source.file, 0},
                       "the file has %.1f MB of text, and the limit is %d MB; move positions to "
                       "a CSV file, and split or simplify shapes",
                       size / 1e6, MAX_MEGABYTES);
}

char *text_all_lines(TextFile *file) {
    struct stat status;
    double bytes = fstat(fileno(file->stream), &status) == 0 ? (double)status.st_size : 0;
    TextBuffer text = {0};
    text_add(&text, "");
    for (const char *line = NULL;
         check_size(file, bytes, text.count) && (line = text_next_line(file));) {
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
