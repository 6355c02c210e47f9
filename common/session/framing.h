/* A frame is a length and then a payload of that length. Here frames are made, and cut out of a
 * byte stream. Bytes are read straight into place, and nothing is allocated for a length until it
 * has been checked. */
#pragma once

#include "common/base/bytes.h"

enum {
    FRAME_HEADER_BYTES = 4, /* The payload's length, big-endian. */
    INBOX_LOOKAHEAD = 256 /* The most that is held beyond a frame whose length has been checked. */
};

/* Appends a frame, and returns its payload for the caller to fill. */
uint8_t *frame_extend(buffer *out, size_t payload_size);

/* Starts as {0}. */
typedef struct {
    uint8_t *data;
    size_t capacity, start, end;
    size_t promised; /* Of the frame at `start`, header and all, once its length is checked. */
} inbox;

typedef enum {
    FRAME_PARTIAL,
    FRAME_TOO_LONG, /* Only the payload's size is set. */
    FRAME_READY     /* The payload lasts until the next call. */
} frame_status;

/* Looks at the frame that `bytes` starts with. FRAME_PARTIAL gives the payload's size once the
 * header is there, and the limit until then. */
frame_status frame_peek(span *payload, span bytes, size_t limit);

/* Of a frame that we made. */
span frame_payload(span framed);

/* How many bytes it can take now. Not 0 after FRAME_PARTIAL. */
size_t inbox_room(const inbox *in);

/* Where to put them, and how many came. */
uint8_t *inbox_space(inbox *in);
void inbox_filled(inbox *in, size_t count);

frame_status inbox_next(inbox *in, span *payload, size_t limit);
void inbox_free(inbox *in);
