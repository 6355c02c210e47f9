/* The link to a peer over TCP. Every wait ends after `seconds`. */
#pragma once

#include <sys/types.h>

#include "common/net/address.h"
#include "tests/conform/link.h"

typedef struct {
    peer_link link;
    int descriptor;
    double seconds;
    buffer early; /* Read while a write was waiting. */
    bool has_ended;
    pid_t client;
} socket_link;

MUST_CHECK bool socket_link_dial(socket_link *out, const address *to, double seconds, problem *why);

/* Returns a listening socket, or -1. */
int socket_link_listen(char bound[ADDRESS_TEXT_SIZE], const address *where, problem *why);

/* Starts a shell command, and accepts the connection that it makes. */
MUST_CHECK bool socket_link_accept(socket_link *out, int listening, const char *command,
                                   double seconds, problem *why);

/* Ends the command too, if there is one. */
void socket_link_close(socket_link *l);
