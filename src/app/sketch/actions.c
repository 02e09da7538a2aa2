#include "app/sketch/actions.h"

#include <string.h>

#include "app/sketch/views.h"
#include "page_files.h"

enum { DONE = 200, REFUSED = 400, UNKNOWN = 404 };
enum { MOST_IN_A_ROW = 256 }; // places of a lattice

static Reply reply_status(const Error *error) {
    return reply_text(error->status == STATUS_OK ? DONE : REFUSED, error->message);
}

static Reply reply_numbers(Numbers numbers) {
    return (Reply){DONE, "application/octet-stream", numbers.items, numbers.count * sizeof(float)};
}

static Reply refuse_query(void) {
    return reply_text(REFUSED, "A number in the query is missing or out of range.");
}

static bool read_index(const Request *request, const char *key, int min, int max, int *index) {
    double number = 0;
    bool read = request_number(request, key, min, max, &number);
    *index = read ? (int)number : 0;
    return read;
}

static bool read_place(const Request *request, ThrongPoint *place) {
    const double far = 16000; // m, twice the widest site
    return request_number(request, "x", -far, far, &place->x) &&
           request_number(request, "y", -far, far, &place->y);
}

static Reply get_plan(Player *player, const Request *request) {
    (void)request;
    char *text = view_plan(&player->run);
    return (Reply){DONE, "application/json", text, strlen(text)};
}

static Reply get_guidance(Player *player, const Request *request) {
    (void)request;
    char *text = view_guidance(&player->run);
    return (Reply){DONE, "text/plain; charset=utf-8", text, strlen(text)};
}

static Reply get_state(Player *player, const Request *request) {
    (void)request;
    return reply_numbers(view_state(&player->run, player->speed > 0));
}

static Reply get_field(Player *player, const Request *request) {
    const ThrongSimulation *sim = player->run.sim;
    Lattice lattice = {0};
    bool read =
        read_index(request, "floor", 0, throng_count(sim, THRONG_FLOOR) - 1, &lattice.floor) &&
        read_index(request, "group", 0, throng_count(sim, THRONG_GROUP) - 1, &lattice.group) &&
        read_index(request, "columns", 1, MOST_IN_A_ROW, &lattice.columns) &&
        read_index(request, "rows", 1, MOST_IN_A_ROW, &lattice.rows) &&
        request_number(request, "pitch", 0.01, 1000, &lattice.pitch) &&
        read_place(request, &lattice.first);
    return read ? reply_numbers(view_field(&player->run, lattice)) : refuse_query();
}

static Reply post_edit(Player *player, const Request *request) {
    Error error = {0};
    const ThrongSimulation *before = player->run.sim;
    Edit edit = strcmp(request->name, "movers") == 0 ? EDIT_MOVERS : EDIT_GUIDANCE;
    live_run_edit(&player->run, edit, request->body, &error);
    player->due = player->run.sim == before ? player->due : 0;
    return reply_status(&error);
}

static Reply post_restart(Player *player, const Request *request) {
    (void)request;
    Error error = {0};
    player->due = live_run_restart(&player->run, &error) ? 0 : player->due;
    return reply_status(&error);
}

static Reply post_drag(Player *player, const Request *request) {
    int mover = 0;
    ThrongPoint place = {0};
    if (!read_index(request, "mover", 0, throng_count(player->run.sim, THRONG_MOVER) - 1, &mover) ||
        !read_place(request, &place)) {
        return refuse_query();
    }
    Error error = {0};
    live_run_drag(&player->run, mover, place,
                  player->speed == 0 || live_run_has_ended(&player->run), &error);
    return reply_status(&error);
}

static Reply post_play(Player *player, const Request *request) {
    double speed = 0;
    if (!request_number(request, "speed", 0, 1000, &speed)) {
        return refuse_query();
    }
    player->speed = speed;
    player->due = live_run_time(&player->run);
    return reply_text(DONE, "");
}

static Reply post_skip(Player *player, const Request *request) {
    double seconds = 0;
    if (!request_number(request, "seconds", 0, 1e6, &seconds)) {
        return refuse_query();
    }
    player->speed = 0;
    player->due += seconds;
    return reply_text(DONE, "");
}

static const struct {
    const char *name;
    bool posts;
    Reply (*answer)(Player *player, const Request *request);
} ACTIONS[] = {{"plan", false, get_plan},       {"guidance.yaml", false, get_guidance},
               {"state", false, get_state},     {"field", false, get_field},
               {"guidance", true, post_edit},   {"movers", true, post_edit},
               {"restart", true, post_restart}, {"drag", true, post_drag},
               {"play", true, post_play},       {"skip", true, post_skip}};

Reply answer_page(const Request *request, void *context) {
    for (size_t a = 0; a < sizeof ACTIONS / sizeof *ACTIONS; a++) {
        if (strcmp(request->name, ACTIONS[a].name) == 0 && request->posts == ACTIONS[a].posts) {
            return ACTIONS[a].answer(context, request);
        }
    }
    for (size_t f = 0; f < sizeof PAGE_FILES / sizeof *PAGE_FILES; f++) {
        if (strcmp(*request->name ? request->name : "index.html", PAGE_FILES[f].name) == 0) {
            Reply reply = reply_text(DONE, PAGE_FILES[f].text);
            reply.type = PAGE_FILES[f].type;
            return reply;
        }
    }
    return reply_text(UNKNOWN, "There is no such thing here.");
}
