#include "common/base/memory.h"

#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *allocate(size_t count, size_t size)
{
    void *items = calloc(count ? count : 1, size ? size : 1);
    if (items == NULL) {
        fputs("out of memory\n", stderr);
        _Exit(3);
    }
    return items;
}

void *duplicate(const void *items, size_t size)
{
    void *copy = allocate(size, 1);
    return size ? memcpy(copy, items, size) : copy;
}

void *grow(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items != NULL && needed <= *capacity)
        return items;

    size_t larger = needed > 2 * *capacity ? needed : 2 * *capacity;
    void *moved = allocate(larger, size);
    if (items != NULL)
        memcpy(moved, items, *capacity * size);
    free_secret(items, *capacity, size);
    *capacity = larger;
    return moved;
}

void free_secret(void *items, size_t count, size_t size)
{
    if (items != NULL)
        sodium_memzero(items, count * size);
    free(items);
}
