"""A two-tier stand of 91.2 by 29 m, with two concourses, three stairs and four gates."""

from shapely import box, union_all

LENGTH, ROW, CLEAR, SEAT, GANGWAY = 91.2, 0.8, 0.5, 0.5, 1.2
GANGWAYS = [7.6 + 15.2 * k for k in range(6)]
STAIRS = [15.2, 45.6, 76.0]
GATES = [4, 32, 59, 87]


def seating(front, rows):
    """A tier's rows and gangways, and its seats."""
    fronts = [front + ROW * row for row in range(rows)]
    ways = [box(0, y, LENGTH, y + CLEAR) for y in fronts]
    ways += [box(x - GANGWAY / 2, front, x + GANGWAY / 2, front + ROW * rows) for x in GANGWAYS]
    offsets = [side * (GANGWAY / 2 + SEAT * (n + 0.5)) for side in (-1, 1) for n in range(14)]
    seats = [[round(x + d, 2), y + CLEAR / 2] for y in fronts for x in GANGWAYS for d in offsets]
    return ways, seats


def across(x, width, y):
    return [[x - width / 2, y], [x + width / 2, y]]


def stand(share=1):
    """With that share of each tier's rows."""
    lower, lower_seats = seating(0, round(20 * share))
    upper, upper_seats = seating(16, round(16 * share))
    low, high = ROW * round(20 * share), 16 + ROW * round(16 * share)
    upper_vomitories = [15.2 * k for k in range(1, 6)]
    lower += [box(x - 0.7, low, x + 0.7, 18) for x in GANGWAYS]
    upper += [box(0, high, LENGTH, high + 1.2)]
    upper += [box(x - 0.75, high, x + 0.75, 32) for x in upper_vomitories]
    links = [(f"lower-{k}", "lower", "ground", x, 1.4, 18) for k, x in enumerate(GANGWAYS)]
    links += [(f"upper-{k}", "upper", "top", x, 1.5, 32) for k, x in enumerate(upper_vomitories)]
    links += [(f"head-{k}", "top", f"stair-{k}", x, 1.8, 38) for k, x in enumerate(STAIRS)]
    links += [(f"foot-{k}", f"stair-{k}", "ground", x, 1.8, 48) for k, x in enumerate(STAIRS)]
    flights = [box(x - 0.9, 38, x + 0.9, 48) for x in STAIRS]
    ground = box(0, 18, LENGTH, 56) - union_all(flights)
    return {
        "floors": [
            {"name": "lower", "walkable": union_all(lower).wkt},
            {"name": "upper", "elevation": 6, "walkable": union_all(upper).wkt},
            {"name": "top", "elevation": 6, "walkable": box(0, 32, LENGTH, 38).wkt},
            {"name": "ground", "walkable": ground.wkt},
            *({"name": f"stair-{k}", "walkable": f.wkt} for k, f in enumerate(flights)),
        ],
        "links": [
            {"name": name, "between": [one, other], "line": across(x, width, y)}
            for name, one, other, x, width, y in links
        ],
        "stairs": [
            {"floor": f"stair-{k}", "bottom": [x, 48, 0], "top": [x, 38, 6]}
            for k, x in enumerate(STAIRS)
        ],
        "exits": [{"floor": "ground", "line": across(x, 2.4, 56)} for x in GATES],
        "groups": [
            {"floor": "lower", "positions": lower_seats},
            {"floor": "upper", "positions": upper_seats},
        ],
    }
