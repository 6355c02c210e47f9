#include "common/base/secret.h"

#include <string.h>

#include "common/base/memory.h"

static void move_if(uint8_t *restrict to, const uint8_t *restrict from, size_t size, uint8_t mask)
{
    for (size_t i = 0; i < size; i++)
        to[i] ^= mask & (to[i] ^ from[i]);
}

void ct_rotate(void *items, size_t count, size_t item_size, uint32_t shift)
{
    size_t size = count * item_size;
    uint8_t *after = items, *before = allocate(size, 1);
    for (uint32_t bit = 0; bit < bits_to_index(count); bit++) {
        uint8_t mask = (uint8_t)ct_equal(shift >> bit & 1, 1);
        size_t distance = item_size << bit;
        memcpy(before, after, size);
        move_if(after + distance, before, size - distance, mask);
        move_if(after, before + size - distance, distance, mask);
    }
    free_secret(before, size, 1);
}
