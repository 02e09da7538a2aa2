#include "app/sketch/sketch.h"

#include <math.h>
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

static bool is_behind(const Player *player) {
    const LiveRun *run = &player->run;
    return !live_run_has_ended(run) &&
           live_run_time(run) + 0.999 * run->outline.step <= player->due;
}

static bool serve_and_step(Player *player, Server *server, Error *error) {
    bool sound = true;
    for (double before = clock_seconds(); sound && !interrupted;) {
        server_answer(server, is_behind(player) ? 0 : IDLE_MILLISECONDS);
        double now = clock_seconds();
        if (player->speed > 0) {
            double furthest =
                live_run_time(&player->run) + player->run.outline.step + MOST_LAG * player->speed;
            player->due = fmin(player->due + (now - before) * player->speed, furthest);
        }
        before = now;
        while (sound && is_behind(player) && clock_seconds() < now + LONGEST_TURN) {
            sound = live_run_step(&player->run, error);
        }
    }
    return sound;
}

bool sketch_serve(LiveSource source, int port, void (*announce)(const char *address),
                  char **guidance, Error *error) {
    source.options.backend = THRONG_BACKEND_CPU;
    Player player = {.run.source = source};
    Server *server = live_run_restart(&player.run, error)
                         ? server_start(port, answer_page, &player, error)
                         : NULL;
    if (server) {
        signal(SIGINT, interrupt);
        signal(SIGTERM, interrupt);
        signal(SIGHUP, interrupt);
        announce(server_address(server));
        serve_and_step(&player, server, error);
        server_stop(server);
    }
    *guidance = player.run.edits[EDIT_GUIDANCE] ? view_guidance(&player.run) : NULL;
    live_run_free(&player.run);
    return error->status == STATUS_OK;
}
