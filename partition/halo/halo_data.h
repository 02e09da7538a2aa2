// The arguments of the kernels that pack and unpack messages.
#pragma once

#include "core/agents/people.h"

// A message is made of rows of equal length. A row starts with a tile's number in the whole site.
typedef struct {
    const int32_t *holder_start, *holders, *global, *local; // as in `Domain`
    const int32_t *owner_peer; // by held tile: the peer that owns it, or -1 for this rank
    int32_t own_tiles;
    int32_t row_words;
    uint32_t *outbox;    // `capacity` rows for each peer
    int64_t *rows_taken; // for each peer; above `capacity` if some did not fit
    int32_t capacity;
    const uint32_t *inbox;
    int32_t first_received; // where the inbox goes among the people
} HaloPack;

// The row of a trial velocity: the tile, the person's place in it, vx and vy.
enum { TRIAL_WORDS = 4 };

typedef struct {
    HaloPack pack;
    People people;
    FieldList fields;
    const int32_t *bin_start;
    Quad *trials; // x, y, vx and vy of everyone
} PackArguments;

// Words on their way between a grid and the ranks that keep ghosts of it.
typedef struct {
    Grid grid;
    const GridCell *places;
    int32_t *box; // by place and word
} Transfer;
