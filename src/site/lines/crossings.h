// What a stride crosses: exits, which end it, and links and lines, which count it.
#pragma once

#include "site/batch.h"
#include "site/lines/links.h"

// Crossing back within this many m of a line undoes the crossing, so a person who steps to and
// fro on it counts once.
#define RECOUNT_DISTANCE 0.5F
// A line drawn on an exit or a link may miss it by this many m.
#define LINE_SNAP 0.02F

typedef struct {
    Mask crosses, from_left;
    Floats share; // of the stride, before the line
} Crossing;

// A point on the line is on its left, so landing on it and going on is one crossing.
INLINE Crossing cross_edge(Edge edge, Vec from, Vec to) {
    Floats before = edge_side(edge, from);
    Floats after = edge_side(edge, to);
    Mask changes_side = negative(before) ^ negative(after);
    Crossing crossing = {changes_side, negate(negative(before)), splat(1)};
    if (any_lane(crossing.crosses)) {
        Edge reversed = {edge.bx, edge.by, edge.ax, edge.ay};
        Vec ray = minus(to, from);
        crossing.crosses = crossing.crosses & ((crossing.from_left & points_at(edge, from, ray)) |
                                               (negative(before) & points_at(reversed, from, ray)));
        crossing.share = before / (before - after);
    }
    return crossing;
}

// When a stride changes floor, each floor counts only the part on its own side of the link.
INLINE Crossing cross_line(const Bodies *bodies, int view, const CrossingLine *line, Vec end,
                           Ints entered) {
    Crossing crossing = cross_edge(line->edge, bodies->position, end);
    for (int v = 1; v < bodies->tile->views.count && any_lane(crossing.crosses); v++) {
        Edge opening = link_opening(view_of(bodies, v));
        Vec point = plus(bodies->position, times(minus(end, bodies->position), crossing.share));
        Floats before = edge_side(opening, point) / sqrtf(edge_length2(opening));
        Mask elsewhere = view == 0
                             ? equal_int(entered, splat_int(v)) & below(before, splat(-LINE_SNAP))
                             : lanes_if(v == view) & above(before, splat(LINE_SNAP));
        crossing.crosses = crossing.crosses & negate(elsewhere);
    }
    return crossing;
}

// Returns the lanes for which a view's lines count. On another floor, those are the people who step
// onto it or graze it.
INLINE Mask in_view(const Bodies *bodies, int view, Vec end, Ints entered) {
    if (view == 0) {
        return every_lane();
    }
    return equal_int(entered, splat_int(view)) |
           near_link(view_of(bodies, view), bodies->position, splat(LINE_SNAP)) |
           near_link(view_of(bodies, view), end, splat(LINE_SNAP));
}

typedef struct {
    Ints exit;    // or -1 for none
    Floats share; // of the stride, before the exit
} ExitTaken;

INLINE ExitTaken find_exit_taken(const Bodies *bodies, Vec end, Ints entered) {
    ExitTaken departure = {splat_int(-1), splat(2)};
    for (int v = 0; v < bodies->tile->views.count; v++) {
        Span lines = view_of(bodies, v)->lines;
        Mask here = in_view(bodies, v, end, entered);
        for (int32_t l = 0; l < lines.count && any_lane(here); l++) {
            const CrossingLine *line = bodies->site_data->lines + lines.first + l;
            if (line->kind != LINE_EXIT) {
                continue;
            }
            Crossing crossing = cross_line(bodies, v, line, end, entered);
            Mask leaves = here & crossing.crosses & below(crossing.share, departure.share);
            if (any_lane(leaves)) {
                leaves = leaves & uses_exit(bodies, line->counter);
                departure.exit = choose_int(leaves, splat_int(line->counter), departure.exit);
                departure.share = choose(leaves, crossing.share, departure.share);
            }
        }
    }
    return departure;
}

INLINE void add_crossings(const KernelContext *context, Batch batch, int32_t counter, Mask lanes,
                          int amount) {
    for (uint32_t bits = batch_bits(batch, lanes); bits; take_bit(&bits)) {
        shared_add(context->tally.crossings + counter, amount);
    }
}

INLINE Mask lingers_at(const CrossingLine *line, Vec point) {
    Vec offset = edge_offset(line->edge, point);
    return below(dot(offset, offset), splat(RECOUNT_DISTANCE * RECOUNT_DISTANCE));
}

// A stride, and the person's `crossed_lines` before and after it.
typedef struct {
    Vec start, end;
    Ints counted, remembered;
} LineMemory;

INLINE void count_line(const KernelContext *context, Batch batch, const CrossingLine *line,
                       Crossing crossing, LineMemory *memory) {
    Ints none = splat_int(0);
    Ints forward = splat_int(line->bit);
    Ints backward = splat_int((int32_t)((uint32_t)line->bit << 1));
    Ints last =
        choose_int(lingers_at(line, memory->start), memory->counted & (forward | backward), none);
    memory->counted = memory->counted & ~last; // two views may show the same line
    if (any_lane(crossing.crosses)) {
        Mask from_right = negate(crossing.from_left);
        Mask undoes = crossing.crosses &
                      negate(equal_int(last & choose_int(from_right, forward, backward), none));
        Mask counts = crossing.crosses & negate(undoes);
        add_crossings(context, batch, 2 * line->counter, counts & crossing.from_left, 1);
        add_crossings(context, batch, 2 * line->counter + 1, counts & from_right, 1);
        add_crossings(context, batch, 2 * line->counter, undoes & from_right, -1);
        add_crossings(context, batch, 2 * line->counter + 1, undoes & crossing.from_left, -1);
        last = choose_int(counts, choose_int(from_right, backward, forward),
                          choose_int(undoes, none, last));
    }
    memory->remembered = memory->remembered | choose_int(lingers_at(line, memory->end), last, none);
}

// A link counts those who change floor by it, not those who pass above or below.
INLINE Crossing cross_link(const Bodies *bodies, const CrossingLine *line, Ints entered) {
    Crossing crossing = {no_lane(), no_lane(), splat(1)};
    for (int v = 1; v < bodies->tile->views.count; v++) {
        const View *view = view_of(bodies, v);
        if (view->counter == line->counter) {
            crossing.crosses = equal_int(entered, splat_int(v));
            crossing.from_left = lanes_if(view->on_left);
        }
    }
    return crossing;
}

INLINE Crossing cross_any_line(const Bodies *bodies, int view, const CrossingLine *line, Vec end,
                               Ints entered) {
    return line->kind == LINE_LINK ? cross_link(bodies, line, entered)
                                   : cross_line(bodies, view, line, end, entered);
}

INLINE void count_lines(const KernelContext *context, Batch batch, const Bodies *bodies, Vec end,
                        Ints entered) {
    LineMemory memory = {bodies->position, end, read_ints(context->people.crossed_lines, batch),
                         splat_int(0)};
    for (int v = 0; v < bodies->tile->views.count; v++) {
        Span lines = view_of(bodies, v)->lines;
        Mask here = in_view(bodies, v, end, entered);
        for (int32_t l = 0; l < lines.count; l++) {
            const CrossingLine *line = bodies->site_data->lines + lines.first + l;
            if (line->kind == LINE_EXIT) {
                continue;
            }
            Crossing crossing = cross_any_line(bodies, v, line, end, entered);
            crossing.crosses = crossing.crosses & here;
            count_line(context, batch, line, crossing, &memory);
        }
    }
    write_ints(context->people.crossed_lines, batch, memory.remembered);
}
