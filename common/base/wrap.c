#include "common/base/wrap.h"

#include <string.h>

enum {
    LINE_WIDTH = 79
};

void wrap_text(buffer *out, const char *lead, int indent, const char *text)
{
    size_t room = LINE_WIDTH - (size_t)indent;
    for (; *text != 0; lead = "") {
        size_t length = strlen(text);
        if (length > room)
            for (length = room; length > 1 && text[length] != ' ';)
                length--;
        buffer_printf(out, "%-*s%.*s\n", indent, lead, (int)length, text);
        text += length + (text[length] == ' ');
    }
}
