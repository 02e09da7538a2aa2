#include "scenario/geometry/locator.h"

#include "scenario/geometry/plane.h"

// m. Each cell lists the edges that come this close to it.
#define REACH (SCENARIO_SNAP + 1e-4)
enum { CELLS_PER_EDGE = 4, MAX_CELLS = 1 << 20 };

struct Locator {
    Shape shape;
    int *part; // for each edge
    Point corner;
    double cell; // m
    int columns, rows;
    size_t *cell_start; // offsets into `listed`, one more than there are cells
    int *listed;
    int *clear_part; // for each cell that lists no edge: the part it is in, or -1
};

static int cell_along(const Locator *locator, double offset, int cells) {
    double cell = offset / locator->cell;
    return cell < 0 ? 0 : cell >= cells ? cells - 1 : (int)cell;
}

static int column_at(const Locator *locator, double x) {
    return cell_along(locator, x - locator->corner.x, locator->columns);
}

static int row_at(const Locator *locator, double y) {
    return cell_along(locator, y - locator->corner.y, locator->rows);
}

// The x of an edge that is not level, at the height nearest to y.
static double edge_x(Segment edge, double y) {
    double share = (y - edge.a.y) / (edge.b.y - edge.a.y);
    return edge.a.x + (edge.b.x - edge.a.x) * (share < 0 ? 0 : share > 1 ? 1 : share);
}

// Counts the edge in its cells, or once `listed` exists, enters it from each cell's end.
static void enter_edge(Locator *locator, int index) {
    Segment edge = locator->shape.edges[index];
    bool level = edge.a.y == edge.b.y;
    int last_row = row_at(locator, fmax(edge.a.y, edge.b.y) + REACH);
    for (int row = row_at(locator, fmin(edge.a.y, edge.b.y) - REACH); row <= last_row; row++) {
        double bottom = locator->corner.y + row * locator->cell;
        double x0 = level ? edge.a.x : edge_x(edge, bottom - REACH);
        double x1 = level ? edge.b.x : edge_x(edge, bottom + locator->cell + REACH);
        int last = column_at(locator, fmax(x0, x1) + REACH);
        for (int column = column_at(locator, fmin(x0, x1) - REACH); column <= last; column++) {
            size_t *start = &locator->cell_start[row * locator->columns + column];
            if (locator->listed) {
                locator->listed[--*start] = index;
            } else {
                ++*start;
            }
        }
    }
}

static int *number_parts(const Shape *shape, Pool *pool) {
    int *parts = POOL_NEW(pool, int, shape->edge_count);
    int part = -1;
    for (int ring = 0; ring < shape->ring_count; ring++) {
        part += ring_area(shape, ring) > 0;
        for (int i = shape->ring_start[ring]; i < shape->ring_start[ring + 1]; i++) {
            parts[i] = part;
        }
    }
    return parts;
}

// The first edge that a ray towards +x meets, or -1.
static int edge_to_the_right(const Locator *locator, Point point) {
    // Halfway between two lines of the grid, the ray passes through no vertex.
    double y = (floor(point.y / GEOMETRY_GRID) + 0.5) * GEOMETRY_GRID;
    const size_t *row = &locator->cell_start[(size_t)row_at(locator, y) * (size_t)locator->columns];
    int nearest = -1;
    double nearest_x = INFINITY;
    for (int column = column_at(locator, point.x); column < locator->columns; column++) {
        for (size_t i = row[column]; i < row[column + 1]; i++) {
            Segment edge = locator->shape.edges[locator->listed[i]];
            double x = (edge.a.y > y) != (edge.b.y > y) ? edge_x(edge, y) : INFINITY;
            if (x >= point.x && x < nearest_x) {
                nearest = locator->listed[i];
                nearest_x = x;
            }
        }
        if (nearest_x <= locator->corner.x + (column + 1) * locator->cell) {
            break;
        }
    }
    return nearest;
}

// The part that the point is inside of, or -1.
static int part_around(const Locator *locator, Point point) {
    int hit = edge_to_the_right(locator, point);
    // The inside is on an edge's left, so the ray leaves the floor by an edge that runs upwards.
    bool inside = hit >= 0 && locator->shape.edges[hit].b.y > locator->shape.edges[hit].a.y;
    return inside ? locator->part[hit] : -1;
}

static bool is_clear(const Locator *locator, int cell) {
    return locator->cell_start[cell] == locator->cell_start[cell + 1];
}

// One ray answers for a whole run of cells without edges.
static void settle_clear_cells(Locator *locator, Pool *pool) {
    int *parts = POOL_NEW(pool, int, locator->rows * locator->columns);
    for (int row = 0, cell = 0; row < locator->rows; row++) {
        for (int column = 0; column < locator->columns; column++, cell++) {
            Point centre =
                point_along(locator->corner, (Point){column + 0.5, row + 0.5}, locator->cell);
            if (is_clear(locator, cell)) {
                bool in_run = column > 0 && is_clear(locator, cell - 1);
                parts[cell] = in_run ? parts[cell - 1] : part_around(locator, centre);
            }
        }
    }
    locator->clear_part = parts;
}

Locator *locator_new(Shape shape, Pool *pool) {
    Locator *locator = POOL_NEW(pool, Locator, 1);
    Point size = point_minus(shape.bounds.high, shape.bounds.low);
    double wanted = fmin((double)CELLS_PER_EDGE * shape.edge_count, MAX_CELLS);
    locator->shape = shape;
    locator->part = number_parts(&shape, pool);
    locator->corner = shape.bounds.low;
    locator->cell = fmax(sqrt(size.x * size.y / wanted), 10 * REACH);
    locator->columns = (int)(size.x / locator->cell) + 1;
    locator->rows = (int)(size.y / locator->cell) + 1;
    int cells = locator->columns * locator->rows;
    locator->cell_start = POOL_NEW(pool, size_t, cells + 1);
    for (int i = 0; i < shape.edge_count; i++) {
        enter_edge(locator, i);
    }
    for (int i = 0; i < cells; i++) {
        locator->cell_start[i + 1] += locator->cell_start[i];
    }
    locator->listed = POOL_NEW(pool, int, locator->cell_start[cells]);
    for (int i = 0; i < shape.edge_count; i++) {
        enter_edge(locator, i);
    }
    settle_clear_cells(locator, pool);
    return locator;
}

Location locator_find(const Locator *locator, Point point) {
    Location location = {.part = -1, .clearance = REACH};
    int cell = row_at(locator, point.y) * locator->columns + column_at(locator, point.x);
    for (size_t i = locator->cell_start[cell]; i < locator->cell_start[cell + 1]; i++) {
        double distance = segment_distance(locator->shape.edges[locator->listed[i]], point);
        if (distance < location.clearance) {
            location.clearance = distance;
            location.part = locator->part[locator->listed[i]];
        }
    }
    int part = is_clear(locator, cell) ? locator->clear_part[cell] : part_around(locator, point);
    location.inside = part >= 0;
    location.part = location.inside ? part : location.part;
    return location;
}
