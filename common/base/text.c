#include "common/base/text.h"

#include <sodium.h>
#include <stdarg.h>

size_t utf8_decode(uint32_t *character, span text)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (text.size == 0)
        return 0;
    uint32_t lead = text.data[0];
    size_t length = lead < 0x80 ? 1 : lead < 0xc0 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (length == 0 || length > text.size || lead > 0xf4)
        return 0;

    uint32_t value = length == 1 ? lead : lead & (0x7fu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text.data[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | (text.data[i] & 0x3fu);
    }
    if (value < smallest[length] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
        return 0;
    *character = value;
    return length;
}

static bool steers_display(uint32_t c)
{
    return c < 0x20 || (c >= 0x7f && c <= 0x9f) || c == 0x61c || c == 0x200e || c == 0x200f ||
           (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
}

void text_append_escaped(buffer *out, span text)
{
    for (size_t at = 0; at < text.size;) {
        uint32_t character = 0;
        size_t length = utf8_decode(&character, (span){text.data + at, text.size - at});
        if (length == 0 || steers_display(character)) {
            buffer_printf(out, "\\x%02x", text.data[at++]);
        } else {
            buffer_append(out, text.data + at, length);
            at += length;
        }
    }
}

bool hex_parse(uint8_t *out, size_t size, span text)
{
    return text.size == 2 * size &&
           sodium_hex2bin(out, size, (const char *)text.data, text.size, NULL, NULL, NULL) == 0;
}

void text_print(FILE *stream, const char *format, ...)
{
    char raw[4096];
    va_list values;
    va_start(values, format);
    vsnprintf(raw, sizeof raw, format, values);
    va_end(values);

    buffer line = {0};
    text_append_escaped(&line, span_of_text(raw));
    buffer_append(&line, "\n", 1);
    fwrite(line.data, 1, line.size, stream);
    fflush(stream);
    buffer_free(&line);
}
