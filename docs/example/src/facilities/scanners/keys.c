#include "facilities/scanners/keys.h"

#include "scenario/schema/loader.h"

static const Key ROWS[] = {
    {NAME_KEY},
    {FLOOR_KEY(Scanner)},
    {POINT(Scanner, point), REQUIRED("[5, 1]"), .about = "The scanner stands here."},
    {NUMBER(Scanner, radius), RANGE(0.1, 10, "m"), .fallback = "1",
     .about = "It scans people this close."},
    {NUMBER(Scanner, speed), RANGE(0.1, 2, "m/s"), .fallback = "0.5",
     .about = "They walk no faster than this."},
    {0}};
static const Keys KEYS = {"in a scanner", ROWS, .noun = "scanner"};

static bool read_scanners(const Section *top, void *storage) {
    if (!node_find(top->node, "scanners")) {
        return true; // An empty list in the echo would change every scenario's input hash.
    }
    ScannerList *list = storage;
    list->items = read_list(top, "scanners", read_keys, sizeof(Scanner), &list->count);
    return list->items != NULL;
}

const Extension scanners_extension = {
    .key = {"scanners", &LIST_TYPE, .keys = &KEYS,
            .about = "A scanner slows people down and counts them."},
    .storage_size = sizeof(ScannerList),
    .read = read_scanners};
