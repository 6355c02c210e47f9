/* Accepts connections on every address of a host, and keeps their number under a cap. */
#pragma once

#include "common/net/address.h"
#include "common/net/connection.h"

enum {
    LISTENER_MOST_SOCKETS = 8
};

/* Set the first four fields, and zero the rest. */
typedef struct {
    connection_set *set;
    size_t most_connections;
    void (*accepted)(void *owner, int descriptor, const char *peer);
    void *owner;

    char address[ADDRESS_TEXT_SIZE]; /* The first that was bound, with its real port. */
    uv_poll_t polls[LISTENER_MOST_SOCKETS];
    size_t count;
    uv_timer_t pause;
} listener;

/* Call listener_close even if this fails. The listener must outlive the loop's next run. */
MUST_CHECK bool listener_open(listener *l, const address *where, problem *why);
void listener_close(listener *l);

/* Raises the limit on open files towards `wanted`, and returns how many of them there can be. */
size_t descriptors_secure(size_t wanted);
