#include "routing/static/repair.h"

#include <string.h>

#include "partition/comm/comm.h"
#include "partition/halo/halo.h"
#include "routing/static/rounds.h"

// Once a repair has solved this share of the site's tiles, it solves all at once. That is quicker
// for a change that is felt everywhere, as when a main exit shuts.
#define LOCAL_SHARE 0.3

static void accept_mark(void *marked, int32_t tile, const void *record) {
    (void)record;
    ((bool *)marked)[tile] = true;
}

// Gives the halo's tiles the marks that their owners have set.
static void share_marks(const Domain *domain, bool *marked) {
    memset(marked + domain->own, 0, (domain->count - domain->own) * sizeof *marked);
    Halo *halo = halo_create(domain, 0);
    for (int32_t tile = 0; tile < domain->own; tile++) {
        if (marked[tile]) {
            halo_queue(halo, tile, marked);
        }
    }
    halo_exchange(halo, accept_mark, marked);
    halo_free(halo);
}

static bool has_changed_line(const Site *site, int32_t tile, const int32_t *barred) {
    for (int v = 0; v < site->site_data.tiles[tile].views.count; v++) {
        Span lines = site_view(site, tile, v)->lines;
        for (int32_t l = lines.first; l < lines.first + lines.count; l++) {
            int32_t counter = site->site_data.lines[l].counter;
            if (barred[counter] != site->barred[counter]) {
                return true;
            }
        }
    }
    return false;
}

typedef struct {
    RouteField *field;
    // By held tile.
    bool *due;    // to be solved next
    bool *solved; // at any time in this repair
    bool *beside; // not due, but sees a tile that is
} Repair;

// Collective. Returns how many tiles are due in the whole site, or 0 if the repair is done. Tiles
// that hold each other's values down, as in a room that has been cut off, would fall due in turn
// for ever. So once no new tile is due, all that were solved are solved together.
static int64_t count_due(const Repair *repair) {
    const Site *site = repair->field->site;
    enum { DUE, NEWLY_DUE, SOLVED, COUNTS };
    int64_t counts[COUNTS] = {0};
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        counts[DUE] += repair->due[tile];
        counts[NEWLY_DUE] += repair->due[tile] && !repair->solved[tile];
        counts[SOLVED] += repair->solved[tile];
    }
    comm_sum(site->comm, counts, COUNTS);
    if (counts[DUE] == 0 || counts[NEWLY_DUE] > 0) {
        return counts[DUE];
    }
    memcpy(repair->due, repair->solved, site->domain.own * sizeof *repair->due);
    return counts[SOLVED];
}

// Solves the tiles that are due, and finds those that this leaves due.
static void solve_due(const Repair *repair) {
    RouteField *field = repair->field;
    const Domain *domain = &field->site->domain;
    share_marks(domain, repair->due);
    route_field_solve_tiles(field, repair->due);
    for (int32_t tile = 0; tile < domain->own; tile++) {
        repair->solved[tile] |= repair->due[tile];
        repair->beside[tile] = !repair->due[tile] && sees_marked(field->site, tile, repair->due);
    }
    route_field_add_meshes(field, repair->beside);
    for (int32_t tile = 0; tile < domain->own; tile++) {
        repair->due[tile] =
            repair->beside[tile] && route_field_shortfall(field, tile) > REPAIR_TOLERANCE;
    }
}

void route_field_repair(RouteField *field, const int32_t *barred) {
    const Site *site = field->site;
    int32_t held = site->domain.count;
    Repair repair = {field, NEW(bool, held), NEW(bool, held), NEW(bool, held)};
    route_field_share_values(field);
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        repair.due[tile] = has_changed_line(site, tile, barred);
    }
    double budget = LOCAL_SHARE * site->tiling.count; // tiles
    for (int64_t due = count_due(&repair); due > 0; due = count_due(&repair)) {
        budget -= (double)due;
        if (budget < 0) {
            route_field_solve_tiles(field, NULL);
            break;
        }
        solve_due(&repair);
    }
    free(repair.due);
    free(repair.solved);
    free(repair.beside);
}
