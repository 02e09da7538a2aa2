// The Esri ASCII grid, which any GIS writes: pairs of a key and a number, then the heights.
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "scenario/formats/text.h"
#include "scenario/formats/words.h"
#include "scenario/sections/heights.h"

typedef enum {
    COLUMNS,
    ROWS,
    X_CORNER,
    Y_CORNER,
    X_CENTRE,
    Y_CENTRE,
    CELL,
    DX,
    DY,
    NO_DATA,
    HEADINGS
} Heading;
static const char *const HEADING_NAMES[] = {"ncols",     "nrows",        "xllcorner", "yllcorner",
                                            "xllcenter", "yllcenter",    "cellsize",  "dx",
                                            "dy",        "nodata_value", NULL};

typedef struct {
    Loader *loader;
    TextFile *file;
    char *rest;              // of the line
    char *word;              // the one in hand; NULL at the end
    double header[HEADINGS]; // NAN where absent
} Raster;

static void next_word(Raster *raster) {
    raster->word = raster->word ? strtok_r(NULL, " \t", &raster->rest) : NULL;
    for (char *line = NULL; !raster->word && (line = text_next_line(raster->file));) {
        raster->word = strtok_r(line, " \t", &raster->rest);
    }
}

static bool complain(const Raster *raster, const char *format, const char *text) {
    Pool *scratch = &raster->loader->scratch;
    const char *quoted = node_describe(scratch, &(Node){.kind = NODE_TEXT, .text = text});
    return error_input(raster->loader->error, text_source(raster->file), "%s %s", quoted, format);
}

// Programs in some languages write a decimal comma, and never a separator for thousands.
static bool parse_word(char *word, double *number) {
    char *comma = strchr(word, ',');
    if (comma) {
        *comma = '.';
    }
    bool parsed = parse_number(word, number);
    if (comma) {
        *comma = ',';
    }
    return parsed;
}

static int find_heading(char *word) {
    for (char *c = word; *c; c++) {
        *c = (char)tolower((unsigned char)*c);
    }
    return word_index(word, HEADING_NAMES);
}

// Passes over a title, up to the first line that starts with a key.
static void find_header(Raster *raster) {
    for (int line = 0; line <= MAX_TITLE_LINES; line++) {
        raster->word = NULL;
        next_word(raster);
        if (!raster->word || find_heading(raster->word) >= 0 ||
            isdigit((unsigned char)*raster->word)) {
            return;
        }
    }
}

static bool read_header(Raster *raster) {
    for (find_header(raster); raster->word && isalpha((unsigned char)*raster->word);
         next_word(raster)) {
        int heading = find_heading(raster->word);
        if (heading < 0 || !isnan(raster->header[heading])) {
            return complain(raster,
                            "is repeated, or no key of an Esri ASCII grid; those start with ncols, "
                            "nrows, xllcorner, yllcorner and cellsize",
                            raster->word);
        }
        next_word(raster);
        // A NODATA_value that is no number, such as nan, matches no height.
        if (!raster->word ||
            !(parse_word(raster->word, raster->header + heading) || heading == NO_DATA)) {
            return complain(raster, "needs a number after it", HEADING_NAMES[heading]);
        }
    }
    return true;
}

// A height belongs to the centre of its cell.
static bool place_grid(const Raster *raster, Heightfield *field) {
    const double *header = raster->header;
    Point cell = {isnan(header[DX]) ? header[CELL] : header[DX],
                  isnan(header[DY]) ? header[CELL] : header[DY]};
    Point low = {isnan(header[X_CENTRE]) ? header[X_CORNER] + cell.x / 2 : header[X_CENTRE],
                 isnan(header[Y_CENTRE]) ? header[Y_CORNER] + cell.y / 2 : header[Y_CENTRE]};
    double per_metre = raster->loader->file_per_metre;
    cell = (Point){cell.x / per_metre, cell.y / per_metre};
    low = (Point){low.x / per_metre, low.y / per_metre};
    SourceLine start = {text_source(raster->file).file, 1};
    if (!(cell.x >= 0.001 && cell.y >= 0.001 &&
          fabs(low.x) + fabs(low.y) + cell.x + cell.y < 2 * GEOMETRY_MAX_COORDINATE)) {
        return error_input(raster->loader->error, start,
                           "an Esri ASCII grid needs xllcorner, yllcorner and a cellsize of at "
                           "least 0.001 m; project a grid in degrees first");
    }
    double columns = header[COLUMNS];
    double rows = header[ROWS];
    if (!(columns >= 2 && rows >= 2 && columns == floor(columns) && rows == floor(rows))) {
        return error_input(raster->loader->error, start,
                           "ncols and nrows must be whole numbers from 2 on");
    }
    if (columns * rows > MAX_HEIGHTS) {
        return error_input(raster->loader->error, start,
                           "the grid has %.15g heights, and the limit is %d; crop it to the "
                           "site, or make it coarser",
                           columns * rows, MAX_HEIGHTS);
    }
    field->columns = (int)columns;
    field->rows = (int)rows;
    field->box = (Box){low, {low.x + (columns - 1) * cell.x, low.y + (rows - 1) * cell.y}};
    return true;
}

// The heights grow as they are read, since a header can promise what the file does not hold.
static bool read_cells(Raster *raster, Heightfield *field) {
    int count = field->columns * field->rows;
    size_t room = 0;
    int read = 0;
    for (; raster->word && read < count; next_word(raster)) {
        double height = 0;
        bool parsed = parse_word(raster->word, &height);
        if (parsed && height == raster->header[NO_DATA]) {
            return complain(raster,
                            "marks a cell without data; fill such cells first, with "
                            "gdal_fillnodata for example",
                            raster->word);
        }
        if (!parsed || fabs(height) > MAX_HEIGHT) {
            return complain(raster, "is no height; use metres, from -10000 to 10000", raster->word);
        }
        field->heights = memory_reserve(field->heights, &room, (size_t)read + 1, sizeof(float));
        field->heights[read++] = (float)height;
    }
    return (read == count && !raster->word) ||
           error_input(raster->loader->error, text_source(raster->file),
                       "there are %s than the %d heights that ncols and nrows call for",
                       read < count ? "fewer" : "more", count);
}

bool read_height_file(Loader *loader, const char *path, SourceLine named_at, Heightfield *field) {
    Raster raster = {.loader = loader,
                     .file = text_open(path, named_at, loader->scenario->originals, loader->error)};
    if (!raster.file) {
        return false;
    }
    text_allow_code_page(raster.file);
    for (int heading = 0; heading < HEADINGS; heading++) {
        raster.header[heading] = NAN;
    }
    bool read = read_header(&raster) && place_grid(&raster, field) && read_cells(&raster, field);
    pool_keep(loader->store, field->heights);
    text_close(raster.file);
    return read && loader->error->status == STATUS_OK;
}
