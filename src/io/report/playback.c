// A person who is shown has a *slot*. For each one present in a frame, `who` has the slots skipped
// since the last, doubled, plus 1 if a new floor follows; and `moves` has the change in x and in y.
// All are numbers of 7 bits a byte, in which most of a crowd's take one.
#include "io/report/playback.h"

#include <string.h>

#include "io/report/page.h"
#include "io/report/stored_table.h"
#include "io/results/directory.h"
#include "io/results/format.h"
#include "io/results/json.h"
#include "io/results/trajectory.h"

#define MOST_SAMPLES 6e6   // which a browser unpacks in a moment
#define MOST_ROWS_READ 4e7 // so that the report's cost has a limit
#define MOST_FRAMES 2000.0
#define WIDEST_INTERVAL 2.0 // s; rather than go beyond it, show fewer people
#define FURTHEST 1e8        // units, so that a damaged place cannot overflow
enum { MOST_BYTES = 14000000, BLOCK_ROWS = 4096 };

typedef struct {
    StoredTable table;
    char *block;
    int64_t first, count; // the rows in it
    int64_t next;         // the row in hand
} Reader;

typedef struct {
    int32_t x, y; // in units
    int32_t floor;
} Spot;

typedef struct {
    Spot shown, now;
    int64_t frame; // of `now`, plus 1
} Slot;

typedef struct {
    int64_t frame_stride, person_stride, people;
    double unit; // m
    Point origin;
    Slot *slots;
    TextBuffer who, moves;
} Film;

static TrajectoryRow single_row(const StoredTable *table, int64_t number) {
    TrajectoryRow row = {0};
    stored_read(table, number, 1, &row);
    return row;
}

// False at the end.
static bool peek(Reader *reader, TrajectoryRow *row) {
    if (reader->next >= reader->first + reader->count) {
        reader->first = reader->next;
        reader->count = stored_read(&reader->table, reader->next, BLOCK_ROWS, reader->block);
    }
    memcpy(row, reader->block + (reader->next - reader->first) * SHORT_ROW_BYTES, SHORT_ROW_BYTES);
    return reader->count > 0;
}

// Goes on to within a block of where the frame starts, by strides that grow and then shrink.
static void skip_toward(Reader *reader, int64_t frame) {
    bool grows = true;
    for (int64_t stride = BLOCK_ROWS; stride >= BLOCK_ROWS;
         stride = grows ? 2 * stride : stride / 2) {
        int64_t ahead = reader->next + stride;
        bool is_before =
            ahead < reader->table.rows && single_row(&reader->table, ahead).frame < frame;
        reader->next = is_before ? ahead : reader->next;
        grows = grows && is_before;
    }
}

static int32_t in_units(const Film *film, double distance) {
    double units = distance / film->unit;
    return fabs(units) < FURTHEST ? (int32_t)lrint(units) : (int32_t)copysign(FURTHEST, units);
}

static void sight(const Film *film, const TrajectoryRow *row) {
    // In 32 bits, where a division costs a third as much.
    uint32_t number = (uint32_t)row->id - 1;
    uint32_t stride = (uint32_t)film->person_stride;
    if (number % stride == 0) {
        Slot *slot = film->slots + number / stride;
        slot->now = (Spot){in_units(film, row->x - film->origin.x),
                           in_units(film, row->y - film->origin.y), row->floor};
        slot->frame = row->frame + 1L;
    }
}

static void read_frame(const Film *film, Reader *reader, int64_t frame) {
    skip_toward(reader, frame);
    for (TrajectoryRow row; peek(reader, &row) && row.frame <= frame; reader->next++) {
        if (row.frame < frame) {
            continue;
        }
        if (row.id >= 1 && row.id <= film->people) {
            sight(film, &row);
        } else {
            stored_check(&reader->table, false);
        }
    }
}

static void add_number(TextBuffer *bytes, uint32_t number) {
    if (bytes->count + 5 > bytes->room) {
        LIST_RESERVE(*bytes, bytes->count + 5);
    }
    for (; number >= 128; number >>= 7) {
        bytes->items[bytes->count++] = (char)(number | 128);
    }
    bytes->items[bytes->count++] = (char)number;
}

static void add_signed(TextBuffer *bytes, int32_t number) {
    add_number(bytes, number < 0 ? (uint32_t)(-2 * number - 1) : (uint32_t)(2 * number));
}

static int64_t slot_count(const Film *film) {
    return film->people / film->person_stride + 1;
}

// Returns how many are in it.
static int64_t pack_frame(Film *film, int64_t frame) {
    int64_t present = 0;
    uint32_t skipped = 0;
    for (Slot *slot = film->slots, *end = slot + slot_count(film); slot < end; slot++) {
        if (slot->frame != frame + 1) {
            skipped++;
            continue;
        }
        bool changes_floor = slot->now.floor != slot->shown.floor;
        add_number(&film->who, 2 * skipped + changes_floor);
        if (changes_floor) {
            add_number(&film->who, (uint32_t)slot->now.floor);
        }
        add_signed(&film->moves, slot->now.x - slot->shown.x);
        add_signed(&film->moves, slot->now.y - slot->shown.y);
        slot->shown = slot->now;
        skipped = 0;
        present++;
    }
    return present;
}

static json_t *shoot(Film film, Reader *reader, int64_t frames, double fps) {
    json_t *playback = json_object();
    json_t *counts = add_array(playback, "counts");
    film.slots = NEW(Slot, slot_count(&film));
    reader->first = reader->count = reader->next = 0;
    for (int64_t frame = 0; frame < frames; frame += film.frame_stride) {
        read_frame(&film, reader, frame);
        json_array_append_new(counts, json_integer(pack_frame(&film, frame)));
    }
    json_object_set_new(playback, "interval", json_real((double)film.frame_stride / fps));
    set_integer(playback, "one_in", film.person_stride);
    set_integer(playback, "slots", slot_count(&film));
    set_number(playback, "unit", film.unit);
    set_number(playback, "x", film.origin.x);
    set_number(playback, "y", film.origin.y);
    json_object_set_new(playback, "who", page_pack(film.who.items, film.who.count));
    json_object_set_new(playback, "moves", page_pack(film.moves.items, film.moves.count));
    free(film.who.items);
    free(film.moves.items);
    free(film.slots);
    return playback;
}

static Film plan_film(const StoredTable *table, int64_t frames, double fps, int64_t people) {
    double rows = (double)table->rows;
    double stride = fmin(ceil(rows / MOST_SAMPLES), fmax(floor(WIDEST_INTERVAL * fps), 1));
    stride = fmax(stride, ceil(fmax((double)frames / MOST_FRAMES, rows / MOST_ROWS_READ)));
    TrajectoryRow first = single_row(table, 0);
    return (Film){.frame_stride = (int64_t)stride,
                  .person_stride =
                      (int64_t)ceil(fmax(rows / stride, (double)people) / MOST_SAMPLES),
                  .people = people,
                  .unit = rows / stride < MOST_SAMPLES / 4 ? 0.04 : 0.1,
                  .origin = {first.x, first.y}};
}

static size_t packed_bytes(const json_t *playback) {
    return strlen(text_at(playback, "who")) + strlen(text_at(playback, "moves"));
}

static json_t *shoot_to_fit(Reader *reader, double people) {
    const StoredTable *table = &reader->table;
    double fps = stored_number(table, TRAJECTORY_DATASET, "fps");
    int64_t frames = single_row(table, table->rows - 1).frame + 1L;
    if (!stored_check(table,
                      fps > 0 && fps <= 1e6 && frames > 0 && people >= 1 && people <= INT32_MAX)) {
        return json_null();
    }
    for (Film film = plan_film(table, frames, fps, (int64_t)people);; film.person_stride *= 2) {
        json_t *playback = shoot(film, reader, frames, fps);
        if (packed_bytes(playback) <= MOST_BYTES) {
            return playback;
        }
        json_decref(playback);
    }
}

static json_t *shoot_if_possible(Reader *reader, double people) {
    const StoredTable *table = &reader->table;
    int64_t beyond = (int64_t)MOST_ROWS_READ;
    if (table->rows > beyond && single_row(table, beyond).frame == 0) {
        return json_false();
    }
    return table->rows > 0 ? shoot_to_fit(reader, people) : json_null();
}

json_t *playback_read(const char *directory, const json_t *summary, Error *error) {
    if (!directory_holds(directory, TRAJECTORY_FILE)) {
        return json_null();
    }
    Reader reader = {.table = stored_open(directory, TRAJECTORY_FILE, TRAJECTORY_DATASET,
                                          trajectory_row_type(SHORT_ROW_BYTES), error),
                     .block = NEW(char, BLOCK_ROWS *SHORT_ROW_BYTES)};
    json_t *playback = shoot_if_possible(&reader, number_at(summary, "people"));
    stored_close(&reader.table);
    free(reader.block);
    return playback;
}
