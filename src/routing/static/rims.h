// Each tile's grid has a rim of one cell, which repeats the cells of the tiles around it.
#pragma once

#include "site/site.h"

// One grid of each own tile.
typedef struct {
    int32_t *first;    // the first tile's
    size_t tile_words; // from one tile's to the next
    int32_t cell_words;
    const bool *changed; // by own tile: the grids that rims lack; NULL for all
} TileGrids;

// Collective.
void fill_rims(const Site *site, TileGrids grids);
