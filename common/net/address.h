/* HOST:PORT, where HOST is a name, an IPv4 address, or an IPv6 address in brackets. Without
 * a port, it is DEFAULT_PORT. */
#pragma once

#include <netdb.h>
#include <sys/socket.h>

#include "common/base/problem.h"

#define DEFAULT_PORT "7400"

enum {
    ADDRESS_TEXT_SIZE = 80
};

typedef struct {
    char host[256], port[6];
} address;

/* Only a listener may have port 0 (any free one) or no host (every interface). */
MUST_CHECK bool address_parse(address *out, const char *text, bool to_listen, problem *why);

/* May block for long, on a name. Release the list with freeaddrinfo. NULL on failure. */
struct addrinfo *address_resolve(const address *a, problem *why);

/* In numbers, as address_parse reads it. */
void address_format(char out[ADDRESS_TEXT_SIZE], const struct sockaddr *a, socklen_t size);
