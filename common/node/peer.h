/* One connection of an endpoint: its session's set-up, its report, and its records. */
#pragma once

#include "common/net/address.h"
#include "common/node/endpoint.h"
#include "common/node/report.h"

typedef struct {
    endpoint *endpoint;
    char address[ADDRESS_TEXT_SIZE];
    buffer source;
    uint64_t started;
    bool log_failed;
} peer_link;

/* Starts the clock. */
void peer_init(peer_link *m, endpoint *s, const char *peer_address);

/* Starts a session as its dialer, or as its listener if `t` is NULL. The link becomes the
 * connection's owner. */
connection *peer_connect(peer_link *m, int descriptor, const connection_hooks *hooks,
                         const terms *t, const void *witness, transcript_file *recording);

/* Once there is a Proposal: opens its transcript in the folder, or else aborts the session. */
void peer_file_transcript(connection *c);

/* The `ended` hook: logs the outcome, and only then lets the closing frame go. */
void peer_record(connection *c);

/* It borrows from the connection. */
report peer_report(const connection *c);
double peer_seconds(const peer_link *m);
