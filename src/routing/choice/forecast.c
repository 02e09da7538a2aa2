#include "routing/choice/forecast.h"

#include "routing/choice/encoding.h"
#include "routing/choice/service.h"

enum { PORTIONS = 4 }; // in which those who leave a passage in one bin choose the next
#define FEW 0.01       // people
#define STREAM 0.2     // of a bottleneck's rate, from which people do not walk against it

// Times are in s from now.
typedef struct {
    double arriving[TIME_BINS]; // people
    double queue, next_queue;   // people, at the start of this bin and of the next
    double served_at[KNOTS];    // for one who arrives at that knot
    double service_time;        // s for each person
    const Control *control;
} Server;

// The people of one node.
typedef struct {
    double arriving[TIME_BINS];
    double queue;
    double served[TIME_BINS], total;
    double served_at[KNOTS]; // as its server's, or later
    Server *server;          // of its bottleneck, which other sets and the other direction share
} Stream;

typedef struct {
    const Network *network;
    double knots[KNOTS];
    Stream *streams;
    Server *servers;
    size_t server_count;
    double *finishes; // for the edges of one node
} Forecast;

static int32_t bin_of(double time) {
    int32_t bin = time_code((float)time) >> BIN_BITS;
    return bin < TIME_BINS ? bin : TIME_BINS;
}

static double served_at(const Forecast *forecast, const Server *server, double from,
                        double people) {
    double now = forecast->network->now;
    double seconds = people * server->service_time;
    return server->control ? open_for(server->control, now + from, seconds) - now : from + seconds;
}

static void add_arrivals(Stream *stream, int32_t bin, double people) {
    if (bin < TIME_BINS) {
        stream->arriving[bin] += people;
        stream->server->arriving[bin] += people;
    }
}

static void create_streams(Forecast *forecast, const int64_t *counts) {
    const Network *network = forecast->network;
    Server **servers = NEW(Server *, network->plan->bottlenecks.count);
    for (size_t n = 0; n < network->graph->nodes.count; n++) {
        int32_t place = network->graph->nodes.items[n].passage / 2;
        const Control *control = network->plan->bottlenecks.items[place].control;
        if (!servers[place]) {
            Server *server = servers[place] = forecast->servers + forecast->server_count++;
            server->service_time = 1 / network->rates[place];
            server->control = counts && control && control->shut_count > 0 ? control : NULL;
        }
        forecast->streams[n].server = servers[place];
        for (int32_t bin = 0; counts && bin < TIME_BINS; bin++) {
            add_arrivals(forecast->streams + n, bin, (double)counts[n * QUEUE_COUNTS + bin]);
        }
    }
    free((void *)servers);
}

// Returns when someone who takes an edge in this bin would be out, if only its end had a queue.
static double finish_by(const Forecast *forecast, GraphEdge edge, int32_t bin) {
    const Server *server = forecast->streams[edge.to].server;
    double arrival = 0.5 * (forecast->knots[bin] + forecast->knots[bin + 1]) + edge.time;
    double clear = served_at(forecast, server, forecast->knots[bin], server->queue);
    for (int32_t b = bin; b < TIME_BINS && forecast->knots[b] < arrival; b++) {
        clear = served_at(forecast, server, larger(clear, forecast->knots[b]), server->arriving[b]);
    }
    return served_at(forecast, server, larger(clear, arrival), 0) +
           forecast->network->graph->nodes.items[edge.to].walk_on;
}

// Bins only widen, so those who set out in one arrive in at most two. A node that has had its turn
// in this bin gets them in the next.
static void send_along(Forecast *forecast, int32_t node, GraphEdge edge, int32_t bin,
                       double people) {
    double first = forecast->knots[bin] + edge.time;
    int32_t early = bin_of(first);
    if (early < TIME_BINS) {
        double width = forecast->knots[bin + 1] - forecast->knots[bin];
        double share = smaller((forecast->knots[early + 1] - first) / width, 1);
        add_arrivals(forecast->streams + edge.to, early + (early == bin && edge.to > node),
                     share * people);
        add_arrivals(forecast->streams + edge.to, early + 1, (1 - share) * people);
    }
}

static void send_on(Forecast *forecast, int32_t node, int32_t bin, double people) {
    const RouteGraph *graph = forecast->network->graph;
    Span span = graph->nodes.items[node].edges;
    const GraphEdge *edges = graph->edges.items + span.first;
    for (int32_t e = 0; e < span.count; e++) {
        forecast->finishes[e] = finish_by(forecast, edges[e], bin);
    }
    for (int portion = 0; portion < PORTIONS; portion++) {
        int32_t best = 0;
        for (int32_t e = 1; e < span.count; e++) {
            best = forecast->finishes[e] < forecast->finishes[best] ? e : best;
        }
        send_along(forecast, node, edges[best], bin, people / PORTIONS);
        forecast->finishes[best] = finish_by(forecast, edges[best], bin);
    }
}

static void serve_bin(Forecast *forecast, int32_t node, int32_t bin) {
    Stream *stream = forecast->streams + node;
    Server *server = stream->server;
    stream->queue += stream->arriving[bin];
    if (stream->queue < FEW) {
        return;
    }
    double now = forecast->network->now;
    double room =
        open_between(server->control, now + forecast->knots[bin], now + forecast->knots[bin + 1]) /
        server->service_time;
    double served =
        stream->queue * smaller(room / larger(server->queue + server->arriving[bin], FEW), 1);
    stream->queue -= served;
    stream->served[bin] = served;
    stream->total += served;
    server->next_queue += stream->queue;
    if (served > 0 && forecast->network->graph->nodes.items[node].edges.count > 0) {
        send_on(forecast, node, bin, served);
    }
}

// Adds to each passage those who will come to it from others.
static void load_network(Forecast *forecast) {
    for (int32_t bin = 0; bin < TIME_BINS; bin++) {
        for (int32_t node = (int32_t)forecast->network->graph->nodes.count - 1; node >= 0; node--) {
            serve_bin(forecast, node, bin);
        }
        for (size_t s = 0; s < forecast->server_count; s++) {
            forecast->servers[s].queue = forecast->servers[s].next_queue;
            forecast->servers[s].next_queue = 0;
        }
    }
}

static void find_waits(const Forecast *forecast, Server *server) {
    server->served_at[0] = served_at(forecast, server, 0, 0);
    for (int32_t bin = 0; bin < TIME_BINS; bin++) {
        server->served_at[bin + 1] =
            larger(served_at(forecast, server, server->served_at[bin], server->arriving[bin]),
                   served_at(forecast, server, forecast->knots[bin + 1], 0));
    }
}

// Two streams to the same exits gain nothing by passing each other, and lose much. So the smaller
// one waits for a break in the larger.
static void wait_for_opposing(const Forecast *forecast, size_t node) {
    int32_t reverse = forecast->network->graph->nodes.items[node].reverse;
    Stream *own = forecast->streams + node;
    const Stream *opposing = reverse >= 0 ? forecast->streams + reverse : own;
    double clear = forecast->knots[TIME_BINS];
    own->served_at[TIME_BINS] = own->server->served_at[TIME_BINS];
    for (int32_t bin = TIME_BINS - 1; bin >= 0; bin--) {
        double share = opposing->served[bin] * own->server->service_time /
                       (forecast->knots[bin + 1] - forecast->knots[bin]);
        clear = opposing->total > own->total && share > STREAM ? clear : forecast->knots[bin];
        own->served_at[bin] = larger(own->server->served_at[bin], clear);
    }
}

static double time_by(const Forecast *forecast, const float *times, int32_t node, double arrival) {
    const float *own = times + (size_t)node * KNOTS;
    int32_t bin = bin_of(arrival);
    if (bin == TIME_BINS) {
        return larger(own[bin], arrival + forecast->network->graph->nodes.items[node].walk_on);
    }
    const double *knot = forecast->knots + bin;
    return own[bin] + (own[bin + 1] - own[bin]) * (arrival - knot[0]) / (knot[1] - knot[0]);
}

static double best_time(const Forecast *forecast, const float *times, size_t node, int32_t knot) {
    const RouteGraph *graph = forecast->network->graph;
    const GraphNode *own = graph->nodes.items + node;
    double served = forecast->streams[node].served_at[knot];
    double best = own->edges.count > 0 && knot < TIME_BINS ? INFINITY : served + own->walk_on;
    for (int32_t e = 0; e < own->edges.count && knot < TIME_BINS; e++) {
        GraphEdge edge = graph->edges.items[own->edges.first + e];
        if (served + edge.time + graph->nodes.items[edge.to].walk_on < best) {
            best = smaller(best, time_by(forecast, times, edge.to, served + edge.time));
        }
    }
    return best;
}

// It goes back in time. Until a node has had its turn at a knot, the next knot's time stands in,
// which is never earlier.
static void find_times(const Forecast *forecast, float *times) {
    size_t nodes = forecast->network->graph->nodes.count;
    for (int32_t knot = TIME_BINS; knot >= 0; knot--) {
        for (size_t n = 0; n < nodes && knot < TIME_BINS; n++) {
            times[n * KNOTS + knot] = times[n * KNOTS + knot + 1];
        }
        for (size_t n = 0; n < nodes; n++) {
            times[n * KNOTS + knot] = (float)best_time(forecast, times, n, knot);
        }
    }
}

void forecast_times(const Network *network, const int64_t *counts, float *times) {
    size_t nodes = network->graph->nodes.count;
    Forecast forecast = {.network = network,
                         .streams = NEW(Stream, nodes),
                         .servers = NEW(Server, nodes),
                         .finishes = NEW(double, nodes)};
    for (int32_t knot = 0; knot < KNOTS; knot++) {
        forecast.knots[knot] = time_of_code(knot << BIN_BITS);
    }
    create_streams(&forecast, counts);
    load_network(&forecast);
    for (size_t s = 0; s < forecast.server_count; s++) {
        find_waits(&forecast, forecast.servers + s);
    }
    for (size_t n = 0; n < nodes; n++) {
        wait_for_opposing(&forecast, n);
    }
    find_times(&forecast, times);
    free(forecast.streams);
    free(forecast.servers);
    free(forecast.finishes);
}
