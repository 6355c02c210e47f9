#include "common/net/address.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool address_parse(address *out, const char *text, bool to_listen, problem *why)
{
    const char *colon = strrchr(text, ':'), *host = text;
    if (colon == NULL || strchr(colon, ']') != NULL || strchr(text, '/') != NULL)
        return FAIL(why, "'%s' is not HOST:PORT", text);
    size_t length = (size_t)(colon - text);
    if (length > 2 && text[0] == '[' && colon[-1] == ']') {
        host++;
        length -= 2;
    } else if (strcspn(text, ":[]") < length) {
        return FAIL(why, "'%s' is not HOST:PORT; an IPv6 address is written as [::1]:7000", text);
    }
    if (length >= sizeof out->host || (length == 0 && !to_listen))
        return FAIL(why, "'%s' has no usable host", text);

    const char *digits = colon + 1;
    unsigned long port = strtoul(digits, NULL, 10), lowest = to_listen ? 0 : 1;
    if (digits[0] == 0 || digits[strspn(digits, "0123456789")] != 0 || port < lowest ||
        port > 65535)
        return FAIL(why, "the port in '%s' is not a number from %lu to 65535", text, lowest);
    snprintf(out->host, sizeof out->host, "%.*s", (int)length, host);
    snprintf(out->port, sizeof out->port, "%lu", port);
    return true;
}

struct addrinfo *address_resolve(const address *a, problem *why)
{
    struct addrinfo *found = NULL;
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV | AI_PASSIVE};
    int error = getaddrinfo(a->host[0] != 0 ? a->host : NULL, a->port, &hints, &found);
    if (error == 0)
        return found;
    problem_set(why, "cannot resolve '%s': %s", a->host,
                error == EAI_SYSTEM ? strerror(errno) : gai_strerror(error));
    return NULL;
}

void address_format(char out[ADDRESS_TEXT_SIZE], const struct sockaddr *a, socklen_t size)
{
    char host[64] = "?", port[6] = "?";
    getnameinfo(a, size, host, sizeof host, port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(out, ADDRESS_TEXT_SIZE, a->sa_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
}
