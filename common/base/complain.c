#include "common/base/complain.h"

#include <stdarg.h>

#include "common/base/text.h"

static const char *program_name = "shikaku";

void complain(const char *format, ...)
{
    char text[2048];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    text_print(stderr, "%s: %s", program_name, text);
}

void complain_as(const char *name)
{
    program_name = name;
}
