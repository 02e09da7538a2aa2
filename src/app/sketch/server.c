#include "app/sketch/server.h"

#include <arpa/inet.h>
#include <errno.h>
#include <microhttpd.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>

#include "core/base/memory.h"

enum {
    SECRET_BYTES = 16,
    PREFIX_LENGTH = 2 * SECRET_BYTES + 2,
    MAX_BODY = 4 << 20,
    IDLE_SECONDS = 60
};

struct Server {
    struct MHD_Daemon *daemon;
    Handler handler;
    void *context;
    char prefix[PREFIX_LENGTH + 1]; // "/SECRET/"
    char address[80];
};

typedef struct {
    LIST(char) text;
    bool too_long;
} Upload;

Reply reply_text(int status, const char *text) {
    return (Reply){status, "text/plain; charset=utf-8", memory_copy_text(text), strlen(text)};
}

bool request_number(const Request *request, const char *key, double min, double max,
                    double *number) {
    const char *text = MHD_lookup_connection_value(request->connection, MHD_GET_ARGUMENT_KIND, key);
    char *end = NULL;
    *number = text ? strtod(text, &end) : 0;
    return text && *text && !*end && *number >= min && *number <= max;
}

// Other users of the machine, and other pages in the browser, can reach the port but lack the
// secret. The time taken does not tell how much of a guess was right.
static bool knows_secret(const Server *server, const char *path) {
    if (strlen(path) < PREFIX_LENGTH) {
        return false;
    }
    int difference = 0;
    for (int i = 0; i < PREFIX_LENGTH; i++) {
        difference |= path[i] ^ server->prefix[i];
    }
    return difference == 0;
}

// Any port is accepted, since a tunnel may have another.
static bool names_loopback(struct MHD_Connection *connection) {
    const char *host = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Host");
    return host && strcspn(host, ":") == 9 &&
           (strncmp(host, "127.0.0.1", 9) == 0 || strncmp(host, "localhost", 9) == 0);
}

static enum MHD_Result send_reply(struct MHD_Connection *connection, Reply reply) {
    const char *const headers[][2] = {
        {"Content-Type", reply.type},
        {"Cache-Control", "no-store"},
        {"Content-Security-Policy", "default-src 'self'; img-src data:; frame-ancestors 'none'"},
        {"Referrer-Policy", "no-referrer"},
        {"X-Content-Type-Options", "nosniff"}};
    struct MHD_Response *response =
        MHD_create_response_from_buffer(reply.size, reply.body, MHD_RESPMEM_MUST_FREE);
    if (!response) {
        return MHD_NO;
    }
    for (size_t h = 0; h < sizeof headers / sizeof *headers; h++) {
        MHD_add_response_header(response, headers[h][0], headers[h][1]);
    }
    enum MHD_Result queued = MHD_queue_response(connection, reply.status, response);
    MHD_destroy_response(response);
    return queued;
}

static void add_to_upload(Upload *upload, const char *data, size_t size) {
    upload->too_long = upload->too_long || upload->text.count + size > MAX_BODY;
    if (!upload->too_long) {
        LIST_RESERVE(upload->text, upload->text.count + size);
        memcpy(upload->text.items + upload->text.count, data, size);
        upload->text.count += size;
    }
}

// Called once for the headers, once for each part of the body, and once more.
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *data, size_t *size, void **state) {
    (void)version;
    const Server *server = context;
    Upload *upload = *state;
    if (!knows_secret(server, path) || !names_loopback(connection)) {
        return send_reply(connection, reply_text(MHD_HTTP_FORBIDDEN,
                                                 "Open the whole address that throng printed.\n"));
    }
    if (!upload) {
        *state = NEW(Upload, 1);
        return MHD_YES;
    }
    if (*size > 0) {
        add_to_upload(upload, data, *size);
        *size = 0;
        return MHD_YES;
    }
    if (upload->too_long) {
        return send_reply(connection, reply_text(MHD_HTTP_CONTENT_TOO_LARGE, "That is over 4 MB."));
    }
    LIST_PUSH(upload->text, '\0');
    Request request = {strcmp(method, "POST") == 0, path + PREFIX_LENGTH, upload->text.items,
                       connection};
    return send_reply(connection, server->handler(&request, server->context));
}

static void on_end(void *context, struct MHD_Connection *connection, void **state,
                   enum MHD_RequestTerminationCode why) {
    (void)context;
    (void)connection;
    (void)why;
    Upload *upload = *state;
    if (upload) {
        free(upload->text.items);
    }
    free(upload);
}

static bool draw_secret(Server *server, Error *error) {
    unsigned long long secret[2];
    if (getrandom(secret, SECRET_BYTES, 0) != SECRET_BYTES) {
        return error_failure(error, "cannot draw a secret for the page: %s", strerror(errno));
    }
    snprintf(server->prefix, sizeof server->prefix, "/%016llx%016llx/", secret[0], secret[1]);
    return true;
}

static bool listen_on(Server *server, int port, Error *error) {
    struct sockaddr_in loopback = {.sin_family = AF_INET,
                                   .sin_port = htons((uint16_t)port),
                                   .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    server->daemon =
        MHD_start_daemon(MHD_USE_AUTO, (uint16_t)port, NULL, NULL, on_request, server,
                         MHD_OPTION_SOCK_ADDR, &loopback, MHD_OPTION_NOTIFY_COMPLETED, on_end, NULL,
                         MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_END);
    if (!server->daemon) {
        return error_failure(error, "cannot listen on 127.0.0.1:%d: %s; try another --port", port,
                             strerror(errno));
    }
    snprintf(server->address, sizeof server->address, "http://127.0.0.1:%d%s",
             MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_BIND_PORT)->port, server->prefix);
    return true;
}

Server *server_start(int port, Handler handler, void *context, Error *error) {
    Server *server = NEW(Server, 1);
    *server = (Server){.handler = handler, .context = context};
    if (!draw_secret(server, error) || !listen_on(server, port, error)) {
        free(server);
        return NULL;
    }
    return server;
}

const char *server_address(const Server *server) {
    return server->address;
}

void server_answer(Server *server, int milliseconds) {
    MHD_run_wait(server->daemon, milliseconds);
}

void server_stop(Server *server) {
    MHD_stop_daemon(server->daemon);
    free(server);
}
