#include "app/cli/queue_lines.h"

#include <string.h>

#include "app/cli/console.h"
#include "core/base/text_buffer.h"
#include "io/results/json.h"

enum { MOST_PRINTED = 3 }; // of each list

static bool lasts(const json_t *stall) {
    return json_is_true(json_object_get(stall, "lasts"));
}

static const char *heading_of(const json_t *stall) {
    const char *kind = text_at(stall, "kind");
    if (strcmp(kind, "stall") == 0) {
        return lasts(stall) ? "Stalled" : "Longest stall";
    }
    if (strcmp(kind, "queue") == 0) {
        return lasts(stall) ? "In a queue that still moves" : "Longest wait in a queue that moved";
    }
    return lasts(stall) ? "Standing" : "Longest standstill";
}

static void print_stall(const json_t *stall) {
    console_line(
        "%s: up to %s near (%.1f, %.1f) on floor '%s', from %.0f s %s %.0f s.", heading_of(stall),
        console_counted(integer_at(stall, "people"), "person", "people").text,
        number_at(stall, "x"), number_at(stall, "y"), text_at(stall, "floor"),
        number_at(stall, "from"), lasts(stall) ? "and still at" : "to", number_at(stall, "until"));
}

// The first few that last; or else the worst.
static void print_stalls(const json_t *stalls) {
    for (size_t s = 0; s < json_array_size(stalls) && s < MOST_PRINTED &&
                       (s == 0 || lasts(json_array_get(stalls, s)));
         s++) {
        print_stall(json_array_get(stalls, s));
    }
}

// Release it with free().
static char *opening_name(const json_t *opening) {
    TextBuffer name = {0};
    if (*text_at(opening, "stair")) {
        text_format(&name, "stair '%s' at ", text_at(opening, "stair"));
    }
    text_format(&name, "%s '%s'", text_at(opening, "kind"), text_at(opening, "name"));
    return name.items;
}

static void print_idle_route(const json_t *route) {
    char *idle = opening_name(json_object_get(route, "idle"));
    char *queued_for = opening_name(json_object_get(route, "queued_for"));
    console_line("Idle: %s, while %s people queued for %s. Using both could have cleared that "
                 "queue about %.0f s sooner.",
                 idle, console_count(integer_at(route, "people")).text, queued_for,
                 number_at(route, "saving"));
    free(idle);
    free(queued_for);
}

static const json_t *queue_of(const json_t *routes, size_t number) {
    return json_object_get(json_array_get(routes, number), "queued_for");
}

static bool is_first_for_its_queue(const json_t *routes, size_t number) {
    for (size_t r = 0; r < number; r++) {
        if (json_equal(queue_of(routes, r), queue_of(routes, number))) {
            return false;
        }
    }
    return true;
}

static void print_idle_routes(const json_t *routes, const char *routing) {
    size_t printed = 0;
    for (size_t r = 0; r < json_array_size(routes) && printed < MOST_PRINTED; r++) {
        if (is_first_for_its_queue(routes, r)) {
            print_idle_route(json_array_get(routes, r));
            printed++;
        }
    }
    if (printed < json_array_size(routes)) {
        console_line("The report and 'idle_routes' in summary.json have %zu more.",
                     json_array_size(routes) - printed);
    }
    if (printed > 0 && strcmp(routing, "shortest") == 0) {
        console_line("With 'routing: shortest' nobody avoids a queue. Try 'routing: congestion'.");
    }
}

void queue_lines_print(const json_t *summary) {
    print_stalls(json_object_get(summary, "stalls"));
    print_idle_routes(json_object_get(summary, "idle_routes"),
                      text_at(json_object_get(summary, "scenario"), "routing"));
}
