/* What a daemon and a client both set up from their options. */
#pragma once

#include <signal.h>

#include "common/net/connection.h"
#include "common/node/authorized_keys.h"
#include "common/node/role_ops.h"
#include "common/node/verdict_log.h"

/* --key, --peer, --authorized-keys, --context, --log, --timeout, --threads, --json and --quiet. */
extern const option endpoint_options[];

typedef struct {
    connection_set connections;
    const role_ops *role;
    const arguments *args;
    budget budget;
    identity identity;
    bool pins_peer;
    uint8_t peer[KEY_BYTES];
    const char *authorized_keys_path, *context, *log_path, *transcripts; /* NULL if not given. */
    authorized_keys authorized;
    verdict_log *log;
    pool *background; /* For reloads, which must not wait for proofs or hold them up. */
    bool json, quiet;

    uv_signal_t signals[3];
    size_t signal_count;
    uv_timer_t exit_timer;
    int exit_code;
} endpoint;

/* Reads the options, key and allow-list. Call endpoint_close even if it fails. */
MUST_CHECK bool endpoint_open(endpoint *s, const role_ops *p, const arguments *args, problem *why);
MUST_CHECK bool endpoint_open_log(endpoint *s, problem *why);

/* The callback finds `owner` in the handle's data. */
void endpoint_on_signal(endpoint *s, int number, uv_signal_cb callback, void *owner);

/* Waits for the connections to close, and returns `exit_code`. If work is still running a moment
 * later, which nothing can interrupt, it exits the process instead. */
int endpoint_close(endpoint *s, int exit_code);

/* Whether the allow-list, if there is one, has the key. */
bool endpoint_admits(const endpoint *s, const uint8_t key[KEY_BYTES]);

/* Whether --transcript is a folder that we can write to, or could be made. The second makes it. */
MUST_CHECK bool endpoint_check_transcript_folder(const endpoint *s, problem *why);
MUST_CHECK bool endpoint_make_transcript_folder(const endpoint *s, problem *why);
