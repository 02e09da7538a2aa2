#include "io/recorder.h"

#include "partition/comm/comm.h"

#define ON_TIME 1e-6 // of a step: what is due this soon is due now

// `share` is how far into the step the frame lies.
static bool write_frame(Recorder *recorder, float share, Error *error) {
    Simulation *sim = recorder->sim;
    Buffer *frame = &sim->statistics.frame;
    size_t count = sim->crowd.count.own;
    backend_enter(sim->backend, PHASE_OUTPUT);
    buffer_reserve(sim->backend, frame, count * sizeof(TrajectorySample), 0);
    sim->step.tally.frame_share = share;
    sim_launch(sim, KERNEL_FRAME);
    const TrajectorySample *samples =
        buffer_fetch(sim->backend, frame, 0, count * sizeof(TrajectorySample));
    FrameRow *rows = LIST_RESERVE(recorder->rows, count);
    size_t present = 0;
    for (size_t i = 0; i < count; i++) {
        TrajectorySample seen = samples[i];
        float lost = seen.space_lost == NO_SPACE ? NAN : (float)seen.space_lost / SPACE_UNITS;
        rows[present] = (FrameRow){seen.id, seen.floor, seen.x, seen.y, lost};
        present += samples[i].id != 0;
    }
    return results_add_frame(recorder->results, recorder->frames++, rows, present, error);
}

bool record_frames(Recorder *recorder, Error *error) {
    Simulation *sim = recorder->sim;
    const Scenario *scenario = sim->scenario;
    bool written = true;
    while (written && scenario->fps > 0) {
        double share =
            (double)recorder->frames / (scenario->fps * scenario->step) - (double)sim->steps;
        if (share > 1 + ON_TIME) {
            break;
        }
        written = write_frame(recorder, share > 1 - ON_TIME ? 1 : (float)share, error);
    }
    return written;
}

static bool write_sample(Recorder *recorder, SampleUse use, Error *error) {
    Simulation *sim = recorder->sim;
    Statistics *statistics = &sim->statistics;
    backend_enter(sim->backend, PHASE_MEASURE);
    if (statistics->occupancy > 0 && use != FOR_FLOWS) {
        sim_launch(sim, KERNEL_MEASURE);
    }
    int64_t *totals = NEW(int64_t, statistics->crossings + statistics->occupancy);
    statistics_fetch_counts(statistics, totals);
    comm_sum(totals, statistics->crossings + statistics->occupancy);

    backend_enter(sim->backend, PHASE_OUTPUT);
    Sample sample = {.use = use,
                     .time = (double)sim->steps * sim->scenario->step,
                     .inside = sim->inside,
                     .to_come = sim->sources.to_come,
                     .crossings = totals,
                     .occupancy = totals + statistics->crossings,
                     .releases = sim->sources.releases};
    bool written = results_add_sample(recorder->results, &sample, error);
    free(totals);
    recorder->rows_in_tables += use != FOR_FLOWS;
    recorder->flow_samples += use != FOR_TABLES;
    return written;
}

static void look_for_maps(Recorder *recorder) {
    backend_enter(recorder->sim->backend, PHASE_MEASURE);
    map_recorder_look(&recorder->sim->map_recorder, sim_step(recorder->sim));
}

static bool is_due(const Simulation *sim, int64_t number, double interval) {
    return (double)sim->steps >= (double)number * interval / sim->scenario->step - ON_TIME;
}

bool record_sample(Recorder *recorder, bool last, Error *error) {
    const Simulation *sim = recorder->sim;
    look_for_maps(recorder);
    bool for_tables =
        last || is_due(sim, recorder->rows_in_tables, sim->scenario->measure_interval);
    bool for_flows = last || is_due(sim, recorder->flow_samples, FLOW_INTERVAL);
    SampleUse use = !for_flows ? FOR_TABLES : for_tables ? FOR_BOTH : FOR_FLOWS;
    return !(for_tables || for_flows) || write_sample(recorder, use, error);
}

bool record_start(Recorder *recorder, Error *error) {
    look_for_maps(recorder);
    return (recorder->sim->scenario->fps == 0 || write_frame(recorder, 0, error)) &&
           write_sample(recorder, FOR_BOTH, error);
}

void recorder_archive(Recorder *recorder, Archive *archive) {
    ARCHIVE(archive, recorder->frames);
    ARCHIVE(archive, recorder->rows_in_tables);
    ARCHIVE(archive, recorder->flow_samples);
}
