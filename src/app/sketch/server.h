// HTTP on loopback, for the one user who has been given its address.
#pragma once

#include <stddef.h>

#include "core/base/error.h"

typedef struct Server Server;

typedef struct {
    bool posts;
    const char *name; // what follows the secret in the path
    const char *body;
    struct MHD_Connection *connection;
} Request;

typedef struct {
    int status;
    const char *type;
    void *body; // for free()
    size_t size;
} Reply;

typedef Reply (*Handler)(const Request *request, void *context);

// A port of 0 takes a free one. Returns NULL on an error.
Server *server_start(int port, Handler handler, void *context, Error *error);
// The address includes the secret.
const char *server_address(const Server *server);
// Answers the waiting requests in this thread. It waits up to that long for one to come.
void server_answer(Server *server, int milliseconds);
void server_stop(Server *server);

// Returns false unless the query has the key, with a number in the range.
bool request_number(const Request *request, const char *key, double min, double max,
                    double *number);
Reply reply_text(int status, const char *text);
