/* Reading a daemon's files again while it serves. The keys come first and have a thread of their
 * own, so that a revocation never waits for puzzles, not even for those of an earlier reload. */
#pragma once

#include "common/net/pool.h"
#include "common/node/authorized_keys.h"
#include "common/node/catalog.h"

typedef struct {
    size_t added, removed;
} changes;

typedef struct {
    enum {
        RELOAD_DONE,
        RELOAD_BAD_KEYS,   /* Nothing has changed. */
        RELOAD_BAD_FOLDER, /* Only the keys have. */
    } end;
    problem why;
    changes keys, puzzles;
    size_t bad_files;
} reload_result;

typedef struct {
    lane lane;
    bool running, again, ok;
    problem why;
} reload_stage;

/* Starts as {0}. */
typedef struct {
    reload_stage keys, puzzles;
    authorized_keys fresh_keys;
    catalog fresh_catalog;
    changes key_changes; /* That have not been reported yet. */
    bool keys_are_bad;
} reloader;

struct server;

/* Ends in server_reloaded. Reloads that overlap may share one result. */
void reload_start(struct server *d);
