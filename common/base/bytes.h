/* Byte strings: a borrowed view, and a growing buffer that is wiped when freed. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "common/base/problem.h"

typedef struct {
    const uint8_t *data;
    size_t size;
} span;

/* Starts as {0}. Once anything has been added, a NUL follows the contents. */
typedef struct {
    uint8_t *data;
    size_t size, capacity;
} buffer;

span span_of_text(const char *text);
span span_of(const buffer *b);
bool span_equal(span a, span b);

/* Adds `size` bytes for the caller to fill, and returns where they start. */
uint8_t *buffer_extend(buffer *b, size_t size);
void buffer_append(buffer *b, const void *data, size_t size);
PRINTF_LIKE(2) void buffer_printf(buffer *b, const char *format, ...);
const char *buffer_text(const buffer *b);
void buffer_free(buffer *b);

static inline uint32_t load_le32(const uint8_t *in)
{
    return in[0] | (uint32_t)in[1] << 8 | (uint32_t)in[2] << 16 | (uint32_t)in[3] << 24;
}

static inline void store_le32(uint8_t *out, uint32_t value)
{
    for (int i = 0; i < 4; i++)
        out[i] = (uint8_t)(value >> 8 * i);
}

static inline uint64_t load_le64(const uint8_t *in)
{
    return load_le32(in) | (uint64_t)load_le32(in + 4) << 32;
}

static inline void store_le64(uint8_t *out, uint64_t value)
{
    store_le32(out, (uint32_t)value);
    store_le32(out + 4, (uint32_t)(value >> 32));
}

static inline uint32_t load_be32(const uint8_t *in)
{
    return __builtin_bswap32(load_le32(in));
}

static inline void store_be32(uint8_t *out, uint32_t value)
{
    store_le32(out, __builtin_bswap32(value));
}
