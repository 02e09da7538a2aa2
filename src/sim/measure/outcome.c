#include "sim/measure/outcome.h"

#include <string.h>

#include "core/agents/person.h"
#include "partition/comm/comm.h"

// The finaliser of SplitMix64.
static uint64_t mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

static uint64_t hash_row(const PersonRow *row) {
    float numbers[] = {row->x, row->y, row->distance, (float)row->exit_time};
    uint64_t hash = mix(mix(mix((uint32_t)row->id) + (uint32_t)row->floor) + (uint32_t)row->exit);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        uint32_t bits = 0;
        memcpy(&bits, numbers + i, sizeof bits);
        hash = mix(hash + bits);
    }
    return hash;
}

static PersonRow row_of(const Site *site, const Departure *departure) {
    const Scenario *scenario = site->scenario;
    const AgentClass *agent_class = site->class_table.classes.items + departure->agent_class;
    PersonRow row = {.id = departure->id,
                     .group = agent_class->group,
                     .profile = agent_class->profile,
                     .exit = departure->exit,
                     .x = departure->x,
                     .y = departure->y,
                     .speed = departure->speed,
                     .start_time = departure->delay,
                     .distance = departure->distance,
                     .exit_time = ((double)departure->step + departure->event) * scenario->step};
    if (departure->exit == NOT_ARRIVED) {
        row.exit = PERSON_INSIDE;
        row.floor = departure->tile == NO_TILE ? agent_class->floor
                                               : site_tile_key(site, departure->tile).floor;
    } else if (departure->exit == ARRIVED_AT_GOAL) {
        row.exit = PERSON_AT_GOAL;
        row.floor = agent_class->floor;
    } else {
        row.floor = scenario->exits[departure->exit].floor;
    }
    return row;
}

// Those whom sources have yet to release have no place and no start. The ranks take them in turns.
static void add_unreleased(const Simulation *sim, Outcome *outcome) {
    const Sources *sources = &sim->sources;
    outcome->rows = memory_resize(
        outcome->rows, outcome->count + sources->to_come / comm_size() + sources->count + 1,
        sizeof(PersonRow));
    for (int s = 0; s < sources->count; s++) {
        for (int64_t place = sources->releases[s].entered + comm_rank();
             place < scenario_source(sim->scenario, s)->count; place += comm_size()) {
            Person person = sources_person(sources, s, (int32_t)place);
            person.tile = NO_TILE;
            person.x = person.y = person.delay = NAN;
            Departure departure = departure_of(&person, NOT_ARRIVED, 0, 0);
            outcome->rows[outcome->count++] = row_of(&sim->site, &departure);
        }
    }
}

Outcome collect_outcome(Simulation *sim) {
    Statistics *statistics = &sim->statistics;
    crowd_strip(&sim->crowd); // or the departures would come on top of the peak of stepping
    statistics_expect(statistics, sim->crowd.count.own);
    sim_launch(sim, KERNEL_REMAINING);
    statistics_fetch_census(statistics);
    crowd_free(&sim->crowd);

    size_t count = statistics->census.departed;
    const Departure *departures = statistics_fetch_departures(statistics);
    Outcome outcome = {.rows = NEW(PersonRow, count),
                       .count = backend_failed(sim->backend) ? 0 : count};
    for (size_t p = 0; p < outcome.count; p++) {
        outcome.rows[p] = row_of(&sim->site, departures + p);
        outcome.hash += hash_row(outcome.rows + p);
        if (outcome.rows[p].exit != PERSON_INSIDE) {
            outcome.last_arrival = larger(outcome.last_arrival, outcome.rows[p].exit_time);
        }
    }
    buffer_free(sim->backend, &statistics->departures);
    add_unreleased(sim, &outcome);
    return outcome;
}

// In halves, so that the sum wraps here rather than overflowing in MPI.
uint64_t outcome_hash(const Outcome *outcome) {
    int64_t halves[] = {(int64_t)(outcome->hash >> 32), (int64_t)(outcome->hash & UINT32_MAX)};
    comm_sum(halves, 2);
    return ((uint64_t)halves[0] << 32) + (uint64_t)halves[1];
}
