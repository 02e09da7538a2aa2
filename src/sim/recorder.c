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

static bool write_sample(Recorder *recorder, Problem *problem) {
    World *world = recorder->world;
    Ledger *ledger = &world->ledger;
    backend_enter(world->backend, PHASE_MEASURE);
    if (ledger->occupancy > 0) {
        world_launch(world, KERNEL_MEASURE);
    }
    int64_t *totals = NEW(int64_t, ledger->crossings + ledger->occupancy);
    ledger_fetch_counts(ledger, totals);
    comm_sum(totals, ledger->crossings + ledger->occupancy);

    backend_enter(world->backend, PHASE_OUTPUT);
    Sample sample = {.time = (double)world->steps * world->scenario->step,
                     .inside = world->inside,
                     .to_come = world->sources.to_come,
                     .crossings = totals,
                     .occupancy = totals + ledger->crossings,
                     .releases = world->sources.releases};
    bool written = results_add_sample(recorder->results, &sample, problem);
    free(totals);
    recorder->samples++;
    return written;
}

static void look_for_maps(Recorder *recorder) {
    backend_enter(recorder->world->backend, PHASE_MEASURE);
    mapper_look(&recorder->mapper, world_step(recorder->world));
}

bool record_sample(Recorder *recorder, bool last, Problem *problem) {
    look_for_maps(recorder);
    const Scenario *scenario = recorder->world->scenario;
    double due = (double)recorder->samples * scenario->measure_interval / scenario->step;
    return (!last && (double)recorder->world->steps < due - ON_TIME) ||
           write_sample(recorder, problem);
}

bool record_start(Recorder *recorder, Problem *problem) {
    look_for_maps(recorder);
    return (recorder->world->scenario->fps == 0 || write_frame(recorder, 0, problem)) &&
           write_sample(recorder, problem);
}
