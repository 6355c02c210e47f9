/* A daemon of either role. */
#pragma once

#include "common/net/admission.h"
#include "common/net/listener.h"
#include "common/node/catalog.h"
#include "common/node/endpoint.h"
#include "common/node/report.h"

enum {
    SERVER_FEWEST_CONNECTIONS = 4
};

typedef struct {
    endpoint_config endpoint;
    catalog_sources puzzles; /* With none, it serves those that peers name. */
    address listen;
    uint64_t most_connections, most_proofs;
    double handshake_timeout, queue_timeout, grace;
} server_config;

typedef struct server server;

/* What a server tells its owner, on the loop. */
typedef struct {
    void (*settled)(server *d, const report *r);
    void (*reloaded)(server *d);
    void (*stopping)(server *d); /* Running proofs now have the grace time. */
} server_hooks;

/* Shared by server.c, which runs the process, and server_peer.c, which serves each peer. */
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
    uv_timer_t grace_timer;

    lane reloads;
    bool reloading, reload_again;
};

/* Reads the key, allow-list and puzzles, and creates nothing. Call server_close even if it fails.
 */
MUST_CHECK bool server_open(server *d, const server_config *config, const server_hooks *hooks,
                            void *owner, problem *why);

/* Whether the log and the transcripts could be written. */
MUST_CHECK bool server_check(const server *d, problem *why);

/* Opens the records and the port. */
MUST_CHECK bool server_listen(server *d, problem *why);

/* Until it is told to stop. */
void server_run(server *d);

/* As endpoint_close. */
MUST_CHECK bool server_close(server *d);

/* For the listener. The owner is the server. */
void server_peer_start(void *owner, int descriptor, const char *peer);
