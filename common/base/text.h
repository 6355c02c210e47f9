/* Untrusted bytes as text, and back. */
#pragma once

#include <stdio.h>

#include "common/base/bytes.h"

/* Reads one UTF-8 character and returns its length, or 0 if `text` does not start with one. */
size_t utf8_decode(uint32_t *character, span text);

/* Appends `text` as valid UTF-8 on one line. Each byte of a control character, a line separator, a
 * direction override or a broken sequence becomes \xNN. */
void text_append_escaped(buffer *out, span text);

/* Whether `text` is exactly 2 * size hex digits. Its time does not depend on their values. */
MUST_CHECK bool hex_parse(uint8_t *out, size_t size, span text);

/* Prints one line, escaped as above, in a single write. */
PRINTF_LIKE(2) void text_print(FILE *stream, const char *format, ...);
