// A rank's counts and departures in the backend's memory, and their way back to the host.
#pragma once

#include "partition/comm/comm.h"
#include "sim/figures.h"
#include "sim/measure/recording.h"
#include "site/world.h"

typedef LIST(Departure) DepartureList;

typedef struct {
    Backend *backend;
    size_t crossings, occupancy, floors; // how many totals there are of each
    Buffer totals;                       // the census, and then those
    Buffer departures, frame;
    Census census;       // as last fetched
    int32_t space_model; // as in `Recording`
    int64_t *sums;       // the crossings and the occupancy of all ranks
    LIST(FrameRow) rows;
} Statistics;

// statistics_add_departures or statistics_add_early must follow.
void statistics_create(Statistics *statistics, Backend *backend, const Scenario *scenario);
// Adds those who left before a checkpoint. Their crossings come with the archive.
void statistics_add_departures(Statistics *statistics, const DepartureList *departures);
// Adds those who start in an exit, and their crossings.
void statistics_add_early(Statistics *statistics, const DepartureList *early);
void statistics_free_frame(Statistics *statistics);
void statistics_free(Statistics *statistics);
// Collective. Writes or reads the totals of all ranks, but not the departures.
void statistics_archive(const Comm *comm, Statistics *statistics, Archive *archive);
Tally statistics_tally(const Statistics *statistics);

// Returns the arguments of the move, which records the arrivals.
RecordingArguments statistics_before_moving(Statistics *statistics, World *world);
// Call these two after the move and before the sort. The census travels while the crowd is sorted,
// so a step waits for a GPU only once.
void statistics_request_census(Statistics *statistics);
const FrameRow *statistics_take_frame(Statistics *statistics, World *world, float share,
                                      size_t *count);
// Updates `census`, and starts its counts for one step anew. Call it after the sort.
void statistics_take_census(Statistics *statistics);
// Collective. Returns `sums`.
const int64_t *statistics_sum_counts(Statistics *statistics, World *world, bool with_areas);
// Adds those who are still inside to the departures, at the end of a run.
void statistics_record_remaining(Statistics *statistics, World *world);

// Both stay valid until the next step.
const Departure *statistics_fetch_departures(Statistics *statistics);
const int64_t *statistics_fetch_floor_left(Statistics *statistics);
