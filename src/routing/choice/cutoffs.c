#include "routing/choice/cutoffs.h"

#include "routing/choice/encoding.h"

// Returns the gain that equals the time to serve all who would gain more.
static float cutoff_of(const double *people, double rate) {
    double ahead = 0; // s
    for (int32_t bin = GAIN_BINS - 1; bin >= 0; bin--) {
        double low = time_of_code(bin << BIN_BITS);
        double high = time_of_code((bin + 1) << BIN_BITS);
        double within = people[bin] / rate;
        if (ahead + within > low) {
            return (float)(high - (high - low) * (high - ahead) / (high - low + within));
        }
        ahead += within;
    }
    return 0;
}

void find_cutoffs(const Network *network, const int64_t *counts, float *cutoffs) {
    const RouteGraph *graph = network->graph;
    size_t passages = passage_count(network->plan);
    for (size_t n = 0; n < graph->nodes.count; n++) {
        int32_t passage = graph->nodes.items[n].passage;
        double people[GAIN_BINS] = {0};
        for (size_t set = 0; set < network->plan->sets.count; set++) {
            int64_t node = graph->node_of[set * passages + passage];
            for (int32_t bin = 0; node >= 0 && bin < GAIN_BINS; bin++) {
                people[bin] += (double)counts[node * GAIN_BINS + bin];
            }
        }
        cutoffs[n] = cutoff_of(people, network->rates[passage / 2]);
    }
}
