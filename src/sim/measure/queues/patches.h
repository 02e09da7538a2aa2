// Cuts a tile's route mesh into patches: the connected pieces of floor in squares of about 2 m. No
// patch reaches across a wall, a link or a door.
#pragma once

#include "routing/static/route_mesh.h"

enum { NO_LABEL = UINT16_MAX, NO_OPENING = -1 };

typedef struct {
    int32_t floor;
    float x, y;     // of a roomy node near its middle
    float cost;     // of a metre there, as in `Node`
    bool is_slow;   // it lies on stairs, or on ground that is as slow
    bool is_sliver; // it is too small to be sure of holding anyone in a crowd
    Span steps;     // that lead out of it
} FloorPatch;

// A step out of a patch. An *opening* is the counter of an exit, a link or a door.
typedef struct {
    int32_t tile;    // in the whole site; NO_TILE for a step through an exit
    int32_t cell;    // in that tile
    int32_t opening; // that it passes, or NO_OPENING
    int32_t side;    // from which it does so: BARS_LEFT or BARS_RIGHT
} PatchStep;

typedef struct {
    uint16_t *labels; // by cell: its patch, or NO_LABEL
    LIST(FloorPatch) patches;
    LIST(PatchStep) steps;
} TilePatches;

TilePatches patches_cut(const Site *site, int32_t tile, const Mesh *mesh);
void patches_free(TilePatches *cut);
