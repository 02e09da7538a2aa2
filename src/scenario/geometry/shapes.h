// Reading points, lines and shapes in all the forms that a scenario allows.
#pragma once

#include "scenario/schema/loader.h"

// In the user's coordinates.
bool read_point(const Section *section, const Node *node, Point *point);
// The union of all that `node` describes, in the user's coordinates. It may be empty, and `node`
// may be NULL. NULL on an error.
const GEOSGeometry *read_geometry(const Section *section, const Node *node);

// Gathers the polygons of one shape from its sources.
typedef struct {
    const Section *section;
    SourceLine source; // of what is being read
    double per_metre;  // its units
    int crs;           // the code of the coordinate system that it names, or 0
    size_t feature;    // of a GeoJSON collection, from 1; or 0
    bool is_outline;   // of a floor
    Polygons polygons;
} ShapeReader;

#define SHAPE_FORMS \
    "write {box: [x0, y0, x1, y1]}, a list of points, WKT text, or a .wkt or .geojson file"
#define WKT_BREAKS " \t\n(),;\""
#define MEND_DEGREES \
    "coordinates must be metres, so convert the plan with 'throng-import PLAN -o DIR'"

// As against a file's name.
bool is_wkt_text(const char *text);

bool refuse_shape(const ShapeReader *reader, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
// Validates the polygons of `geometry` and adds them.
bool add_geometry(ShapeReader *reader, const GEOSGeometry *geometry);
// An outline and its holes, which are closed if need be.
bool add_rings(ShapeReader *reader, Points *rings, int ring_count);
// WKT, or the name of a file.
bool add_shape_text(ShapeReader *reader, const Node *node);
// In a file, `reader->source` follows the lines of the text.
bool add_wkt(ShapeReader *reader, const char *text, bool is_file);
bool add_geojson(ShapeReader *reader, const char *text);
// The number that ends a name such as "EPSG:4326", or 0.
int crs_code(const char *name);
// Refuses degrees and stretched metres in the polygons from `first` on.
bool check_map(const ShapeReader *reader, size_t first);
