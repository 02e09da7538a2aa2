#include "io/results/flow_meter.h"

#include "core/base/memory.h"

#define ON_TIME 1e-6 // s
enum { RING = (int)(PEAK_FLOW_WINDOW / FLOW_INTERVAL) + 2 };

void flow_meter_create(FlowMeter *meter, int counters) {
    *meter = (FlowMeter){.counters = counters,
                         .flows = NEW(Flow, counters),
                         .kept_counts = NEW(int64_t, RING * counters),
                         .kept_times = NEW(double, RING)};
    for (int c = 0; c < counters; c++) {
        meter->flows[c].first = meter->flows[c].last = NAN;
    }
}

void flow_meter_free(FlowMeter *meter) {
    free(meter->flows);
    free(meter->kept_counts);
    free(meter->kept_times);
}

// Returns the place in the ring of the newest sample that is a whole window old, or else of the
// first.
static int64_t window_start(const FlowMeter *meter, double time) {
    int64_t number = meter->kept - 1;
    while (number > 0 && number > meter->kept - RING &&
           time - meter->kept_times[number % RING] < PEAK_FLOW_WINDOW - ON_TIME) {
        number--;
    }
    return number % RING;
}

static void keep_counts(FlowMeter *meter) {
    int64_t slot = meter->kept++ % RING;
    meter->kept_times[slot] = meter->time;
    for (int c = 0; c < meter->counters; c++) {
        meter->kept_counts[slot * meter->counters + c] =
            meter->flows[c].forward + meter->flows[c].backward;
    }
}

void flow_meter_add(FlowMeter *meter, const Sample *sample) {
    int64_t start = meter->kept > 0 ? window_start(meter, sample->time) : 0;
    double window = fmax(sample->time - meter->kept_times[start], PEAK_FLOW_WINDOW);
    for (int64_t c = 0; c < meter->counters; c++) {
        Flow *flow = meter->flows + c;
        int64_t count = sample->crossings[2 * c] + sample->crossings[2 * c + 1];
        if (count > flow->forward + flow->backward) {
            flow->first = fmin(flow->first, meter->time);
            flow->last = sample->time;
        }
        flow->forward = sample->crossings[2 * c];
        flow->backward = sample->crossings[2 * c + 1];
        if (meter->kept > 0) {
            int64_t passed = count - meter->kept_counts[start * meter->counters + c];
            flow->peak_flow = fmax(flow->peak_flow, (double)passed / window);
        }
    }
    meter->time = sample->time;
    keep_counts(meter);
}

void flow_meter_archive(FlowMeter *meter, Archive *archive) {
    ARCHIVE_ARRAY(archive, meter->flows, meter->counters);
    ARCHIVE(archive, meter->time);
    ARCHIVE(archive, meter->kept);
    ARCHIVE_ARRAY(archive, meter->kept_counts, (size_t)RING * meter->counters);
    ARCHIVE_ARRAY(archive, meter->kept_times, RING);
}
