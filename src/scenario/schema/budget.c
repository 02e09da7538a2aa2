#include <sys/stat.h>

#include "scenario/geometry/plane.h"
#include "scenario/schema/loader.h"

const Budget BUDGET_LIMITS = {{[BUDGET_BYTES] = 4e9,
                               [BUDGET_ROWS] = 1e8,
                               [BUDGET_CORNERS] = 1e7,
                               [BUDGET_CHOICES] = 1e8,
                               [BUDGET_CELLS] = 1e10,
                               [BUDGET_TILES] = 1e7}};

static const struct {
    const char *what, *advice;
} WORDS[BUDGET_KINDS] = {
    [BUDGET_BYTES] = {"bytes in the files that the scenario names",
                      "check that this is the right file, and crop it to the site"},
    [BUDGET_ROWS] = {"rows in the scenario's tables", "give such a crowd an 'area' and a 'count'"},
    [BUDGET_CORNERS] = {"corners in the scenario's shapes", "simplify the curves and fine details"},
    [BUDGET_CHOICES] = {"pairs of a group and an exit or a guide", "join some of the groups"},
    [BUDGET_CELLS] = {"route cells", "leave out ground where nobody walks, or widen grid.cell"},
    [BUDGET_TILES] = {"tiles", "leave out ground where nobody walks, or widen grid.tile"},
};

bool spend(Loader *loader, BudgetKind kind, double amount, SourceLine source) {
    double total = loader->spent.amounts[kind] += amount;
    double limit = loader->limits->amounts[kind];
    return total <= limit ||
           error_input(loader->error, source, "this makes %.0f %s, and the limit is %.0f; %s",
                       total, WORDS[kind].what, limit, WORDS[kind].advice);
}

const char *claim_file(Loader *loader, const Node *name) {
    const char *path = resolve_path(loader, name->text);
    struct stat status;
    // Whoever opens the file says why it cannot be read.
    double bytes = stat(path, &status) == 0 ? (double)status.st_size : 0;
    return spend(loader, BUDGET_BYTES, bytes, name->source) ? path : NULL;
}

// The tiles are estimated from the area and a strip along the walls, so that none has to be built.
bool check_grid_size(Loader *loader) {
    const Scenario *scenario = loader->scenario;
    double tile = scenario->tile;
    double tiles = 0;
    for (int i = 0; i < scenario->floor_count; i++) {
        const Shape *floor = &scenario->floors[i].walkable;
        Point size = point_minus(floor->bounds.high, floor->bounds.low);
        tiles += fmin(ceil((floor->area / tile + shape_perimeter(floor) / 2) / tile),
                      ceil(size.x / tile) * ceil(size.y / tile));
    }
    SourceLine source = scenario->floors->source;
    return spend(loader, BUDGET_CELLS, tiles * scenario->cells_per_tile * scenario->cells_per_tile,
                 source) &&
           spend(loader, BUDGET_TILES, tiles, source);
}
