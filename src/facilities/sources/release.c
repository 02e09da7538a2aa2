#include "facilities/sources/release.h"

#include <string.h>

#include "core/base/random.h"
#include "facilities/sources/sources_data.h"
#include "facilities/sources/taken_places.h"
#include "partition/comm/comm.h"
#include "site/agent_init.h"

extern const Kernel KERNEL_VACANCIES;

enum {
    CANDIDATES_A_PERSON = 4,
    SPARE_CANDIDATES = 8,
    MOST_CANDIDATES = 4096
}; // for one source in one step

typedef struct {
    int source;
    int32_t place;       // in the queue, of a listed person; else -1
    int32_t floor, tile; // in the whole site
    Vacancy vacancy;
} EntryCandidate;

typedef LIST(EntryCandidate) EntryCandidates;
typedef LIST(Person) Entrants;

static const Group *group_of(const Sources *sources, int source) {
    return scenario_source(sources->site->scenario, source);
}

static int32_t number_at(const SourceQueue *queue, int64_t place) {
    return queue->order ? queue->order[place] : (int32_t)place;
}

Person sources_person(const Sources *sources, int source, int32_t place) {
    const Group *group = group_of(sources, source);
    const SourceQueue *queue = sources->queues + source;
    int32_t number = number_at(queue, place);
    Position position = group->positions
                            ? clear_of_links(sources->site, group->floor, group->positions[number])
                            : default_position_at(NAN, NAN);
    return make_person(sources->site, queue->group, group->first_id + number, &position);
}

static void add_candidate(const Sources *sources, int source, int32_t place, Vacancy vacancy,
                          EntryCandidates *candidates) {
    const Site *site = sources->site;
    int32_t floor = group_of(sources, source)->floor;
    int32_t tile = tiling_locate(&site->tiling, floor, vacancy.x, vacancy.y);
    int32_t local = site->domain.local[tile];
    vacancy.tile = local < site->domain.own ? local : NO_TILE;
    LIST_PUSH(*candidates, (EntryCandidate){source, place, floor, tile, vacancy});
}

static void add_listed(const Sources *sources, int source, int32_t count,
                       EntryCandidates *candidates) {
    for (int32_t t = 0; t < count; t++) {
        int32_t place = (int32_t)sources->releases[source].entered + t;
        Person person = sources_person(sources, source, place);
        add_candidate(sources, source, place,
                      (Vacancy){.x = person.x, .y = person.y, .radius = person.radius}, candidates);
    }
}

// All places are drawn before any is read, because many sources' entrances do not fit in a cache.
static void add_drawn(const Sources *sources, int source, int32_t step, int32_t count,
                      EntryCandidates *candidates) {
    const SourceQueue *queue = sources->queues + source;
    const Point *drawn[MOST_CANDIDATES];
    for (int32_t t = 0; t < count; t++) {
        uint32_t word =
            draw(sources->site->scenario->seed, DRAW_ENTRY, queue->group, step, t).word[0];
        drawn[t] = queue->entrances.items + word % queue->entrances.count;
        __builtin_prefetch(drawn[t]);
    }
    float radius = (float)group_of(sources, source)->max_radius;
    for (int32_t t = 0; t < count; t++) {
        add_candidate(sources, source, -1,
                      (Vacancy){.x = (float)drawn[t]->x, .y = (float)drawn[t]->y, .radius = radius},
                      candidates);
    }
}

static void list_candidates(const Sources *sources, int source, int32_t step,
                            EntryCandidates *candidates) {
    const Release *release = sources->releases + source;
    int64_t backlog = release->due - release->entered;
    bool is_listed = sources->queues[source].order != NULL;
    int64_t wanted =
        is_listed || backlog == 0 ? backlog : CANDIDATES_A_PERSON * backlog + SPARE_CANDIDATES;
    int32_t count = wanted < MOST_CANDIDATES ? (int32_t)wanted : MOST_CANDIDATES;
    if (is_listed) {
        add_listed(sources, source, count, candidates);
    } else {
        add_drawn(sources, source, step, count, candidates);
    }
}

// Collective. Fills in `is_free`.
static void check_vacancies(Sources *sources, Backend *backend, const KernelContext *context,
                            EntryCandidates *candidates) {
    size_t bytes = candidates->count * sizeof(Vacancy);
    int64_t *free_ones = NEW(int64_t, candidates->count);
    Vacancy *vacancies = buffer_stage(backend, &sources->vacancies, bytes);
    for (size_t t = 0; t < candidates->count; t++) {
        vacancies[t] = candidates->items[t].vacancy;
    }
    VacancyArguments arguments = {*context, buffer_upload(backend, &sources->vacancies, bytes)};
    LAUNCH(backend, &KERNEL_VACANCIES, &arguments, part_of_rows((int32_t)candidates->count, 1));
    vacancies = buffer_fetch(backend, &sources->vacancies, 0, bytes);
    for (size_t t = 0; t < candidates->count; t++) {
        free_ones[t] = vacancies[t].is_free;
    }
    comm_sum(sources->site->comm, free_ones, candidates->count);
    for (size_t t = 0; t < candidates->count; t++) {
        candidates->items[t].vacancy.is_free = free_ones[t] > 0;
    }
    free(free_ones);
}

// Takes the person out of their queue. A listed one moves to its front, and those whom they pass
// keep their order.
static Person admit(Sources *sources, const EntryCandidate *candidate, double time) {
    SourceQueue *queue = sources->queues + candidate->source;
    Release *release = sources->releases + candidate->source;
    int32_t front = (int32_t)release->entered++;
    if (queue->order) {
        int32_t number = queue->order[candidate->place];
        memmove(queue->order + front + 1, queue->order + front,
                (candidate->place - front) * sizeof number);
        queue->order[front] = number;
    }
    sources->to_come--;
    assert(sources->to_come >= 0 && release->entered <= release->due);
    release->max_wait =
        larger(release->max_wait, time - source_due_time(group_of(sources, candidate->source),
                                                         number_at(queue, front)));
    Person person = sources_person(sources, candidate->source, front);
    person.tile = sources->site->domain.local[candidate->tile];
    person.x = candidate->vacancy.x;
    person.y = candidate->vacancy.y;
    person.delay += (float)time;
    sources->longest_delay = fmaxf(sources->longest_delay, person.delay);
    return person;
}

static TakenPlaces room_for_free_ones(const EntryCandidates *candidates) {
    size_t count = 0;
    double max_radius = 0;
    for (size_t t = 0; t < candidates->count; t++) {
        count += candidates->items[t].vacancy.is_free != 0;
        max_radius = larger(max_radius, candidates->items[t].vacancy.radius);
    }
    return taken_places_create(count, max_radius);
}

static void admit_all(Sources *sources, const EntryCandidates *candidates, double time,
                      Crowd *crowd) {
    Entrants entrants = {0};
    TakenPlaces taken = room_for_free_ones(candidates);
    for (size_t t = 0; t < candidates->count; t++) {
        EntryCandidate candidate = candidates->items[t];
        const Release *release = sources->releases + candidate.source;
        if (candidate.vacancy.is_free && release->entered < release->due &&
            taken_places_add(&taken, candidate.floor, candidate.vacancy)) {
            Person person = admit(sources, &candidate, time);
            if (person.tile != NO_TILE) {
                LIST_PUSH(entrants, person);
            }
        }
    }
    crowd_insert(crowd, entrants.items, (int32_t)entrants.count);
    free(entrants.items);
    taken_places_free(&taken);
}

void sources_release(Sources *sources, World *world) {
    EntryCandidates candidates = {0};
    for (int s = 0; s < sources->count; s++) {
        const Group *source = group_of(sources, s);
        Release *release = sources->releases + s;
        while (release->due < source->count &&
               source_due_time(source, number_at(sources->queues + s, release->due)) <=
                   world_timetable_time(world)) {
            release->due++;
        }
        list_candidates(sources, s, (int32_t)world->steps, &candidates);
    }
    if (candidates.count > 0) {
        check_vacancies(sources, world->backend, world_context(world), &candidates);
        admit_all(sources, &candidates, world_time(world), &world->crowd);
    }
    for (Release *release = sources->releases; release < sources->releases + sources->count;
         release++) {
        int64_t backlog = release->due - release->entered;
        release->max_backlog = backlog > release->max_backlog ? backlog : release->max_backlog;
    }
    free(candidates.items);
}
