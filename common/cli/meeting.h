/* One connection of a station: its session's set-up, its report, and its records. */
#pragma once

#include "common/cli/report.h"
#include "common/cli/station.h"
#include "common/net/address.h"

typedef struct {
    station *station;
    char address[ADDRESS_TEXT_SIZE];
    buffer source;
    uint64_t started;
    bool log_failed;
} meeting;

/* Starts the clock. */
void meeting_init(meeting *m, station *s, const char *peer_address);

/* Starts a session as its dialer, or as its listener if `t` is NULL. The meeting becomes the
 * connection's owner. */
connection *meeting_connect(meeting *m, int descriptor, const connection_hooks *hooks,
                            const terms *t, const void *witness, tape *recording);

/* Once there is a Proposal: opens its transcript in the folder, or else aborts the session. */
void meeting_file_transcript(connection *c);

/* The `ended` hook: logs the outcome, and only then lets the closing frame go. */
void meeting_record(connection *c);

/* It borrows from the connection. */
report meeting_report(const connection *c);
double meeting_seconds(const meeting *m);
