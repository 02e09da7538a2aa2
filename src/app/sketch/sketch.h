// `throng sketch`: a page on which to direct a running crowd.
#pragma once

#include "app/sketch/live_run.h"

// Serves until SIGINT, SIGTERM or SIGHUP. `announce` gets the page's address. If the guidance was
// edited, `*guidance` is then its scenario text, for free().
bool sketch_serve(LiveSource source, int port, void (*announce)(const char *address),
                  char **guidance, Error *error);
