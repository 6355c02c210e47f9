/* The `protocols` field of a Hello, to and from a set of protocol_bit. */
#pragma once

#include "common/base/bytes.h"

/* Names that we do not know are ignored. No list at all means the five of release 1.0. */
uint32_t protocol_list_read(span names);

void protocol_list_write(buffer *out, uint32_t protocols);
