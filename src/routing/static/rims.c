#include "routing/static/rims.h"

#include <string.h>

#include "partition/halo/halo.h"
#include "routing/static/rounds.h"
#include "routing/static/route_mesh.h"

typedef struct {
    const Site *site;
    TileGrids own;
    size_t words; // of one grid
    int32_t *halo;
    bool *changed; // by held tile
} Rims;

static int32_t *grid_of(const Rims *rims, int32_t tile) {
    int32_t own = rims->site->domain.own;
    return tile < own ? rims->own.first + tile * rims->own.tile_words
                      : rims->halo + (tile - own) * rims->words;
}

static void accept_grid(void *context, int32_t tile, const void *grid) {
    const Rims *rims = context;
    memcpy(grid_of(rims, tile), grid, rims->words * sizeof(int32_t));
    rims->changed[tile] = true;
}

static void copy_cell(const Rims *rims, int32_t tile, size_t cell, int32_t other, size_t source) {
    size_t words = rims->own.cell_words;
    memcpy(grid_of(rims, tile) + cell * words, grid_of(rims, other) + source * words,
           words * sizeof(int32_t));
}

static void fill_rim(const Rims *rims, int32_t tile) {
    int32_t cells = rims->site->site_data.tile_cells;
    for (int32_t row = -1; row <= cells; row++) {
        for (int32_t column = -1; column <= cells; column += rim_stride(cells, row)) {
            Ghost source = ghost_at(cells, column, row);
            int32_t other = ghost_tile(rims->site, tile, &source);
            if (other != NO_TILE && rims->changed[other]) {
                copy_cell(rims, tile, grid_place(cells, column, row), other,
                          grid_place(cells, source.cell % cells, source.cell / cells));
            }
        }
    }
}

void fill_rims(const Site *site, TileGrids grids) {
    const Domain *domain = &site->domain;
    size_t side = site->site_data.tile_cells + 2UL;
    Rims rims = {.site = site, .own = grids, .words = side * side * grids.cell_words};
    rims.halo = NEW(int32_t, (domain->count - domain->own) * rims.words);
    rims.changed = NEW(bool, domain->count);
    Halo *halo = halo_create(domain, rims.words * sizeof(int32_t));
    for (int32_t tile = 0; tile < domain->own; tile++) {
        rims.changed[tile] = !grids.changed || grids.changed[tile];
        if (rims.changed[tile]) {
            halo_queue(halo, tile, grid_of(&rims, tile));
        }
    }
    halo_exchange(halo, accept_grid, &rims);
    halo_free(halo);
    for (int32_t tile = 0; tile < domain->own; tile++) {
        if (sees_marked(site, tile, rims.changed)) {
            fill_rim(&rims, tile);
        }
    }
    free(rims.halo);
    free(rims.changed);
}
