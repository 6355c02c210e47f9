/* The `serve` command of either role. */
#pragma once

#include "common/cli/catalog.h"
#include "common/cli/station.h"
#include "common/net/admission.h"
#include "common/net/listener.h"

/* --listen, --check, --transcript, and the caps and deadlines. */
extern const option daemon_options[];

int daemon_run(const persona *p, const arguments *args);

/* Shared by daemon.c, which runs the process, and visit.c, which serves each peer. */
typedef struct {
    station station;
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
void visit_start(void *owner, int descriptor, const char *peer);
