#include "common/session/protocol_list.h"

#include "common/cards/protocol.h"

/* A fact about release 1.0, which never grows. */
static const char unlisted[] = "flooding,cover,brute-force,connected,rectangle";

uint32_t protocol_list_read(span names)
{
    if (names.size == 0)
        names = span_of_text(unlisted);
    uint32_t protocols = 0;
    for (size_t start = 0, end = 0; end <= names.size; end++) {
        if (end < names.size && names.data[end] != ',')
            continue;
        protocols |= protocol_bit(protocol_named((span){names.data + start, end - start}));
        start = end + 1;
    }
    return protocols;
}

void protocol_list_write(buffer *out, uint32_t protocols)
{
    const card_protocol *p;
    for (size_t i = 0, listed = 0; (p = protocol_at(i)) != NULL; i++)
        if (protocols & protocol_bit(p))
            buffer_printf(out, "%s%s", listed++ > 0 ? "," : "", p->name);
}
