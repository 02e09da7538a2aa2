// The keys of `movers`, which are moving obstacles.
#include "scenario/schema/loader.h"

static const Key ROWS[] = {
    {NAME_KEY},
    {FLOOR_KEY(Mover)},
    {PATH(Mover, path), REQUIRED("[[0, 2, 5], [10, 28, 5]]"),
     .about = "The mover follows this path, whose stops may be off the floor."},
    {"repeat", &FLAG_TYPE, STORE(Mover, path.repeat), .fallback = "false",
     .about = "The path starts again at the time of its last stop."},
    {NUMBER(Mover, radius), RANGE(0.05, 100, "m"), .fallback = "1",
     .about = "The mover is a disc of this radius."},
    {NUMBER(Mover, ahead), RANGE(0, 100, "s"), .fallback = "3",
     .about = "People mind this much of its way ahead."},
    {NUMBER(Mover, discomfort), RANGE(0, 1000, ""), .fallback = "10",
     .about = "That way has this discomfort, which fades over 1 m to the sides."},
    {NUMBER(Mover, speed_factor), RANGE(1, 10, ""), .fallback = "1.3",
     .about = "People on that way hurry by this factor."},
    {0}};
static const Keys KEYS = {"in a mover", ROWS, .noun = "mover",
                          .about =
                              "People make way for a mover, and plan round where it is going."};

static bool read_mover(const Section *item, void *object) {
    *(Mover *)object = (Mover){.name = item->name, .source = item->source};
    return read_keys(item, object);
}

static bool read_movers(const Section *top, void *storage) {
    (void)storage;
    Scenario *scenario = top->loader->scenario;
    scenario->movers = read_list(top, "movers", read_mover, sizeof(Mover), &scenario->mover_count);
    return scenario->movers != NULL;
}

const Extension movers_extension = {
    .key = {"movers", &LIST_TYPE, .keys = &KEYS,
            .about = "Movers are round obstacles on a timetable, such as cars."},
    .stage = READ_AFTER_FLOORS,
    .read = read_movers};
