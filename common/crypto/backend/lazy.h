/* Public tables that are built when first asked for and kept for good. */
#pragma once

#include <stddef.h>

/* Give it static storage. */
typedef struct {
    void *_Atomic block;
} lazy;

/* Returns `size` bytes, aligned to a cache line, that build(bytes, argument) has filled. Safe on
 * any thread. */
const void *lazy_get(lazy *table, size_t size, void (*build)(void *, size_t), size_t argument);
