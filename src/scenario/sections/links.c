// Links between floors. The user draws a link's line in either direction, so each floor's side has
// to be worked out.
#include "scenario/geometry/plane.h"
#include "scenario/sections/control.h"
#include "scenario/sections/sections.h"

// m. A floor reaches the line where it covers a parallel this far to its side. That is true of
// an outline that stops a little short, and false of one that overshoots a little.
#define PROBE (SCENARIO_SNAP + 2 * GEOMETRY_GRID)
// A floor prefers a side where it is this many times deeper there.
#define CLEARLY_DEEPER 1.2

// One way to put the floors on the two sides.
typedef struct {
    Segment line;   // the first floor is on its left
    Spans reach[2]; // of each floor, from its own side
    Spans common;
    double width; // m, of `common`
} Orientation;

typedef struct {
    const Section *item;
    const Node *node; // of the line
    const Floor *floors[2];
} LinkSite;

static Orientation try_orientation(const LinkSite *site, Segment line) {
    Orientation way = {.line = line};
    way.reach[0] = shape_spans(&site->floors[0]->walkable, segment_shift(line, PROBE));
    way.reach[1] = shape_spans(&site->floors[1]->walkable, segment_shift(line, -PROBE));
    way.common = spans_common(&way.reach[0], &way.reach[1]);
    way.width = spans_length(&way.common, (Span){0, INFINITY});
    Pool *scratch = &site->item->loader->scratch;
    pool_keep(scratch, way.reach[0].items);
    pool_keep(scratch, way.reach[1].items);
    pool_keep(scratch, way.common.items);
    return way;
}

static Point point_on(Segment line, double distance) {
    return point_along(line.a, segment_direction(line), distance);
}

// How far the floor runs unbroken from the line, summed over samples. `side` is 1 for the left.
static double depth_beside(const Shape *floor, Segment line, int side) {
    enum { SAMPLES = 9 };
    Segment near = segment_shift(line, side * PROBE);
    Segment far = segment_shift(line, side * 2 * SCENARIO_MAX_EXTENT);
    double depth = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double along = segment_length(line) * (i + 0.5) / SAMPLES;
        Spans spans = shape_spans(floor, (Segment){point_on(near, along), point_on(far, along)});
        depth += spans.count && spans.items[0].from == 0 ? spans.items[0].to : 0;
        free(spans.items);
    }
    return depth;
}

// 1 for the left, -1 for the right, 0 for neither.
static int deeper_side(const Shape *floor, Segment line) {
    double left = depth_beside(floor, line, 1);
    double right = depth_beside(floor, line, -1);
    return (left > CLEARLY_DEEPER * right) - (right > CLEARLY_DEEPER * left);
}

static bool refuse_unreached(const LinkSite *site, const Orientation ways[2]) {
    Loader *loader = site->item->loader;
    const char *from = describe_point(loader, ways[0].line.a);
    const char *to = describe_point(loader, ways[0].line.b);
    for (int i = 0; i < 2; i++) {
        if (ways[0].reach[i].count + ways[1].reach[i].count == 0) {
            return refuse(site->item, site->node,
                          "floor '%s' does not reach the line from %s to %s; put the line on that "
                          "floor or within %g m of its outline",
                          site->floors[i]->name, from, to, SCENARIO_SNAP);
        }
    }
    return refuse(site->item, site->node,
                  "floors '%s' and '%s' nowhere face each other across the line from %s to %s; "
                  "they must reach it from opposite sides",
                  site->floors[0]->name, site->floors[1]->name, from, to);
}

// NULL on an error.
static const Orientation *choose(const LinkSite *site, const Orientation ways[2]) {
    const Orientation *wider = &ways[ways[1].width > ways[0].width];
    if (wider->width <= SCENARIO_SNAP) {
        refuse_unreached(site, ways);
        return NULL;
    }
    if (fmin(ways[0].width, ways[1].width) < wider->width / 2) {
        return wider;
    }
    int votes = deeper_side(&site->floors[0]->walkable, ways[0].line) -
                deeper_side(&site->floors[1]->walkable, ways[0].line);
    if (votes == 0) {
        refuse(site->item, site->node,
               "floors '%s' and '%s' both lie on both sides of the line at %s, so the way across "
               "is unclear; let one of them end at the line",
               site->floors[0]->name, site->floors[1]->name,
               describe_point(site->item->loader, ways[0].line.a));
        return NULL;
    }
    return &ways[votes < 0];
}

// A pillar on both floors may interrupt the line. One on a single floor would let people from
// the other walk into it.
static bool check_unbroken(const LinkSite *site, const Orientation *way) {
    for (size_t i = 1; i < way->common.count; i++) {
        Span gap = {way->common.items[i - 1].to, way->common.items[i].from};
        for (int open = 0; open < 2; open++) {
            if (spans_length(&way->reach[open], gap) > fmin(4 * PROBE, (gap.to - gap.from) / 2)) {
                Loader *loader = site->item->loader;
                return refuse(site->item, site->node,
                              "floor '%s' does not reach the line between %s and %s; make one "
                              "link on each side of that",
                              site->floors[!open]->name,
                              describe_point(loader, point_on(way->line, gap.from)),
                              describe_point(loader, point_on(way->line, gap.to)));
            }
        }
    }
    return true;
}

static bool touches(const Shape *floor, Point point) {
    for (int i = 0; i < floor->edge_count; i++) {
        if (segment_distance(floor->edges[i], point) <= 2 * GEOMETRY_GRID) {
            return true;
        }
    }
    return false;
}

// Where a wall leaves the line's end at a slant, the probe meets it a little early. Such an end
// stays as it was drawn.
static Point trim_end(const LinkSite *site, Point drawn, Point reached) {
    double loss = segment_length((Segment){drawn, reached});
    bool in_corner = loss <= 4 * PROBE && touches(&site->floors[0]->walkable, drawn) &&
                     touches(&site->floors[1]->walkable, drawn);
    return loss <= GEOMETRY_GRID || in_corner ? drawn : reached;
}

static bool place_link(const Section *item, Link *link) {
    const Floor *floors = item->loader->scenario->floors;
    const LinkSite site = {
        item, node_find(item->node, "line"), {&floors[link->floors[0]], &floors[link->floors[1]]}};
    const Orientation ways[2] = {try_orientation(&site, link->line),
                                 try_orientation(&site, (Segment){link->line.b, link->line.a})};
    const Orientation *way = choose(&site, ways);
    if (!way || !check_unbroken(&site, way)) {
        return false;
    }
    Span kept = {way->common.items[0].from, way->common.items[way->common.count - 1].to};
    link->line = (Segment){trim_end(&site, way->line.a, point_on(way->line, kept.from)),
                           trim_end(&site, way->line.b, point_on(way->line, kept.to))};
    return true;
}

static bool read_between(const Section *item, const Key *key, const Node *node, void *target) {
    const char *const *names = item->loader->floor_names;
    int *floors = ((Link *)target)->floors;
    if (node->kind != NODE_LIST || node->count != 2) {
        return refuse(item, node, "'between' must be the names of two floors, [a, b], not %s",
                      describe(item, node));
    }
    if (!read_reference(item, node->first, "floor", names, &floors[0]) ||
        !read_reference(item, node->last, "floor", names, &floors[1])) {
        return false;
    }
    json_object_set_new(item->echo, key->name,
                        json_pack("[ss]", names[floors[0]], names[floors[1]]));
    return floors[0] != floors[1] ||
           refuse(item, node, "'between' names floor '%s' twice; a link joins two different floors",
                  names[floors[0]]);
}

// A point just inside the link's first or second floor.
static Point beside_link(const Link *link, int end) {
    Point middle = point_on(link->line, segment_length(link->line) / 2);
    return segment_shift((Segment){middle, link->line.b}, end ? -2 * PROBE : 2 * PROBE).a;
}

// A link at an end of an escalator runs its way, unless it has been given one.
static void follow_escalator(const Floor *floors, Link *link) {
    for (int end = 0; end < 2 && !link->control.one_way; end++) {
        const Stair *stair = stair_at(floors + link->floors[end], beside_link(link, end));
        if (stair && stair->kind == STAIR_ESCALATOR) {
            double up_to_left =
                point_cross(segment_direction(link->line),
                            segment_direction((Segment){stair->bottom, stair->top}));
            link->control.one_way = fabs(up_to_left) > 0.5;
            link->control.is_reversed = (up_to_left > 0) == isnan(stair->speed_down);
        }
    }
}

// This refuses only a stair that is upside down. Other steps in height are allowed, since a floor's
// elevation is often only nominal.
static bool check_stair_ends(const Section *item, const Link *link) {
    const Floor *floors = item->loader->scenario->floors;
    for (int end = 0; end < 2; end++) {
        const Floor *floor = floors + link->floors[end];
        const Stair *stair = stair_at(floor, beside_link(link, end));
        double own = elevation_at(floor, beside_link(link, end));
        double other = elevation_at(floors + link->floors[!end], beside_link(link, !end));
        if (stair && fabs(own - other) > 0.5 &&
            fabs(stair->bottom_elevation + stair->top_elevation - own - other) < 0.1) {
            return refuse(item, NULL,
                          "the stair '%s' is at %.2f m here, and floor '%s' at %.2f m; swap the "
                          "places of the "
                          "stair's 'bottom' and 'top', or give that floor its 'elevation'",
                          stair->name, own, floors[link->floors[!end]].name, other);
        }
    }
    return true;
}

static const KeyType FLOORS_TYPE = {.name = "two floors' names",
                                    .schema = TUPLE_SCHEMA(2, NAME_SCHEMA)};

static const Key ROWS[] = {
    {NAME_KEY},
    {"between", &FLOORS_TYPE, .read = read_between, REQUIRED("[ground, gallery]"),
     .about = "The link joins these two different floors."},
    {LINE(Link, line), REQUIRED(LINE_EXAMPLE),
     .about = "The floors meet at this line, which may be drawn in either direction."},
    {SHUT_KEY(Link)},
    {REROUTE_KEY(Link)},
    {ONE_WAY_KEY(Link),
     .about = "People pass only from the first floor of `between` to the second."},
    {MAX_FLOW_KEY(Link)},
    {0}};
const Keys LINK_KEYS = {
    "in a link", ROWS, .noun = "link",
    .about = "The floors must reach the line from opposite sides, to within " TEXT_OF(
        SCENARIO_SNAP) " m. The line is trimmed to the part that both reach."};

static bool read_link(const Section *item, void *object) {
    Link *link = object;
    *link = (Link){.name = item->name, .source = item->source};
    if (!read_keys(item, link) || !place_link(item, link) || !check_stair_ends(item, link)) {
        return false;
    }
    follow_escalator(item->loader->scenario->floors, link);
    return true;
}

bool read_links(const Section *top) {
    Scenario *scenario = top->loader->scenario;
    scenario->links = read_list(top, "links", read_link, sizeof(Link), &scenario->link_count);
    return scenario->links != NULL;
}
