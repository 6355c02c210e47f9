/* The link to one of our own sessions, in this process and on this thread. */
#pragma once

#include "common/session/session.h"
#include "tests/conform/link.h"

typedef struct {
    peer_link link;
    session *session;
    const void *witness;
    const statement *held; /* If set, a listener declines any other. */
    buffer input;
    size_t input_taken;
    bool input_has_ended;

    buffer recorded; /* A transcript file, once the link is closed. */
} local_link;

/* It dials if there are terms. Else it listens, and agrees to all that the default
 * budget admits. */
void local_link_open(local_link *out, const session_setup *setup, const terms *t,
                     const void *witness);

/* Returns the session's outcome. The caller frees `recorded`. */
outcome local_link_close(local_link *l);

/* Gives a session what it has room for of `bytes` from *offset on, until it has acted on a frame.
 * False if it cannot yet. */
bool feed_session(session *s, span bytes, size_t *offset);

/* Lets two sessions talk until neither has more to say. */
void local_links_converse(local_link *a, local_link *b);
