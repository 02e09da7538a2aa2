#include "app/cli/queue_lines.h"

#include <stdlib.h>

#include "app/cli/console.h"
#include "core/base/text_buffer.h"
#include "io/results/counters.h"

enum { MOST_PRINTED = 3 }; // of each list

static const char *heading_of(const StallFinding *finding) {
    static const char *const headings[][2] = {
        [STALL_UNKNOWN] = {"Longest standstill", "Standing"},
        [STALL_BLOCKED] = {"Longest stall", "Stalled"},
        [STALL_QUEUE] = {"Longest wait in a queue that moved", "In a queue that still moves"}};
    return headings[finding->kind][finding->stall.lasts];
}

static void print_stall(const Scenario *scenario, const StallFinding *finding) {
    const Stall *stall = &finding->stall;
    console_line("%s: up to %s near (%.1f, %.1f) on floor '%s', from %.0f s %s %.0f s.",
                 heading_of(finding), console_counted(stall->people, "person", "people").text,
                 scenario->origin.x + stall->x, scenario->origin.y + stall->y,
                 scenario->floors[stall->floor].name, stall->from,
                 stall->lasts ? "and still at" : "to", stall->until);
}

// The first few that last; or else the worst.
static void print_stalls(const Scenario *scenario, const QueueReview *review) {
    for (int s = 0;
         s < review->stall_count && s < MOST_PRINTED && (s == 0 || review->stalls[s].stall.lasts);
         s++) {
        print_stall(scenario, review->stalls + s);
    }
}

// Release it with free().
static char *opening_name(const Scenario *scenario, int index) {
    Counter counter = counter_at(scenario, index);
    const Stair *stair = counter_stair(scenario, &counter);
    TextBuffer name = {0};
    if (stair) {
        text_format(&name, "stair '%s' at ", stair->name);
    }
    text_format(&name, "%s '%s'", counter_kind_name(counter.kind), counter.name);
    return name.items;
}

static void print_idle_route(const Scenario *scenario, const IdleRoute *route) {
    char *idle = opening_name(scenario, route->idle);
    char *queued_for = opening_name(scenario, route->queued_for);
    console_line("Idle: %s, while %s people queued for %s. Using both could have cleared that "
                 "queue about %.0f s sooner.",
                 idle, console_count(route->people).text, queued_for, route->saving);
    free(idle);
    free(queued_for);
}

static bool is_first_for_its_queue(const QueueReview *review, int number) {
    for (int r = 0; r < number; r++) {
        if (review->idle_routes[r].queued_for == review->idle_routes[number].queued_for) {
            return false;
        }
    }
    return true;
}

static void print_idle_routes(const Scenario *scenario, const QueueReview *review) {
    int printed = 0;
    for (int r = 0; r < review->idle_route_count && printed < MOST_PRINTED; r++) {
        if (is_first_for_its_queue(review, r)) {
            print_idle_route(scenario, review->idle_routes + r);
            printed++;
        }
    }
    if (printed < review->idle_route_count) {
        console_line("The report and 'idle_routes' in summary.json have %d more.",
                     review->idle_route_count - printed);
    }
    if (printed > 0 && scenario->routing == ROUTING_SHORTEST) {
        console_line("With 'routing: shortest' nobody avoids a queue. Try 'routing: congestion'.");
    }
}

void queue_lines_print(const Scenario *scenario, const QueueReview *review) {
    print_stalls(scenario, review);
    print_idle_routes(scenario, review);
}
