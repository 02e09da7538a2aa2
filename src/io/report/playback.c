// Each person who is shown has a *track*. For each track that is present in a frame, `who` has
// twice the number of tracks skipped since the last, plus 1 if a new floor follows, and `moves` has
// the change in x and in y. All are varints of 7 bits a byte, so most of a crowd's numbers take one
// byte.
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
    int64_t next;         // the current row
} Reader;

typedef struct {
    int32_t x, y; // in units
    int32_t floor;
} TrackPoint;

typedef struct {
    TrackPoint shown, now;
    int64_t frame; // of `now`, plus 1
} Track;

typedef struct {
    int64_t frame_stride, person_stride, people;
    double unit; // m
    Point origin;
    Track *tracks;
    TextBuffer who, moves;
} Playback;

static TrajectoryRow single_row(const StoredTable *table, int64_t number) {
    TrajectoryRow row = {0};
    stored_read(table, number, 1, &row);
    return row;
}

// Reads the current row without moving on. Returns false at the end.
static bool peek(Reader *reader, TrajectoryRow *row) {
    if (reader->next >= reader->first + reader->count) {
        reader->first = reader->next;
        reader->count = stored_read(&reader->table, reader->next, BLOCK_ROWS, reader->block);
    }
    memcpy(row, reader->block + (reader->next - reader->first) * SHORT_ROW_BYTES, SHORT_ROW_BYTES);
    return reader->count > 0;
}

// Skips to within a block of where the frame starts, by an exponential search.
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

static int32_t in_units(const Playback *playback, double distance) {
    double units = distance / playback->unit;
    return fabs(units) < FURTHEST ? (int32_t)lrint(units) : (int32_t)copysign(FURTHEST, units);
}

static void add_row(const Playback *playback, const TrajectoryRow *row) {
    // The numbers are 32 bits wide, where a division costs a third as much.
    uint32_t number = (uint32_t)row->id - 1;
    uint32_t stride = (uint32_t)playback->person_stride;
    if (number % stride == 0) {
        Track *track = playback->tracks + number / stride;
        track->now = (TrackPoint){in_units(playback, row->x - playback->origin.x),
                                  in_units(playback, row->y - playback->origin.y), row->floor};
        track->frame = row->frame + 1L;
    }
}

static void read_frame(const Playback *playback, Reader *reader, int64_t frame) {
    skip_toward(reader, frame);
    for (TrajectoryRow row; peek(reader, &row) && row.frame <= frame; reader->next++) {
        if (row.frame < frame) {
            continue;
        }
        if (row.id >= 1 && row.id <= playback->people) {
            add_row(playback, &row);
        } else {
            stored_check(&reader->table, false);
        }
    }
}

static void add_number(TextBuffer *bytes, uint32_t number) {
    if (bytes->count + 5 > bytes->capacity) {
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

static int64_t track_count(const Playback *playback) {
    return playback->people / playback->person_stride + 1;
}

// Returns how many people are in the frame.
static int64_t pack_frame(Playback *playback, int64_t frame) {
    int64_t present = 0;
    uint32_t skipped = 0;
    for (Track *track = playback->tracks, *end = track + track_count(playback); track < end;
         track++) {
        if (track->frame != frame + 1) {
            skipped++;
            continue;
        }
        bool changes_floor = track->now.floor != track->shown.floor;
        add_number(&playback->who, 2 * skipped + changes_floor);
        if (changes_floor) {
            add_number(&playback->who, (uint32_t)track->now.floor);
        }
        add_signed(&playback->moves, track->now.x - track->shown.x);
        add_signed(&playback->moves, track->now.y - track->shown.y);
        track->shown = track->now;
        skipped = 0;
        present++;
    }
    return present;
}

static json_t *pack_frames(Playback playback, Reader *reader, int64_t frames, double fps) {
    json_t *packed = json_object();
    json_t *counts = add_array(packed, "counts");
    playback.tracks = NEW(Track, track_count(&playback));
    reader->first = reader->count = reader->next = 0;
    for (int64_t frame = 0; frame < frames; frame += playback.frame_stride) {
        read_frame(&playback, reader, frame);
        json_array_append_new(counts, json_integer(pack_frame(&playback, frame)));
    }
    json_object_set_new(packed, "interval", json_real((double)playback.frame_stride / fps));
    set_integer(packed, "one_in", playback.person_stride);
    set_integer(packed, "slots", track_count(&playback));
    set_number(packed, "unit", playback.unit);
    set_number(packed, "x", playback.origin.x);
    set_number(packed, "y", playback.origin.y);
    json_object_set_new(packed, "who", page_pack(playback.who.items, playback.who.count));
    json_object_set_new(packed, "moves", page_pack(playback.moves.items, playback.moves.count));
    free(playback.who.items);
    free(playback.moves.items);
    free(playback.tracks);
    return packed;
}

static Playback plan_playback(const StoredTable *table, int64_t frames, double fps,
                              int64_t people) {
    double rows = (double)table->rows;
    double stride = fmin(ceil(rows / MOST_SAMPLES), fmax(floor(WIDEST_INTERVAL * fps), 1));
    stride = fmax(stride, ceil(fmax((double)frames / MOST_FRAMES, rows / MOST_ROWS_READ)));
    TrajectoryRow first = single_row(table, 0);
    return (Playback){.frame_stride = (int64_t)stride,
                      .person_stride =
                          (int64_t)ceil(fmax(rows / stride, (double)people) / MOST_SAMPLES),
                      .people = people,
                      .unit = rows / stride < MOST_SAMPLES / 4 ? 0.04 : 0.1,
                      .origin = {first.x, first.y}};
}

static size_t packed_bytes(const json_t *packed) {
    return strlen(text_at(packed, "who")) + strlen(text_at(packed, "moves"));
}

static json_t *pack_to_fit(Reader *reader, double people) {
    const StoredTable *table = &reader->table;
    double fps = stored_number(table, TRAJECTORY_DATASET, "fps");
    int64_t frames = single_row(table, table->rows - 1).frame + 1L;
    if (!stored_check(table,
                      fps > 0 && fps <= 1e6 && frames > 0 && people >= 1 && people <= INT32_MAX)) {
        return json_null();
    }
    for (Playback playback = plan_playback(table, frames, fps, (int64_t)people);;
         playback.person_stride *= 2) {
        json_t *packed = pack_frames(playback, reader, frames, fps);
        if (packed_bytes(packed) <= MOST_BYTES) {
            return packed;
        }
        json_decref(packed);
    }
}

static json_t *pack_if_possible(Reader *reader, double people) {
    const StoredTable *table = &reader->table;
    int64_t beyond = (int64_t)MOST_ROWS_READ;
    if (table->rows > beyond && single_row(table, beyond).frame == 0) {
        return json_false();
    }
    return table->rows > 0 ? pack_to_fit(reader, people) : json_null();
}

json_t *playback_read(const char *directory, const json_t *summary, Error *error) {
    if (!directory_holds(directory, TRAJECTORY_FILE)) {
        return json_null();
    }
    Reader reader = {.table = stored_open(directory, TRAJECTORY_FILE, TRAJECTORY_DATASET,
                                          trajectory_row_type(SHORT_ROW_BYTES), error),
                     .block = NEW(char, BLOCK_ROWS *SHORT_ROW_BYTES)};
    json_t *packed = pack_if_possible(&reader, number_at(summary, "people"));
    stored_close(&reader.table);
    free(reader.block);
    return packed;
}
