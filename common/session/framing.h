/* Cuts a byte stream into frames. Bytes are read straight into place, and nothing is allocated for
 * a length until it has been checked. */
#pragma once

#include "common/base/bytes.h"

enum {
    INBOX_LOOKAHEAD = 256 /* The most that is held beyond a frame whose length has been checked. */
};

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

/* How many bytes it can take now. Not 0 after FRAME_PARTIAL. */
size_t inbox_room(const inbox *in);

/* Where to put them, and how many came. */
uint8_t *inbox_space(inbox *in);
void inbox_filled(inbox *in, size_t count);

frame_status inbox_next(inbox *in, span *payload, size_t limit);
void inbox_free(inbox *in);
