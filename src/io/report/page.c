#include "io/report/page.h"

#include <string.h>
#include <zlib.h>

#include "io/results/directory.h"
#include "io/results/file.h"
#include "io/results/format.h"
#include "io/results/json.h"
#include "page_files.h"
#include "scenario/formats/words.h"

static void add_files(TextBuffer *html, const char *ending) {
    for (size_t f = 0; f < sizeof PAGE_FILES / sizeof *PAGE_FILES; f++) {
        if (ends_with(PAGE_FILES[f].name, ending)) {
            text_add(html, PAGE_FILES[f].text);
        }
    }
}

// In JSON a '<' can only be in a string. Escaped, it cannot end the element that holds the data.
static int add_json(const char *bytes, size_t count, void *html) {
    for (const char *angle = NULL; (angle = memchr(bytes, '<', count)); bytes = angle + 1) {
        text_add_bytes(html, bytes, (size_t)(angle - bytes));
        text_add(html, "\\u003c");
        count -= (size_t)(angle - bytes) + 1;
    }
    text_add_bytes(html, bytes, count);
    return 0;
}

static void add_head(TextBuffer *html, const Page *page) {
    text_add(html, REPORT_START
             "<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
             "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
             "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
             "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n<title>");
    text_add_escaped(html, page->title);
    text_add(html, "</title>\n<style>\n");
    add_files(html, ".css");
    text_add(html, "</style>\n<main><noscript><h1>");
    text_add_escaped(html, page->title);
    text_add(html, "</h1><p>");
    text_add_escaped(html, page->answer);
    text_add(html, "</p><p>The rest of this report needs JavaScript.</p></noscript></main>\n");
}

bool page_write(const Page *page, const char *directory, Error *error) {
    TextBuffer html = {0};
    add_head(&html, page);
    text_add(&html, "<script type=\"application/json\" id=\"data\">");
    json_dump_callback(page->data, add_json, &html, JSON_COMPACT | STORED_PRECISION);
    text_add(&html, "</script>\n<script>\n\"use strict\";\n");
    add_files(&html, ".js");
    text_format(&html, "openPage(%s);\n</script>\n</html>\n", page->entry);
    bool written = directory_may_replace(directory, REPORT_FILE, REPORT_START, error) &&
                   file_publish(directory, REPORT_FILE, html.items, html.count, error);
    free(html.items);
    return written;
}

static json_t *in_base_64(const uint8_t *bytes, size_t count) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *text = NEW(char, count / 3 * 4 + 4);
    size_t length = 0;
    for (size_t at = 0; at < count; at += 3) {
        size_t taken = count - at < 3 ? count - at : 3;
        uint32_t bits = 0;
        for (size_t i = 0; i < taken; i++) {
            bits |= (uint32_t)bytes[at + i] << (16 - 8 * i);
        }
        for (size_t i = 0; i <= taken; i++) {
            text[length++] = digits[bits >> (18 - 6 * i) & 63];
        }
    }
    json_t *string = json_stringn_nocheck(text, length);
    free(text);
    return string;
}

// It uses only run lengths and Huffman codes. Measurements have no longer repeats to find, and this
// is much quicker.
json_t *page_pack(const void *bytes, size_t count) {
    z_stream stream = {.next_in = (Bytef *)bytes, .avail_in = (uInt)count};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS, MAX_MEM_LEVEL, Z_RLE) != Z_OK) {
        return json_null();
    }
    stream.avail_out = (uInt)deflateBound(&stream, count);
    uint8_t *packed = NEW(uint8_t, stream.avail_out);
    stream.next_out = packed;
    deflate(&stream, Z_FINISH);
    json_t *string = in_base_64(packed, stream.total_out);
    deflateEnd(&stream);
    free(packed);
    return string;
}
