// The tree is rewritten in metres before any place is read, so that no reader can miss a
// coordinate and the echo is in the same units as the results. Files are scaled as they are read.
#include "scenario/schema/units.h"

#include <string.h>

#include "core/base/text_buffer.h"
#include "scenario/formats/words.h"
#include "scenario/geometry/shapes.h"

static const char *const UNITS[] = {"m", "cm", "mm", NULL};
static const double PER_METRE[] = {1, CENTIMETRES, MILLIMETRES};

// Keys of an item all of whose numbers are coordinates.
static const char *const PLACES[] = {"walkable", "obstacles", "area",  "line",   "positions",
                                     "point",    "stroke",    "lanes", "vortex", NULL};
static const char *const TIMETABLES[] = {"goal", "path", NULL};  // [x, y] or [[time, x, y], ...]
static const char *const STAIR_ENDS[] = {"bottom", "top", NULL}; // [x, y, elevation]

const char *unit_name(double per_metre) {
    int unit = 0;
    while (UNITS[unit + 1] && PER_METRE[unit] != per_metre) {
        unit++;
    }
    return UNITS[unit];
}

// A number, or those in WKT. Anything else is left for its reader to refuse.
static void convert_text(Loader *loader, Node *node) {
    double number = 0;
    if (!parse_number(node->text, &number) && !is_wkt_text(node->text)) {
        return;
    }
    TextBuffer text = {0};
    for (const char *at = node->text; *at;) {
        size_t length = strcspn(at, WKT_BREAKS);
        length += length == 0;
        if (parse_number_in(at, length, &number)) {
            text_format(&text, "%.15g", number / loader->per_metre);
        } else {
            text_add_bytes(&text, at, length);
        }
        at += length;
    }
    node->text = pool_keep(&loader->scratch, text.items);
}

static void convert_all(Loader *loader, Node *node) {
    if (node->text) {
        convert_text(loader, node);
    }
    FOR_CHILDREN(child, node) {
        convert_all(loader, child);
    }
}

// The x and y that start at `first` in a list.
static void convert_pair(Loader *loader, const Node *list, int first) {
    int place = 0;
    FOR_CHILDREN(child, list) {
        if (place == first || place == first + 1) {
            convert_all(loader, child);
        }
        place++;
    }
}

static void convert_entry(Loader *loader, Node *entry) {
    bool is_timetable = word_index(entry->key, TIMETABLES) >= 0;
    Node *box = strcmp(entry->key, "height") == 0 ? node_find(entry, "box") : NULL;
    if (entry->text && strcmp(entry->key, "positions") == 0) {
        return; // a file's name
    }
    if (box || word_index(entry->key, PLACES) >= 0) {
        convert_all(loader, box ? box : entry);
    } else if (is_timetable && entry->first && entry->first->kind == NODE_LIST) {
        FOR_CHILDREN(stop, entry) {
            convert_pair(loader, stop, 1);
        }
    } else if (is_timetable || word_index(entry->key, STAIR_ENDS) >= 0) {
        convert_pair(loader, entry, 0);
    }
}

// The items of each list in the map.
static void convert_lists(Loader *loader, const Node *map) {
    for (const Node *list = map ? map->first : NULL; list; list = list->next) {
        for (Node *item = list->kind == NODE_LIST ? list->first : NULL; item; item = item->next) {
            for (Node *entry = item->kind == NODE_MAP ? item->first : NULL; entry;
                 entry = entry->next) {
                convert_entry(loader, entry);
            }
        }
    }
}

bool read_units(const Section *top) {
    Loader *loader = top->loader;
    int typed = 0;
    if (!read_choice(top, "units", "unit", UNITS, &typed)) {
        return false;
    }
    int in_files = typed;
    if (!read_choice(top, "file_units", "unit", UNITS, &in_files)) {
        return false;
    }
    loader->per_metre = PER_METRE[typed];
    loader->file_per_metre = PER_METRE[in_files];
    loader->knows_units = node_find(top->node, "units") || node_find(top->node, "file_units");
    loader->scenario->is_rescaled = loader->per_metre != 1;
    if (loader->scenario->is_rescaled) {
        convert_lists(loader, top->node);
        convert_lists(loader, node_find(top->node, "measure"));
        json_object_set_new(top->echo, "units", json_string(UNITS[0]));
    }
    return true;
}
