#include "io/recorder.h"

#define ON_TIME 1e-6 // of a step: what is due this soon is due now

// `share` is how far into the step the frame lies.
static bool write_frame(Recorder *recorder, float share, Error *error) {
    backend_enter(simulation_world(recorder->sim)->backend, PHASE_OUTPUT);
    size_t count = 0;
    const FrameRow *rows = simulation_frame(recorder->sim, share, &count);
    return results_add_frame(recorder->results, recorder->frames++, rows, count, error);
}

bool record_frames(Recorder *recorder, Error *error) {
    const World *world = simulation_world(recorder->sim);
    const Scenario *scenario = world->scenario;
    bool written = true;
    while (written && scenario->fps > 0) {
        double share =
            (double)recorder->frames / (scenario->fps * scenario->step) - (double)world->steps;
        if (share > 1 + ON_TIME) {
            break;
        }
        written = write_frame(recorder, share > 1 - ON_TIME ? 1 : (float)share, error);
    }
    return written;
}

static bool write_sample(Recorder *recorder, SampleUse use, Error *error) {
    SimulationStatus status = simulation_status(recorder->sim);
    LineAndAreaTotals totals = simulation_totals(recorder->sim, use != FOR_FLOWS);
    backend_enter(simulation_world(recorder->sim)->backend, PHASE_OUTPUT);
    Sample sample = {.use = use,
                     .time = status.time,
                     .inside = status.inside,
                     .to_come = status.held,
                     .crossings = totals.crossings,
                     .occupancy = totals.occupancy,
                     .releases = simulation_releases(recorder->sim)};
    bool written = results_add_sample(recorder->results, &sample, error);
    recorder->rows_in_tables += use != FOR_FLOWS;
    recorder->flow_samples += use != FOR_TABLES;
    return written;
}

static bool is_due(const World *world, int64_t number, double interval) {
    return (double)world->steps >= (double)number * interval / world->scenario->step - ON_TIME;
}

bool record_sample(Recorder *recorder, Error *error) {
    const World *world = simulation_world(recorder->sim);
    bool last = simulation_status(recorder->sim).has_ended;

    bool for_tables =
        last || is_due(world, recorder->rows_in_tables, world->scenario->measure_interval);
    bool for_flows = last || is_due(world, recorder->flow_samples, FLOW_INTERVAL);
    SampleUse use = !for_flows ? FOR_TABLES : for_tables ? FOR_BOTH : FOR_FLOWS;
    return !(for_tables || for_flows) || write_sample(recorder, use, error);
}

bool record_start(Recorder *recorder, Error *error) {

    return (simulation_world(recorder->sim)->scenario->fps == 0 ||
            write_frame(recorder, 0, error)) &&
           write_sample(recorder, FOR_BOTH, error);
}

void recorder_archive(Recorder *recorder, Archive *archive) {
    ARCHIVE(archive, recorder->frames);
    ARCHIVE(archive, recorder->rows_in_tables);
    ARCHIVE(archive, recorder->flow_samples);
}
