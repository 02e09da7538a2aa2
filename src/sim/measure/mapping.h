// Density and crowd pressure for the maps. Each lane holds a probe.  Each probe adds up the people
// in its sight, the halo's included, in a fixed order. So the maps need no message, are the same on
// any partition, and show nobody through a wall.
#pragma once

#include "sim/measure/map_data.h"
#include "site/neighbours/sight.h"
#if LANES == 1
#include "site/neighbours/shortlist.h"
#endif

// Weighted sums over people.
typedef struct {
    Floats people;
    Vec velocity;
    Floats speed2;
} Moments;

// Someone who does not count, or has left, adds exactly nothing.
INLINE void add_person(const KernelContext *context, int32_t person, Floats distance2, Mask counts,
                       Moments *sums) {
    const Quad *data = context->neighbour_data + NEIGHBOUR_DATA_QUADS * (int64_t)person;
    Floats nearness =
        or_zero(counts & below(distance2, splat(MAP_REACH * MAP_REACH)),
                maximum(1.0F - distance2 * (1.0F / (MAP_REACH * MAP_REACH)), splat(0)));
    Floats weight = nearness * nearness;
    float vx = data->value[2];
    float vy = data->value[3];
    bool has_gone = data[1].value[3] > 0;
    if (!has_gone) {
        sums->people = sums->people + weight;
        sums->velocity = plus(sums->velocity, times(vec_splat(vx, vy), weight));
        sums->speed2 = sums->speed2 + weight * (vx * vx + vy * vy);
    }
}

INLINE bool divides_maps(const KernelContext *context, const CrossingLine *line, Bounds bounds) {
    return DIVIDES_MAPS(line, probes_of(context)->first_door) && edge_touches(line->edge, bounds);
}

INLINE Mask is_across(Edge line, Vec eye, Vec person) {
    Edge back = {line.bx, line.by, line.ax, line.ay};
    return occluded_by(line, eye, person) | occluded_by(back, eye, person);
}

#if LANES == 1
INLINE uint32_t seen_past_lines(const Shortlist *list, Span lines, uint32_t seen) {
    for (int32_t l = lines.first; l < lines.first + lines.count; l++) {
        const CrossingLine *line = list->context->site_data.lines + l;
        for (uint32_t rest = divides_maps(list->context, line, list->bounds) ? seen : 0; rest;) {
            int place = take_bit(&rest);
            seen &= ~((uint32_t)is_across(line->edge, list->eye, listed_position(list, place))
                      << place);
        }
    }
    return seen;
}

INLINE void sum_view(const KernelContext *context, const Bodies *eyes, int view, Moments *sums) {
    ON_CHIP(IndexList, room);
    PLACE_ON_CHIP(IndexList, room);
    Shortlist list;
    for (bool more = start_shortlist(&list, context, eyes, view, MAP_REACH, -1, room); more;) {
        more = fill_shortlist(&list);
        uint32_t seen = seen_past_lines(&list, view_of(eyes, 0)->lines, those_in_sight(&list));
        while (seen) {
            int place = take_bit(&seen);
            add_person(context, list.listed[place], listed_distance2(&list, place), true, sums);
        }
    }
}
#else
INLINE void exclude_across_lines(Search *search) {
    Span lines = view_of(search->bodies, 0)->lines;
    Vec eye = search->bodies->position;
    for (int32_t l = lines.first; l < lines.first + lines.count; l++) {
        const CrossingLine *line = search->context->site_data.lines + l;
        if (divides_maps(search->context, line, search->bounds)) {
            for (int place = 0; place < search->queued; place++) {
                exclude(search, place, is_across(line->edge, eye, queued_position(search, place)));
            }
        }
    }
}

STAGE void add_queued(Search *search, Moments *sums) {
    want_those_in_sight(search, splat(MAP_REACH * MAP_REACH));
    exclude_across_lines(search);
    Vec eye = search->bodies->position;
    Moments own = *sums;
    for (int place = 0; place < search->queued; place++) {
        add_person(search->context, search->index[place], queued_distance2(search, place, eye),
                   wanting(search, place), &own);
    }
    *sums = own;
}

INLINE void sum_view(const KernelContext *context, const Bodies *eyes, int view, Moments *sums) {
    Search search;
    search.context = context;
    search.bodies = eyes;
    search.reach = splat(MAP_REACH);
    search.bounds = bounds_around(eyes->position, search.reach);
    if (!select_view(&search, view)) {
        return;
    }
    Candidates candidates = start_candidates(&search);
    for (bool more = true; more;) {
        more = fill_queue(&search, &candidates);
        if (search.queued > 0) {
            add_queued(&search, sums);
        }
    }
}
#endif

INLINE Moments sum_in_sight(const KernelContext *context, Batch run) {
    Bodies eyes;
    eyes.site_data = &context->site_data;
    eyes.tile = context->site_data.tiles + run.tile;
    eyes.position = read_vec(probes_of(context)->x, probes_of(context)->y, run);
    Moments sums = {splat(0), vec_splat(0, 0), splat(0)};
    for (int v = 0; v < eyes.tile->views.count; v++) {
        sum_view(context, &eyes, v, &sums);
    }
    return sums;
}

INLINE float *readings_of(const Probes *probes, Reading reading) {
    return probes->readings + (int64_t)reading * probes->count;
}

INLINE void raise_reading(const Probes *probes, Reading reading, Batch run, Floats value) {
    float *readings = readings_of(probes, reading);
    write_floats(readings, run, maximum(read_floats(readings, run), value));
}

INLINE void take_readings(const Probes *probes, Batch run, const Moments *sums) {
    Floats density = sums->people * read_floats(probes->per_area, run);
    Floats each = reciprocal(maximum(sums->people, splat(1e-6F)));
    Vec mean = times(sums->velocity, each);
    Floats variance = sums->speed2 * each - dot(mean, mean);
    raise_reading(probes, READING_DENSITY, run, density);
    raise_reading(
        probes, READING_PRESSURE, run,
        or_zero(above(density, splat(PRESSED_DENSITY)) & positive(variance), density * variance));
    raise_reading(probes, READING_OCCUPIED, run,
                  or_zero(positive(sums->people), splat((float)probes->sample)));
    float *congested = readings_of(probes, READING_CONGESTED);
    write_floats(congested, run,
                 read_floats(congested, run) +
                     or_zero(above(density, splat(CONGESTED_DENSITY)), splat(1)));
}

INLINE bool is_anyone_near(const KernelContext *context, const Tile *tile) {
    float size = context->site_data.tile_size;
    Vec middle = vec_splat(((float)tile->column + 0.5F) * size, ((float)tile->row + 0.5F) * size);
    Bounds box = bounds_around(middle, splat(0.5F * size + MAP_REACH));
    for (int v = 0; v < tile->views.count; v++) {
        BinScan scan =
            start_bins(context, tile, context->site_data.views + tile->views.first + v, box);
        for (Span people; next_people(&scan, &people);) {
            if (people.count > 0) {
                return true;
            }
        }
    }
    return false;
}

// A work item is a tile, and a row is one of its probes.
INLINE void kernel_map(const MapArguments *arguments, Batch batch) {
    const KernelContext *context = &arguments->context;
    const Probes *probes = probes_of(context);
    if (batch.count > LANES && !is_anyone_near(context, context->site_data.tiles + batch.tile)) {
        return;
    }
    int32_t start = probes->start[batch.tile];
    int32_t end = clamp_int(start + batch.first + batch.count, 0, probes->start[batch.tile + 1]);
    for (int32_t first = start + batch.first; first < end; first += LANES) {
        Batch run = {first, clamp_int(end - first, 0, LANES), batch.tile};
        Moments sums = sum_in_sight(context, run);
        if (any_lane(positive(sums.people))) {
            take_readings(probes, run, &sums);
        }
    }
}
