// Refuses coordinates from a map that are not metres on the ground.
#include <ctype.h>
#include <string.h>

#include "scenario/geometry/plane.h"
#include "scenario/geometry/shapes.h"

// In degrees. A site of 8 km spans less than this between the polar circles, while a floor drawn in
// metres spans more.
#define WIDEST_SITE 0.2
#define WIDEST_DECLARED_SITE 1.0
// In m², this is less than a post covers. In square degrees, it is most of a km².
#define TINY_AREA 1e-4

enum { WGS84 = 4326, ETRS89 = 4258, NAD83 = 4269, CRS84 = 84, WEB_MERCATOR = 3857 };
#define EARTH_RADIUS 6378137.0 // m, as Web Mercator has it
#define MOST_STRETCH 1.01

int crs_code(const char *name) {
    const char *digits = name + strlen(name);
    while (digits > name && isdigit((unsigned char)digits[-1])) {
        digits--;
    }
    return strlen(digits) < 8 ? (int)strtol(digits, NULL, 10) : 0;
}

// Programs write the code of degrees on plans in metres too, so it never decides alone.
static bool looks_like_degrees(const ShapeReader *reader, Box box, double area) {
    int crs = reader->crs;
    bool declared = crs == WGS84 || crs == ETRS89 || crs == NAD83 || crs == CRS84;
    double size = longer_side(box);
    return fmax(fmax(-box.low.x, box.high.x), fmax(-box.low.y, box.high.y)) <= 180 &&
           (declared && reader->is_outline ? size < WIDEST_DECLARED_SITE
                                           : size < WIDEST_SITE && area < TINY_AREA);
}

bool check_map(const ShapeReader *reader, size_t first) {
    Loader *loader = reader->section->loader;
    if (first == reader->polygons.count) {
        return true;
    }
    Box box = geometry_bounds(&loader->geos, reader->polygons.items[first]);
    double area = 0;
    for (size_t i = first; i < reader->polygons.count; i++) {
        double part = 0;
        GEOSArea_r(loader->geos.context, reader->polygons.items[i], &part);
        area += part;
        box = box_join(box, geometry_bounds(&loader->geos, reader->polygons.items[i]));
    }
    if (reader->per_metre == 1 && looks_like_degrees(reader, box, area)) {
        return refuse_shape(reader,
                            "the shape near (%.8g, %.8g) is only %.3g across, so it looks like "
                            "longitude and latitude; " MEND_DEGREES,
                            box.low.x, box.low.y, longer_side(box));
    }
    double stretch = cosh(box.low.y / EARTH_RADIUS);
    return reader->crs != WEB_MERCATOR || stretch <= MOST_STRETCH || loader->knows_units ||
           refuse_shape(reader,
                        "the shape is in Web Mercator (EPSG:3857), which makes every length here "
                        "%.2f times too long; save it in UTM. To take it as it is, add 'units: m'",
                        stretch);
}
