#include "common/session/framing.h"

#include <string.h>

#include "common/base/memory.h"

uint8_t *frame_extend(buffer *out, size_t payload_size)
{
    uint8_t *header = buffer_extend(out, FRAME_HEADER_BYTES + payload_size);
    store_be32(header, (uint32_t)payload_size);
    return header + FRAME_HEADER_BYTES;
}

frame_status frame_peek(span *payload, span bytes, size_t limit)
{
    *payload = (span){NULL, bytes.size >= FRAME_HEADER_BYTES ? load_be32(bytes.data) : limit};
    if (payload->size > limit)
        return FRAME_TOO_LONG;
    if (bytes.size < FRAME_HEADER_BYTES + payload->size)
        return FRAME_PARTIAL;
    payload->data = bytes.data + FRAME_HEADER_BYTES;
    return FRAME_READY;
}

span frame_payload(span framed)
{
    span payload;
    REQUIRE(frame_peek(&payload, framed, framed.size) == FRAME_READY);
    return payload;
}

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
        free_secret(in->data, in->capacity, 1);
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
    frame_status status = frame_peek(payload, (span){in->data + in->start, held}, limit);
    if (status == FRAME_PARTIAL)
        in->promised = FRAME_HEADER_BYTES + payload->size;
    if (status == FRAME_READY) {
        in->start += FRAME_HEADER_BYTES + payload->size;
        in->promised = 0;
    }
    return status;
}

void inbox_free(inbox *in)
{
    free_secret(in->data, in->capacity, 1);
    *in = (inbox){0};
}
