/* One connection of an endpoint: its session's set-up, its report, and its records. */
#pragma once

#include "common/net/address.h"
#include "common/node/endpoint.h"
#include "common/node/report.h"
#include "common/node/transcript_file.h"

typedef struct {
    endpoint *endpoint;
    char address[ADDRESS_TEXT_SIZE];
    buffer source;
    double started;
    transcript_file *transcript; /* Or NULL. */
    bool record_lost;            /* Its log line or its transcript could not be written. */
    bool finishing;
} peer_link;

/* Starts the clock. */
void peer_init(peer_link *m, endpoint *s, const char *peer_address);

/* Starts a session as its dialer, or as its listener if `t` is NULL. The link becomes the
 * connection's owner. */
connection *peer_connect(peer_link *m, int descriptor, const connection_hooks *hooks,
                         const terms *t, const void *witness);

/* Starts a session that only makes the handshake, in that role. */
connection *peer_ping(peer_link *m, int descriptor, const connection_hooks *hooks, role r);

/* Once there is a Proposal: starts its transcript, if they go to a folder. */
void peer_file_transcript(connection *c);

/* The `ended` hook: stores the transcript, then logs the outcome, and only then lets the closing
 * frame go. */
void peer_record(connection *c);

/* It borrows from the connection. */
report peer_report(const connection *c);
double peer_seconds(const peer_link *m);
