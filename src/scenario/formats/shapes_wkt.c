// GEOS parses WKT. But version 3.11 ignores whatever follows the first geometry, takes a lost comma
// for extra dimensions, accepts "nan", recurses without limit, knows neither POLYGONZ nor SRID, and
// gives no line. So this file cuts the text into geometries, checks their points, and hands each on
// with only x and y, in metres.
#include <ctype.h>
#include <fnmatch.h>
#include <string.h>
#include <strings.h>

#include "core/base/text_buffer.h"
#include "scenario/formats/words.h"
#include "scenario/geometry/shapes.h"

enum { MAX_DEPTH = 32 };

// Keywords, as patterns for fnmatch().
#define DIMENSIONS "?(Z)?(M)"
#define STRAIGHT_TYPES "@(?(MULTI)@(POLYGON|POINT|LINESTRING)|LINEARRING|GEOMETRYCOLLECTION)"
#define CURVED_TYPES \
    "@(CURVEPOLYGON|CIRCULARSTRING|@(COMPOUND|MULTI)CURVE|@(MULTI|POLYHEDRAL)SURFACE|TIN)"

typedef struct {
    ShapeReader *reader;
    const char *at;
    int line_step; // 1 in a file; 0 in the scenario, where YAML may have folded the lines
    int depth;
    int numbers;      // in the current point
    int dimensions;   // of the points before it in the ring; 0 at its start
    size_t corners;   // in the current geometry
    TextBuffer plain; // that geometry, for GEOS
} Scanner;

static void skip(Scanner *scanner, const char *characters) {
    for (; *scanner->at && strchr(characters, *scanner->at); scanner->at++) {
        scanner->reader->source.line += *scanner->at == '\n' ? scanner->line_step : 0;
    }
}

// Whether the word at the start of `text` fits the pattern, in any letter case.
static bool word_matches(const char *text, const char *pattern) {
    char *word = strndup(text, strcspn(text, WKT_BREAKS));
    bool matches = word && *word && fnmatch(pattern, word, FNM_EXTMATCH | FNM_CASEFOLD) == 0;
    free(word);
    return matches;
}

// A title has no bracket that opens a list of points, so a misspelt type is never taken for one.
static bool is_title(const char *line) {
    size_t length = strcspn(line, "\n");
    for (const char *c = line; (c = memchr(c, '(', length - (size_t)(c - line))); c++) {
        if (strchr("(+-.0123456789", c[1 + strspn(c + 1, " \t")])) {
            return false;
        }
    }
    return (isalpha((unsigned char)*line) || *line & 0x80) &&
           !word_matches(line, "@(SRID=*|" STRAIGHT_TYPES "|" CURVED_TYPES ")" DIMENSIONS);
}

// Skips blanks, separators, quotes from a spreadsheet, comments, up to `titles` lines of title, and
// PostGIS's "SRID=25832;".
static void skip_to_geometry(Scanner *scanner, int titles) {
    for (skip(scanner, " \t\n;,\"");
         scanner->line_step && (*scanner->at == '#' || (titles-- > 0 && is_title(scanner->at)));
         skip(scanner, " \t\n;,\"")) {
        scanner->at += strcspn(scanner->at, "\n");
    }
    if (strncasecmp(scanner->at, "SRID=", 5) == 0) {
        scanner->at += 5;
        double code = 0;
        parse_number_in(scanner->at, strspn(scanner->at, "0123456789"), &code);
        scanner->reader->crs = code < INT32_MAX ? (int)code : 0;
        skip(scanner, "0123456789 \t\n;");
    }
}

static bool refuse_wkt(const Scanner *scanner, const char *cause) {
    const Node rest = {.kind = NODE_TEXT, .text = scanner->at};
    return refuse_shape(scanner->reader, "not valid WKT at %s: %s",
                        *scanner->at ? describe(scanner->reader->section, &rest) : "its end",
                        cause);
}

static bool end_point(Scanner *scanner) {
    if (scanner->numbers == 1 || scanner->numbers > 4 ||
        (scanner->numbers && scanner->dimensions && scanner->numbers != scanner->dimensions)) {
        return refuse_wkt(scanner, "write each point as 'x y' with decimal points, and put a "
                                   "comma between points");
    }
    scanner->corners += scanner->numbers && *scanner->at == ','; // a ring's last is its first
    scanner->dimensions = *scanner->at == ',' ? scanner->numbers : 0;
    scanner->numbers = 0;
    return true;
}

static bool scan_number(Scanner *scanner, size_t length) {
    double number = 0;
    // A height or a measure is dropped, and GIS programs write nan where they have none.
    bool is_unused = scanner->numbers++ >= 2;
    if (!parse_number_in(scanner->at, length, &number) &&
        !(is_unused && word_matches(scanner->at, "nan"))) {
        return refuse_wkt(scanner, "expected a finite number");
    }
    if (!is_unused && scanner->reader->per_metre == 1) {
        text_add_bytes(&scanner->plain, scanner->at, length); // much quicker than printing it
    } else if (!is_unused) {
        text_format(&scanner->plain, "%.17g", number / scanner->reader->per_metre);
    }
    return true;
}

// Sets `*empty` at the word EMPTY.
static bool scan_word(Scanner *scanner, bool *empty) {
    const char *word = scanner->at;
    size_t length = strcspn(word, WKT_BREAKS);
    bool may_be_keyword = scanner->numbers == 0 && isalpha((unsigned char)*word);
    *empty = may_be_keyword && word_matches(word, "EMPTY");
    if (*empty || (may_be_keyword && word_matches(word, "?(" STRAIGHT_TYPES ")" DIMENSIONS))) {
        size_t kept = length;
        while (kept > 0 && strchr("ZMzm", word[kept - 1])) { // no type ends in these letters
            kept--;
        }
        text_add_bytes(&scanner->plain, word, kept);
    } else if (may_be_keyword && word_matches(word, CURVED_TYPES DIMENSIONS)) {
        return refuse_wkt(scanner, "arcs and solids cannot be read; save the plan as polygons "
                                   "with straight edges");
    } else if (scanner->depth == 0) {
        return refuse_wkt(scanner, "expected POLYGON ((x y, ...)), and no other columns");
    } else if (!scan_number(scanner, length)) {
        return false;
    }
    text_add(&scanner->plain, " ");
    scanner->at += length;
    return true;
}

// Moves past one geometry.
static bool scan_geometry(Scanner *scanner) {
    scanner->plain.count = 0;
    scanner->corners = 0;
    for (bool closed = false; !closed || scanner->depth > 0;) {
        skip(scanner, " \t\n");
        char c = *scanner->at;
        if (c == '\0' || (c == ')' && scanner->depth == 0)) {
            return refuse_wkt(scanner, "the brackets do not match; expected POLYGON ((x y, ...))");
        }
        if (!strchr("(),", c)) {
            if (!scan_word(scanner, &closed)) {
                return false;
            }
            continue;
        }
        if (!end_point(scanner)) {
            return false;
        }
        scanner->depth += (c == '(') - (c == ')');
        if (scanner->depth > MAX_DEPTH) {
            return refuse_wkt(scanner, "brackets are nested more than 32 deep, which is the limit");
        }
        closed = c == ')';
        text_add_bytes(&scanner->plain, scanner->at++, 1);
    }
    return true;
}

static bool add_plain(ShapeReader *reader, const char *wkt) {
    Loader *loader = reader->section->loader;
    const GEOSGeometry *geometry = geometry_from_wkt(&loader->geos, wkt);
    if (geometry) {
        return add_geometry(reader, geometry);
    }
    const char *error = loader->geos.error;
    const char *after_class = strstr(error, "Exception: ");
    error = after_class ? after_class + strlen("Exception: ") : error;
    return refuse_shape(reader, "not valid WKT: %.*s; %s", (int)strcspn(error, "\n"), error,
                        strstr(error, "closed") ? "end each ring with its first point"
                                                : "expected POLYGON ((x y, ...))");
}

// Faults that GEOS finds in a geometry are reported at its first line.
static bool add_next(Scanner *scanner) {
    ShapeReader *reader = scanner->reader;
    SourceLine start = reader->source;
    if (!scan_geometry(scanner)) {
        return false;
    }
    SourceLine end = reader->source;
    reader->source = start;
    bool added = spend(reader->section->loader, BUDGET_CORNERS, (double)scanner->corners, start) &&
                 add_plain(reader, scanner->plain.items);
    reader->source = end;
    return added;
}

bool add_wkt(ShapeReader *reader, const char *text, bool is_file) {
    Scanner scanner = {.reader = reader, .at = text, .line_step = is_file};
    SourceLine start = reader->source;
    skip_to_geometry(&scanner, MAX_TITLE_LINES);
    if (!*scanner.at) {
        reader->source = start;
        return refuse_shape(
            reader, "the file is empty, or holds only words; expected POLYGON ((x y, ...))");
    }
    bool added = true;
    while (added && *scanner.at) {
        added = add_next(&scanner);
        skip_to_geometry(&scanner, 0);
    }
    free(scanner.plain.items);
    return added;
}
