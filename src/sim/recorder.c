#include "sim/recorder.h"

#include "partition/comm.h"

#define ON_TIME 1e-6 // of a step: what is due this soon is due now

// `share` is how far into the step the frame lies.
static bool write_frame(Recorder *recorder, float share, Problem *problem) {
    World *world = recorder->world;
    Buffer *frame = &world->ledger.frame;
    size_t count = world->crowd.count.own;
    backend_enter(world->backend, PHASE_OUTPUT);
    buffer_reserve(world->backend, frame, count * sizeof(Sighting), 0);
    world->step.tally.frame_share = share;
    world_launch(world, KERNEL_FRAME);
    const Sighting *sightings = buffer_fetch(world->backend, frame, 0, count * sizeof(Sighting));
    FrameRow *rows = LIST_RESERVE(recorder->rows, count);
    size_t present = 0;
    for (size_t i = 0; i < count; i++) {
        Sighting seen = sightings[i];
        float lost = seen.space_lost == NO_SPACE ? NAN : (float)seen.space_lost / SPACE_UNITS;
        rows[present] = (FrameRow){seen.id, seen.floor, seen.x, seen.y, lost};
        present += sightings[i].id != 0;
    }
    return results_add_frame(recorder->results, recorder->frames++, rows, present, problem);
}

bool record_frames(Recorder *recorder, Problem *problem) {
    World *world = recorder->world;
    const Scenario *scenario = world->scenario;
    bool written = true;
    while (written && scenario->fps > 0) {
        double share =
            (double)recorder->frames / (scenario->fps * scenario->step) - (double)world->steps;
        if (share > 1 + ON_TIME) {
            break;
        }
        written = write_frame(recorder, share > 1 - ON_TIME ? 1 : (float)share, problem);
    }
    return written;
}

static bool write_sample(Recorder *recorder, SampleUse use, Problem *problem) {
    World *world = recorder->world;
    Ledger *ledger = &world->ledger;
    backend_enter(world->backend, PHASE_MEASURE);
    if (ledger->occupancy > 0 && use != FOR_FLOWS) {
        world_launch(world, KERNEL_MEASURE);
    }
    int64_t *totals = NEW(int64_t, ledger->crossings + ledger->occupancy);
    ledger_fetch_counts(ledger, totals);
    comm_sum(totals, ledger->crossings + ledger->occupancy);

    backend_enter(world->backend, PHASE_OUTPUT);
    Sample sample = {.use = use,
                     .time = (double)world->steps * world->scenario->step,
                     .inside = world->inside,
                     .to_come = world->sources.to_come,
                     .crossings = totals,
                     .occupancy = totals + ledger->crossings,
                     .releases = world->sources.releases};
    bool written = results_add_sample(recorder->results, &sample, problem);
    free(totals);
    recorder->rows_in_tables += use != FOR_FLOWS;
    recorder->flow_samples += use != FOR_TABLES;
    return written;
}

static void look_for_maps(Recorder *recorder) {
    backend_enter(recorder->world->backend, PHASE_MEASURE);
    mapper_look(&recorder->world->mapper, world_step(recorder->world));
}

static bool is_due(const World *world, int64_t number, double interval) {
    return (double)world->steps >= (double)number * interval / world->scenario->step - ON_TIME;
}

bool record_sample(Recorder *recorder, bool last, Problem *problem) {
    const World *world = recorder->world;
    look_for_maps(recorder);
    bool for_tables =
        last || is_due(world, recorder->rows_in_tables, world->scenario->measure_interval);
    bool for_flows = last || is_due(world, recorder->flow_samples, FLOW_INTERVAL);
    SampleUse use = !for_flows ? FOR_TABLES : for_tables ? FOR_BOTH : FOR_FLOWS;
    return !(for_tables || for_flows) || write_sample(recorder, use, problem);
}

bool record_start(Recorder *recorder, Problem *problem) {
    look_for_maps(recorder);
    return (recorder->world->scenario->fps == 0 || write_frame(recorder, 0, problem)) &&
           write_sample(recorder, FOR_BOTH, problem);
}

void recorder_archive(Recorder *recorder, Archive *archive) {
    ARCHIVE(archive, recorder->frames);
    ARCHIVE(archive, recorder->rows_in_tables);
    ARCHIVE(archive, recorder->flow_samples);
}
