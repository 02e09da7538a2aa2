#include "routing/choice/gaps.h"

#include "core/base/order.h"
#include "site/walls/row_index.h"
#include "site/walls/wall_index.h"

#define NARROWEST 0.45 // m
#define WIDEST 6.0     // m
// A passage of less than this many m is a gap only if it is short. That leaves out seat rows.
#define NARROW 0.75
// How many times wider the floor must become beyond a gap. Where two like corridors cross it is
// 1.41, and so it is between the pillars of a square grid.
#define WIDENING 1.6
// The end of a gangway or a narrow corridor counts at a mere junction too. That is 1.25 times as
// wide where two like corridors form a T, 1.17 at a bend, and less where seat rows meet a gangway.
#define JUNCTION_WIDENING 1.2
#define GANGWAY 2.5 // m wide, at most
#define PILLAR 3.0  // m across, at most
#define BLOCK 8.0 // m. Corners share a list of near walls with the others in a square of this size.
enum { PROBE_DISTANCES = 3, NEVER_OPENS = PROBE_DISTANCES };
#define FURTHEST_PROBE (1 << (PROBE_DISTANCES - 1))       // widths
#define SEARCH ((1 + FURTHEST_PROBE + WIDENING) * WIDEST) // m from a corner
#define CLOSE 9.0 // m, which is enough for a gangway, and saves time

// A corner that juts into the floor.
typedef struct {
    int32_t edge, edge_before, ring; // it is the start of `edge`
    int32_t column, row;             // of its block
} Corner;
typedef LIST(Corner) CornerList;

typedef struct {
    Edge line;
    int32_t rings[2]; // at its ends
    int opens_after;  // the number of the nearest probe that found room
    int32_t number;
} Gap;
typedef LIST(Gap) GapList;

static int by_block(const void *a, const void *b) {
    const Corner *one = a;
    const Corner *other = b;
    const double leads[] = {one->row - other->row, one->column - other->column,
                            one->edge - other->edge};
    return order_by_leads(leads, sizeof leads / sizeof *leads);
}

static CornerList list_corners(const Shape *floor) {
    CornerList corners = {0};
    for (int32_t ring = 0; ring < floor->ring_count; ring++) {
        int32_t before = floor->ring_start[ring + 1] - 1;
        for (int32_t e = floor->ring_start[ring]; e < floor->ring_start[ring + 1]; before = e++) {
            Segment edge = floor->edges[e];
            if (side_of(edge_of(floor->edges[before]), edge.b) < 0) {
                LIST_PUSH(corners, (Corner){e, before, ring, floor_div(edge.a.x, BLOCK),
                                            floor_div(edge.a.y, BLOCK)});
            }
        }
    }
    if (corners.count > 0) {
        qsort(corners.items, corners.count, sizeof *corners.items, by_block);
    }
    return corners;
}

// Each wall's `link` holds the number of its ring.
static WallIndex index_rings(const Shape *floor) {
    WallList walls = {0};
    for (int32_t ring = 0; ring < floor->ring_count; ring++) {
        for (int32_t e = floor->ring_start[ring]; e < floor->ring_start[ring + 1]; e++) {
            add_wall(&walls, edge_of(floor->edges[e]), WALL_SOLID, ring);
        }
    }
    WallIndex index = index_walls(&walls, BLOCK, SEARCH);
    free(walls.items);
    return index;
}

// The wall that was last in the way is likely to be so again, so the search starts at `blocker`.
static bool has_room(const WallList *walls, Point point, double radius, size_t *blocker) {
    for (size_t tried = 0; tried < walls->count; tried++) {
        if (distance2_to_edge(walls->items[*blocker].edge, point) < radius * radius) {
            return false;
        }
        *blocker = *blocker + 1 < walls->count ? *blocker + 1 : 0;
    }
    return true;
}

static bool meets_junction(const WallList *walls, Edge line) {
    Point middle = point_along(line, 0.5);
    size_t blocker = 0;
    for (int step = 4; step <= 20; step++) {
        Point point = {middle.x - 0.05 * step * (line.by - line.ay),
                       middle.y + 0.05 * step * (line.bx - line.ax)};
        if (has_room(walls, point, 0.5 * JUNCTION_WIDENING * edge_size(line), &blocker)) {
            return !crosses_any(walls, edge_between(middle, point));
        }
    }
    return false;
}

// Returns the number of the nearest probe on the line's left that lies in wide floor. The probes
// fan out, since a door may be in the corner of a room.
static int first_opening(const WallList *walls, Edge line) {
    if (edge_size(line) >= NARROW && edge_size(line) <= GANGWAY && meets_junction(walls, line)) {
        return 0;
    }
    const double slants[] = {0, 0.45, -0.45, 1, -1};
    Point middle = point_along(line, 0.5);
    Point along = {line.bx - line.ax, line.by - line.ay};
    double room = 0.5 * WIDENING * edge_size(line);
    size_t blocker = 0;
    for (int probe = 0; probe < PROBE_DISTANCES; probe++) {
        for (size_t s = 0; s < sizeof slants / sizeof *slants; s++) {
            Point point = {middle.x + (1 << probe) * (slants[s] * along.x - along.y),
                           middle.y + (1 << probe) * (slants[s] * along.y + along.x)};
            if (has_room(walls, point, room, &blocker) &&
                !crosses_any(walls, edge_between(middle, point))) {
                return probe;
            }
        }
    }
    return NEVER_OPENS;
}

static int opens_after(const WallList *close, const WallList *around, Edge line) {
    WallList near = {0};
    double width = edge_size(line);
    select_walls(width * SEARCH / WIDEST < CLOSE ? close : around,
                 box_grown(edge_box(line), (FURTHEST_PROBE + WIDENING) * width), &near);
    int left = first_opening(&near, line);
    int right = first_opening(&near, edge_reversed(line));
    free(near.items);
    return (int)(width < NARROW ? larger(left, right) : smaller(left, right));
}

// Whether a point is nearer to the corner than to the rest of its two edges.
static bool faces(const Shape *floor, const Corner *corner, Point point) {
    Edge before = edge_of(floor->edges[corner->edge_before]);
    Edge after = edge_of(floor->edges[corner->edge]);
    const double slack = 0.01; // m
    return (place_along(before, point) - 1) * edge_size(before) > -slack &&
           place_along(after, point) * edge_size(after) < slack;
}

// A gap runs from a corner to the nearest point of a wall, and nothing stands in the circle on it.
static void add_gaps_at(const Shape *floor, const Corner *corner, const WallList *close,
                        const WallList *around, GapList *gaps) {
    Point from = floor->edges[corner->edge].a;
    size_t blocker = 0;
    for (const Wall *wall = close->items; wall < close->items + close->count; wall++) {
        Point to = nearest_on_edge(wall->edge, from);
        double width = sqrt(distance2_between(from, to));
        if (width < NARROWEST || width > WIDEST || side_of(wall->edge, from) <= 0 ||
            !faces(floor, corner, to)) {
            continue;
        }
        Edge line = edge_between(from, to);
        if (!has_room(close, point_along(line, 0.5), 0.49 * width, &blocker)) {
            continue;
        }
        Gap gap = {line,
                   {corner->ring, wall->link},
                   opens_after(close, around, line),
                   (int32_t)gaps->count};
        if (gap.opens_after != NEVER_OPENS) {
            LIST_PUSH(*gaps, gap);
        }
    }
}

static GapList list_candidates(const Shape *floor, const WallIndex *index) {
    CornerList corners = list_corners(floor);
    WallList around = {0};
    WallList close = {0};
    GapList gaps = {0};
    for (const Corner *corner = corners.items; corner < corners.items + corners.count; corner++) {
        if (corner == corners.items || corner->row != corner[-1].row ||
            corner->column != corner[-1].column) {
            Box block = tile_box(corner->column, corner->row, BLOCK);
            around.count = close.count = 0;
            select_walls(walls_in_row(index, corner->row), box_grown(block, SEARCH), &around);
            select_walls(&around, box_grown(block, CLOSE), &close);
        }
        add_gaps_at(floor, corner, &close, &around, &gaps);
    }
    free(corners.items);
    free(around.items);
    free(close.items);
    return gaps;
}

// Whether a gap lies in line with another opening, so that the same people pass both.
static bool repeats(Edge gap, Edge other) {
    double width = edge_size(gap);
    double apart = sqrt(distance2_to_edge(other, point_along(gap, 0.5)));
    double place = place_along(other, point_along(gap, 0.5));
    double own_place = place_along(gap, point_along(other, 0.5));
    double reach = edge_size(other) < 1.25 * width && width < 1.25 * edge_size(other)
                       ? FURTHEST_PROBE * width
                       : 1;
    return apart < reach && (fabs(place - 0.5) < 0.5 || fabs(own_place - 0.5) < 0.5);
}

// An exit lies on the outline, so the way stops just short of the other line.
static bool is_walled_off(const WallIndex *walls, Edge gap, Edge other) {
    Point from = point_along(gap, 0.5);
    Edge way = edge_between(from, nearest_on_edge(other, from));
    double length = edge_size(way);
    if (length <= 2 * SCENARIO_SNAP) {
        return false;
    }
    way = edge_part(way, (Stretch){0, 1 - 2 * SCENARIO_SNAP / length});
    return crosses_any(walls_in_row(walls, floor_div(from.y, BLOCK)), way);
}

static int by_merit(const void *a, const void *b) {
    const Gap *one = a;
    const Gap *other = b;
    const double leads[] = {round(20 * edge_size(other->line)) - round(20 * edge_size(one->line)),
                            other->opens_after - one->opens_after, other->number - one->number};
    return order_by_leads(leads, sizeof leads / sizeof *leads);
}

static void drop_repeats(const WallIndex *walls, const EdgeList *named, GapList *gaps) {
    EdgeList lines = {0};
    LIST_RESERVE(lines, named->count + gaps->count);
    RowIndex index = {0};
    NumberList near = {0};
    for (size_t n = 0; n < named->count; n++) {
        row_index_add(&index, edge_box(named->items[n]),
                      (int32_t)LIST_PUSH(lines, named->items[n]));
    }
    size_t kept = 0;
    for (size_t g = 0; g < gaps->count; g++) {
        Edge line = gaps->items[g].line;
        row_index_find(&index, box_grown(edge_box(line), FURTHEST_PROBE * edge_size(line)), &near);
        bool is_new = true;
        for (size_t n = 0; n < near.count && is_new; n++) {
            Edge other = lines.items[near.items[n]];
            is_new = !repeats(line, other) || is_walled_off(walls, line, other);
        }
        if (is_new) {
            row_index_add(&index, edge_box(line), (int32_t)LIST_PUSH(lines, line));
            gaps->items[kept++] = gaps->items[g];
        }
    }
    gaps->count = kept;
    free(lines.items);
    free(near.items);
    row_index_free(&index);
}

// Returns how many named lines end at a ring that is a pillar, and many for any other ring.
static int32_t named_at_ring(const Shape *floor, int32_t ring, const EdgeList *named) {
    Box box = box_around(floor->edges[floor->ring_start[ring]].a, 0);
    for (int32_t e = floor->ring_start[ring]; e < floor->ring_start[ring + 1]; e++) {
        Point point = floor->edges[e].a;
        box = (Box){{smaller(box.low.x, point.x), smaller(box.low.y, point.y)},
                    {larger(box.high.x, point.x), larger(box.high.y, point.y)}};
    }
    if (distance2_between(box.low, box.high) > PILLAR * PILLAR) {
        return 2;
    }
    int32_t count = 0;
    for (size_t n = 0; n < named->count; n++) {
        count += edge_touches_box(named->items[n], box_grown(box, 0.15));
    }
    return count;
}

// A gap beside a pillar holds nobody up unless the pillar's other side is narrow too.
static void drop_lone_pillars(const Shape *floor, const EdgeList *named, GapList *gaps) {
    int32_t *openings = NEW(int32_t, floor->ring_count);
    for (int32_t ring = 0; ring < floor->ring_count; ring++) {
        openings[ring] = named_at_ring(floor, ring, named);
    }
    for (size_t end = 0; end < 2 * gaps->count; end++) {
        openings[gaps->items[end / 2].rings[end % 2]]++;
    }
    for (size_t before = 0; before != gaps->count;) {
        before = gaps->count;
        gaps->count = 0;
        for (const Gap *gap = gaps->items; gap < gaps->items + before; gap++) {
            if (openings[gap->rings[0]] > 1 && openings[gap->rings[1]] > 1) {
                gaps->items[gaps->count++] = *gap;
            } else {
                openings[gap->rings[0]]--;
                openings[gap->rings[1]]--;
            }
        }
    }
    free(openings);
}

EdgeList find_gaps(const Shape *floor, const EdgeList *named) {
    WallIndex walls = index_rings(floor);
    GapList gaps = list_candidates(floor, &walls);
    EdgeList lines = {0};
    if (gaps.count > 0) {
        qsort(gaps.items, gaps.count, sizeof *gaps.items, by_merit);
        drop_repeats(&walls, named, &gaps);
        drop_lone_pillars(floor, named, &gaps);
    }
    for (size_t g = 0; g < gaps.count; g++) {
        LIST_PUSH(lines, gaps.items[g].line);
    }
    free(gaps.items);
    wall_index_free(&walls);
    return lines;
}
