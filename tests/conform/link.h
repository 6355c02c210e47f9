/* A byte stream to the peer under test: a socket, or a session in this process. */
#pragma once

#include "common/base/bytes.h"

typedef enum {
    LINK_DATA,
    LINK_CLOSED,
    LINK_SILENT
} link_event;

typedef struct peer_link {
    /* Bytes for a peer that has gone are dropped: its last words may still be there to read. */
    void (*write)(struct peer_link *l, span bytes);
    void (*stop_writing)(struct peer_link *l);

    /* Waits, and appends at least one byte if it returns LINK_DATA. */
    link_event (*read)(struct peer_link *l, buffer *out);
} peer_link;

/* The first frame in `bytes` from *offset on, if it is whole. Moves the offset past it. */
static inline bool next_payload(span *payload, span bytes, size_t *offset)
{
    size_t left = bytes.size - *offset, header = sizeof(uint32_t);
    if (left < header || left - header < load_be32(bytes.data + *offset))
        return false;
    *payload = (span){bytes.data + *offset + header, load_be32(bytes.data + *offset)};
    *offset += header + payload->size;
    return true;
}
