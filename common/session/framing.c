#include "common/session/framing.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/session/session.h"

size_t inbox_room(const inbox *in)
{
    return in->promised + INBOX_LOOKAHEAD - (in->end - in->start);
}

uint8_t *inbox_space(inbox *in)
{
    size_t held = in->end - in->start, needed = in->promised + INBOX_LOOKAHEAD;
    if (in->start > 0)
        memmove(in->data, in->data + in->start, held);
    if (needed > in->capacity) {
        uint8_t *larger = allocate(needed, 1);
        if (held > 0)
            memcpy(larger, in->data, held);
        free(in->data);
        in->data = larger;
        in->capacity = needed;
    }
    in->start = 0;
    in->end = held;
    return in->data + held;
}

void inbox_filled(inbox *in, size_t count)
{
    REQUIRE(count <= inbox_room(in));
    in->end += count;
}

frame_status inbox_next(inbox *in, span *payload, size_t limit)
{
    size_t held = in->end - in->start;
    if (held < FRAME_HEADER_BYTES)
        return FRAME_PARTIAL;
    size_t length = load_be32(in->data + in->start);
    *payload = (span){NULL, length};
    if (length > limit)
        return FRAME_TOO_LONG;

    in->promised = FRAME_HEADER_BYTES + length;
    if (held < in->promised)
        return FRAME_PARTIAL;
    payload->data = in->data + in->start + FRAME_HEADER_BYTES;
    in->start += in->promised;
    in->promised = 0;
    return FRAME_READY;
}

void inbox_free(inbox *in)
{
    free(in->data);
    *in = (inbox){0};
}
