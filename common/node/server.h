/* The `serve` command of either role. */
#pragma once

#include "common/net/admission.h"
#include "common/net/listener.h"
#include "common/node/catalog.h"
#include "common/node/endpoint.h"

/* --listen, --check, --transcript, and the caps and deadlines. */
extern const option daemon_options[];

int daemon_run(const role_ops *p, const arguments *args);

/* Shared by server.c, which runs the process, and server_peer.c, which serves each peer. */
typedef struct {
    endpoint endpoint;
    listener listener;
    admission admission;
    catalog catalog;
    bool takes_any; /* It was given no puzzles, and serves those that peers name. */
    double queue_timeout, grace;
    bool stopping;
    uv_timer_t grace_timer;

    lane reloads;
    bool reloading, reload_again;
} server;

/* For the listener. The owner is the server. */
void server_peer_start(void *owner, int descriptor, const char *peer);
