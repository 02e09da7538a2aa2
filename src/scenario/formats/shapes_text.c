// A shape that is given as text: WKT, or the name of a file.
#include <string.h>

#include "scenario/formats/text.h"
#include "scenario/formats/words.h"
#include "scenario/geometry/shapes.h"

static bool is_geojson_file(const char *name) {
    return ends_with(name, ".geojson") || ends_with(name, ".json");
}

static bool is_shape_file(const char *name) {
    return ends_with(name, ".wkt") || is_geojson_file(name);
}

static bool is_drawing(const char *name) {
    return ends_with(name, ".dxf") || ends_with(name, ".dwg");
}

bool is_wkt_text(const char *text) {
    return !is_shape_file(text) && !is_drawing(text) &&
           (strchr(text, '(') || ends_with(text, " EMPTY"));
}

static bool add_file(ShapeReader *reader, const Node *name) {
    Loader *loader = reader->section->loader;
    const char *path = claim_file(loader, name);
    TextFile *file =
        path ? text_open(path, name->source, loader->scenario->originals, loader->error) : NULL;
    if (!file) {
        return false;
    }
    text_allow_code_page(file);
    char *text = text_all_lines(file);
    text_close(file);
    loader->has_plan_file |= reader->is_outline;
    reader->source = (SourceLine){path, 1};
    reader->per_metre = loader->file_per_metre;
    bool added = text && (is_geojson_file(name->text) ? add_geojson(reader, text)
                                                      : add_wkt(reader, text, true));
    free(text);
    return added;
}

bool add_shape_text(ShapeReader *reader, const Node *node) {
    size_t first = reader->polygons.count;
    reader->per_metre = 1;
    reader->crs = 0;
    if (is_shape_file(node->text)) {
        bool added = add_file(reader, node);
        reader->source.line = 0; // what follows is about the whole file
        return added && check_map(reader, first);
    }
    if (is_wkt_text(node->text)) {
        return add_wkt(reader, node->text, false) && check_map(reader, first);
    }
    return refuse_shape(
        reader, "%s is not a shape; %s", describe(reader->section, node),
        is_drawing(node->text)
            ? "make a scenario of the drawing, saved as DXF, with 'throng-import PLAN -o DIR'"
            : SHAPE_FORMS);
}
