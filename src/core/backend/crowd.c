#include "core/backend/crowd.h"

#include <assert.h>

#include "core/base/memory.h"

static_assert(sizeof(Scratch) == sizeof(void *) * SCRATCH_COLUMNS, "a pointer for each column");

void crowd_reserve(Crowd *crowd, int32_t count) {
    if (count <= crowd->capacity) {
        return;
    }
    Backend *backend = crowd->backend;
    int32_t spare = count / 4 + 64;
    crowd->capacity = count > INT32_MAX - spare ? INT32_MAX : count + spare;
    size_t bytes = crowd->capacity * sizeof(uint32_t);
    for (int f = 0; f < crowd->fields.count; f++) {
        int c = crowd->fields.number[f];
        crowd->people.column[c] = backend_resize(backend, crowd->people.column[c], bytes,
                                                 crowd->count.all * sizeof(uint32_t));
    }
    for (int c = 0; c < SCRATCH_COLUMNS; c++) {
        crowd->scratch.column[c] = backend_resize(backend, crowd->scratch.column[c], bytes, 0);
    }
    crowd->neighbour_data = backend_resize(
        backend, crowd->neighbour_data, crowd->capacity * sizeof(Quad) * NEIGHBOUR_DATA_QUADS, 0);
}

void crowd_create(Crowd *crowd, Backend *backend, Extent tiles, float tile_size, FieldList fields) {
    *crowd = (Crowd){.backend = backend, .tiles = tiles, .fields = fields, .tile_size = tile_size};
    crowd->bin_start =
        backend->calls->allocate(backend, ((size_t)tiles.all * TILE_BINS + 2) * sizeof(int32_t));
    crowd_reserve(crowd, 1);
}

void crowd_free_scratch(Crowd *crowd) {
    Backend *backend = crowd->backend;
    for (int c = 0; c < SCRATCH_COLUMNS; c++) {
        backend->calls->release(backend, crowd->scratch.column[c]);
    }
    backend->calls->release(backend, crowd->neighbour_data);
    crowd->scratch = (Scratch){0};
    crowd->neighbour_data = NULL;
}

void crowd_free(Crowd *crowd) {
    Backend *backend = crowd->backend;
    if (!backend) {
        return;
    }
    for (int f = 0; f < crowd->fields.count; f++) {
        int c = crowd->fields.number[f];
        backend->calls->release(backend, crowd->people.column[c]);
    }
    crowd_free_scratch(crowd);
    backend->calls->release(backend, crowd->bin_start);
    *crowd = (Crowd){0};
}

void crowd_append(Crowd *crowd, const Person *person) {
    assert(crowd->backend->on_host);
    crowd_reserve(crowd, crowd->count.all + 1);
    for (int f = 0; f < crowd->fields.count; f++) {
        int c = crowd->fields.number[f];
        crowd->people.column[c][crowd->count.all] = person->column[c];
    }
    crowd->count.all++;
}

void crowd_insert(Crowd *crowd, const Person *people, int32_t count) {
    if (count == 0) {
        return;
    }
    Backend *backend = crowd->backend;
    uint32_t *columns = NEW(uint32_t, (size_t)crowd->fields.count * count);
    crowd_reserve(crowd, crowd->count.all + count);
    for (int f = 0; f < crowd->fields.count && !backend_failed(backend); f++) {
        int c = crowd->fields.number[f];
        uint32_t *column = columns + (size_t)f * count;
        for (int32_t i = 0; i < count; i++) {
            column[i] = people[i].column[c];
        }
        backend->calls->copy(backend, crowd->people.column[c] + crowd->count.all, column,
                             count * sizeof *column, COPY_IN);
    }
    crowd->count.all += count;
    crowd_sort(crowd); // This also waits for the copies.
    free(columns);
}

void crowd_move(Crowd *crowd, Backend *to) {
    assert(crowd->backend->on_host);
    Crowd moved;
    crowd_create(&moved, to, crowd->tiles, crowd->tile_size, crowd->fields);
    crowd_reserve(&moved, crowd->count.all);
    moved.count.all = crowd->count.all;
    for (int f = 0; f < crowd->fields.count; f++) {
        int c = crowd->fields.number[f];
        to->calls->copy(to, moved.people.column[c], crowd->people.column[c],
                        crowd->count.all * sizeof(uint32_t), COPY_IN);
    }
    crowd_sort(&moved); // This also waits for the copies.
    crowd_free(crowd);
    *crowd = moved;
}

// `start` is set after the next wait.
static void request_tile_start(const Crowd *crowd, int32_t tile, int32_t *start) {
    backend_start_fetch(crowd->backend, start, crowd->bin_start,
                        (size_t)tile * TILE_BINS * sizeof *start, sizeof *start);
}

void crowd_sort(Crowd *crowd) {
    crowd->backend->calls->sort(crowd->backend, crowd);
    Extent count = {0};
    bool has_halo = crowd->tiles.own < crowd->tiles.all;
    request_tile_start(crowd, crowd->tiles.all, &count.all);
    if (has_halo) {
        request_tile_start(crowd, crowd->tiles.own, &count.own);
    }
    if (crowd->tiles.border > 0) {
        request_tile_start(crowd, crowd->tiles.border, &count.border);
    }
    crowd->backend->calls->wait(crowd->backend);
    count.own = has_halo ? count.own : count.all;
    crowd->count = backend_failed(crowd->backend) ? (Extent){0} : count;
    assert(crowd->count.border <= crowd->count.own && crowd->count.own <= crowd->count.all);
}

int32_t *crowd_fetch_tile_starts(const Crowd *crowd) {
    size_t bins = (size_t)crowd->tiles.own * TILE_BINS + 1;
    int32_t *copy = crowd->backend->on_host ? NULL : NEW(int32_t, bins);
    if (copy) {
        backend_fetch(crowd->backend, copy, crowd->bin_start, 0, bins * sizeof *copy);
    }
    int32_t *starts = NEW(int32_t, crowd->tiles.own + 1);
    for (int64_t tile = 0; tile <= crowd->tiles.own; tile++) {
        starts[tile] = (copy ? copy : crowd->bin_start)[tile * TILE_BINS];
    }
    free(copy);
    return starts;
}

void *crowd_fetch_column(const Crowd *crowd, int number) {
    size_t bytes = crowd->count.all * sizeof(uint32_t);
    void *values = memory_resize(NULL, bytes, 1);
    backend_fetch(crowd->backend, values, crowd->people.column[number], 0, bytes);
    return values;
}

void crowd_store_column(Crowd *crowd, int number, void *values) {
    Backend *backend = crowd->backend;
    backend->calls->copy(backend, crowd->people.column[number], values,
                         crowd->count.all * sizeof(uint32_t), COPY_IN);
    backend->calls->wait(backend);
    free(values);
}

void crowd_fill_column(Crowd *crowd, int number, uint32_t value) {
    assert(crowd->people.column[number]);
    uint32_t *values = NEW(uint32_t, crowd->count.all);
    for (int32_t i = 0; i < crowd->count.all; i++) {
        values[i] = value;
    }
    crowd_store_column(crowd, number, values);
}

void crowd_assign_tiles(Crowd *crowd, const int32_t *starts) {
    crowd->count.all = starts[crowd->tiles.own];
    int32_t *tiles = NEW(int32_t, crowd->count.all);
    for (int32_t tile = 0; tile < crowd->tiles.own; tile++) {
        for (int32_t i = starts[tile]; i < starts[tile + 1]; i++) {
            tiles[i] = tile;
        }
    }
    crowd_store_column(crowd, FIELD_NUMBER_tile, tiles);
}
