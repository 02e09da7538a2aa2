// A table of people.
#include "scenario/formats/table.h"
#include "scenario/sections/people.h"

enum { SPEED_COLUMN = 2, RADIUS_COLUMN, DELAY_COLUMN, GOAL_X, GOAL_Y, TIME_COLUMN };

static const TableForm FORM = {{"x", "y", "speed", "radius", "delay", "goal_x", "goal_y", "time"},
                               {{&TABLE_PLACE, THOUSANDS_AS_X, true, 0},
                                {&TABLE_PLACE, THOUSANDS_AS_Y, true, 0},
                                {&BODY_ROWS[SPEED_ROW].range, THOUSANDS_NEVER, false, 0},
                                {&BODY_ROWS[RADIUS_ROW].range, THOUSANDS_NEVER, false, 0},
                                {&BODY_ROWS[DELAY_ROW].range, THOUSANDS_ALWAYS, false, 0},
                                {&TABLE_PLACE, THOUSANDS_AS_X, false, GOAL_Y},
                                {&TABLE_PLACE, THOUSANDS_AS_Y, false, GOAL_X},
                                {&MOMENT, THOUSANDS_ALWAYS, false, 0}},
                               "add people, or remove the group"};

typedef struct {
    RowTaker take;
    void *context;
} Taker;

static bool take_cells(const double *cells, SourceLine source, void *context) {
    const Taker *taker = context;
    Row row = {source,
               {cells[TABLE_X], cells[TABLE_Y]},
               {cells[GOAL_X], cells[GOAL_Y]},
               cells[SPEED_COLUMN],
               cells[RADIUS_COLUMN],
               cells[DELAY_COLUMN],
               cells[TIME_COLUMN]};
    return taker->take(&row, taker->context);
}

bool read_positions_csv(Loader *loader, const Group *group, SourceLine named_at, RowTaker take,
                        void *context) {
    return read_table(loader, &FORM, group->positions_file, named_at, group->floor, take_cells,
                      &(Taker){take, context});
}
