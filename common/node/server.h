/* A daemon of either role. */
#pragma once

#include "common/net/admission.h"
#include "common/net/listener.h"
#include "common/node/endpoint.h"
#include "common/node/metrics_file.h"
#include "common/node/notify.h"
#include "common/node/reload.h"

enum {
    SERVER_FEWEST_CONNECTIONS = 4
};

typedef struct {
    endpoint_config endpoint;
    catalog_sources puzzles; /* With none, it serves those that peers name. */
    address listen;
    uint64_t most_connections, most_proofs;
    double handshake_timeout, queue_timeout, grace;
    const char *metrics_path; /* Or NULL. */
    bool once;
} server_config;

typedef struct server server;

/* Between a server and its owner, on the loop. None may wait. */
typedef struct {
    void (*settled)(server *d, const report *r);

    /* Before `settled`, for a proposal that `once` waited for. `proposed` is its canonical form. */
    void (*awaited)(server *d, const report *r, span proposed);

    void (*reloaded)(server *d, const reload_result *result);
    void (*stopping)(server *d); /* Running proofs now have the grace time. */
    uint64_t (*lines_dropped)(void);
} server_hooks;

/* Shared by server.c, which runs the process, reload.c, and server_peer.c, which serves
 * each peer. */
struct server {
    server_config config;
    const server_hooks *hooks;
    void *owner;

    endpoint endpoint;
    listener listener;
    admission admission;
    catalog catalog;
    bool takes_any; /* It was given no puzzles, and serves those that peers name. */
    bool stopping;
    deadline grace;
    pool *solvers;

    bool has_its_proposal; /* With `once`. */
    deadline redial;

    reloader reloader;

    notifier notifier;
    metrics metrics;
    metrics_file metrics_file;
    uv_timer_t metrics_timer;
};

/* Reads the key, allow-list and puzzles, and creates nothing. Call server_close even if
 * it fails. */
MUST_CHECK bool server_open(server *d, const server_config *config, const server_hooks *hooks,
                            void *owner, problem *why);

/* Whether the log, the transcripts and the metrics could be written. */
MUST_CHECK bool server_check(const server *d, problem *why);

/* Opens the records and the port. */
MUST_CHECK bool server_listen(server *d, problem *why);

/* Until it has been told to stop, and its last connection has closed. */
void server_run(server *d);

/* As endpoint_close. */
MUST_CHECK bool server_close(server *d);

/* ---- Between its own files ---- */

/* For the listener. The owner is the server. */
void server_peer_start(void *owner, int descriptor, const char *peer);

void server_reloaded(server *d, const reload_result *result);

/* With `once`, when the awaited proposal has its outcome. */
void server_stop_after(server *d, const outcome *o);
