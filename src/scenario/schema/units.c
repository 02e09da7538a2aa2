// The tree is rewritten in metres before any place is read, so that no reader can miss a
// coordinate and the echo is in the same units as the results. Files are scaled as they are read.
#include "scenario/schema/units.h"

#include <string.h>

#include "core/base/text_buffer.h"
#include "scenario/formats/words.h"
#include "scenario/geometry/shapes.h"

const char *const UNITS[] = {"m", "cm", "mm", NULL};
static const double PER_METRE[] = {1, CENTIMETRES, MILLIMETRES};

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

static void convert_value(Loader *loader, Node *node, Scaling scaling) {
    if (scaling == SCALE_ALL || (scaling == SCALE_LIST && !node->text)) {
        convert_all(loader, node);
    } else if (scaling == SCALE_PATH && node->first && node->first->kind == NODE_LIST) {
        FOR_CHILDREN(stop, node) {
            convert_pair(loader, stop, 1);
        }
    } else if (scaling == SCALE_PATH || scaling == SCALE_FIRST_TWO) {
        convert_pair(loader, node, 0);
    }
}

// Unknown keys, and nodes of the wrong kind, are left for their reader to refuse.
static void convert_map(Loader *loader, const Node *map, const Keys *keys) {
    for (Node *entry = map->kind == NODE_MAP ? map->first : NULL; entry; entry = entry->next) {
        const Key *key = keys_find(keys, entry->key);
        if (key && key->type == &LIST_TYPE) {
            FOR_CHILDREN(item, entry) {
                convert_map(loader, item, key->keys);
            }
        } else if (key && key->keys) {
            convert_map(loader, entry, key->keys);
        } else if (key) {
            convert_value(loader, entry, key->type->scaling);
        }
    }
}

bool read_units(const Section *top) {
    Loader *loader = top->loader;
    int typed = 0;
    if (!read_key(top, "units", &typed)) {
        return false;
    }
    Key file_units = *key_of(top, "file_units");
    file_units.fallback = UNITS[typed];
    int in_files = 0;
    if (!read_key_by(top, &file_units, &in_files)) {
        return false;
    }
    loader->per_metre = PER_METRE[typed];
    loader->file_per_metre = PER_METRE[in_files];
    loader->knows_units = has_key(top, "units") || has_key(top, "file_units");
    loader->scenario->is_rescaled = loader->per_metre != 1;
    if (loader->scenario->is_rescaled) {
        convert_map(loader, top->node, top->keys);
        json_object_set_new(top->echo, "units", json_string(UNITS[0]));
    }
    return true;
}
