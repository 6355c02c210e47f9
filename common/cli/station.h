/* What a daemon and a client both set up from their options. */
#pragma once

#include <signal.h>

#include "common/cli/journal.h"
#include "common/cli/persona.h"
#include "common/cli/roster.h"
#include "common/net/connection.h"

/* --key, --peer, --authorized-keys, --context, --log, --timeout, --threads, --json and --quiet. */
extern const option station_options[];

typedef struct {
    hub hub;
    const persona *persona;
    const arguments *args;
    budget budget;
    identity identity;
    bool pins_peer;
    uint8_t peer[KEY_BYTES];
    const char *roster_path, *context, *log_path, *transcripts; /* NULL if not given. */
    roster roster;
    journal *journal;
    pool *chores; /* For reloads, which must not wait for proofs or hold them up. */
    bool json, quiet;

    uv_signal_t signals[3];
    size_t signal_count;
    uv_timer_t exit_timer;
    int exit_code;
} station;

/* Reads the options, key and allow-list. Call station_close even if it fails. */
MUST_CHECK bool station_open(station *s, const persona *p, const arguments *args, problem *why);
MUST_CHECK bool station_open_log(station *s, problem *why);

/* The callback finds `owner` in the handle's data. */
void station_on_signal(station *s, int number, uv_signal_cb callback, void *owner);

/* Waits for the connections to close, and returns `exit_code`. If work is still running a moment
 * later, which nothing can interrupt, it exits the process instead. */
int station_close(station *s, int exit_code);

/* Whether the allow-list, if there is one, has the key. */
bool station_admits(const station *s, const uint8_t key[KEY_BYTES]);

/* Whether --transcript is a folder that we can write to, or could be made. The second makes it. */
MUST_CHECK bool station_check_transcript_folder(const station *s, problem *why);
MUST_CHECK bool station_make_transcript_folder(const station *s, problem *why);
