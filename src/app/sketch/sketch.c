#include "app/sketch/sketch.h"

#include <signal.h>

#include "app/sketch/actions.h"
#include "app/sketch/views.h"
#include "core/base/clock.h"

#define LONGEST_TURN 0.03 // s of stepping before the page is answered again
#define MOST_LAG 0.2      // s of wall clock that a slow run tries to make up
enum { IDLE_MILLISECONDS = 10 };

static volatile sig_atomic_t interrupted;

static void interrupt(int number) {
    interrupted = number;
}

static bool is_behind(const Show *show) {
    const Stage *stage = &show->stage;
    return !stage_has_ended(stage) &&
           stage_time(stage) + 0.999 * stage->scenario->step <= show->due;
}

static bool perform(Show *show, Server *server, Error *error) {
    bool sound = true;
    for (double before = clock_seconds(); sound && !interrupted;) {
        server_answer(server, is_behind(show) ? 0 : IDLE_MILLISECONDS);
        double now = clock_seconds();
        if (show->speed > 0) {
            double furthest =
                stage_time(&show->stage) + show->stage.scenario->step + MOST_LAG * show->speed;
            show->due = fmin(show->due + (now - before) * show->speed, furthest);
        }
        before = now;
        while (sound && is_behind(show) && clock_seconds() < now + LONGEST_TURN) {
            sound = stage_step(&show->stage, error);
        }
    }
    return sound;
}

bool sketch_serve(StageSource source, int port, void (*announce)(const char *address),
                  char **guidance, Error *error) {
    source.options.backend = BACKEND_CPU;
    Show show = {.stage.source = source};
    Server *server =
        stage_restart(&show.stage, error) ? server_start(port, answer_page, &show, error) : NULL;
    if (server) {
        signal(SIGINT, interrupt);
        signal(SIGTERM, interrupt);
        signal(SIGHUP, interrupt);
        announce(server_address(server));
        perform(&show, server, error);
        server_stop(server);
    }
    *guidance = show.stage.edits[EDIT_GUIDANCE] ? view_guidance(&show.stage) : NULL;
    stage_free(&show.stage);
    return error->status == STATUS_OK;
}
