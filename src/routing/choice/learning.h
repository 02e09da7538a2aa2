// People learn of exits by seeing them, or a sign to them.
#pragma once

#include "routing/choice/encoding.h"
#include "site/batch.h"

#define GLANCE 0.3F // s between two looks around

// Returns NULL for a word that the scenario has no exits for.
INLINE int32_t *learned_column(const People *people, int word) {
    return (int32_t *)people->column[FIELD_NUMBER_learned_exits_0 + word];
}

INLINE Mask has_learned(const People *people, Batch batch, Ints exit) {
    Ints bits = splat_int(0);
    for (int word = 0; word < LEARNED_WORDS && learned_column(people, word); word++) {
        bits = choose_int(equal_int(exit >> 5, splat_int(word)),
                          read_ints(learned_column(people, word), batch), bits);
    }
    return has_bits(bits >> (exit & 31), 1);
}

INLINE bool is_near_tile(const Viewpoint *view, const Bodies *bodies) {
    float size = bodies->site_data->tile_size;
    float reach = view->range + 0.5F * size;
    return view->floor == view_of(bodies, 0)->floor &&
           fabsf(view->x - ((float)bodies->tile->column + 0.5F) * size) < reach &&
           fabsf(view->y - ((float)bodies->tile->row + 0.5F) * size) < reach;
}

INLINE Mask sees(const Viewpoint *view, Vec position) {
    Vec way = minus(position, vec_splat(view->x, view->y));
    return below(length(way), gather(view->depth, ray_towards(way))) &
           at_most(edge_side(view->link, position), splat(0));
}

// Returns those who have learned of an exit that is new to them.
STAGE Mask look_around(const ChoiceArguments *arguments, Batch batch, const Bodies *bodies) {
    const ChoiceData *choice = &arguments->choice;
    Mask learns = no_lane();
    for (int word = 0; word < LEARNED_WORDS; word++) {
        int32_t *column = learned_column(&arguments->context.people, word);
        if (!column) {
            break;
        }
        Ints before = read_ints(column, batch);
        Ints unknown =
            gather_int(choice->unfamiliar, bodies->agent_class * (int32_t)LEARNED_WORDS + word) &
            ~before;
        Ints learned = before;
        for (const Viewpoint *view = choice->viewpoints;
             view < choice->viewpoints + choice->viewpoint_count; view++) {
            if (is_near_tile(view, bodies) && any_lane(has_bits(unknown, view->exits[word]))) {
                learned = choose_int(sees(view, bodies->position),
                                     learned | (unknown & view->exits[word]), learned);
            }
        }
        learns = learns | unequal_int(learned, before);
        write_ints(column, batch, learned);
    }
    return learns;
}

INLINE bool is_time_to_look(const ChoiceArguments *arguments) {
    int32_t steps = (int32_t)roundf(GLANCE / arguments->context.duration);
    return arguments->choice.viewpoint_count > 0 &&
           (steps < 2 || arguments->context.number % steps == 0);
}
