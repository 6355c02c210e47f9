#include "common/base/bytes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/base/memory.h"

span span_of_text(const char *text)
{
    return (span){(const uint8_t *)text, strlen(text)};
}

span span_of(const buffer *b)
{
    return (span){b->data, b->size};
}

bool span_equal(span a, span b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

uint8_t *buffer_extend(buffer *b, size_t size)
{
    b->data = grow(b->data, &b->capacity, b->size + size + 1, 1);
    b->size += size;
    b->data[b->size] = 0;
    return b->data + b->size - size;
}

void buffer_append(buffer *b, const void *data, size_t size)
{
    uint8_t *room = buffer_extend(b, size);
    if (size > 0)
        memcpy(room, data, size);
}

void buffer_printf(buffer *b, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    int size = vsnprintf(NULL, 0, format, values);
    va_end(values);
    REQUIRE(size >= 0);

    va_start(values, format);
    vsnprintf((char *)buffer_extend(b, (size_t)size), (size_t)size + 1, format, values);
    va_end(values);
}

const char *buffer_text(const buffer *b)
{
    return b->data ? (const char *)b->data : "";
}

void buffer_free(buffer *b)
{
    free_secret(b->data, b->capacity, 1);
    *b = (buffer){0};
}
