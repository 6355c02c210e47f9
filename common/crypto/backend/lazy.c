#include "common/crypto/backend/lazy.h"

#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

#include "common/base/memory.h"

enum {
    CACHE_LINE = 64
};

static void *aligned(void *block)
{
    return (uint8_t *)block + -(uintptr_t)block % CACHE_LINE;
}

const void *lazy_get(lazy *table, size_t size, void (*build)(void *, size_t), size_t argument)
{
    void *block = atomic_load(&table->block);
    if (block == NULL) {
        /* Threads that race build the same table, and all but the first drop theirs. */
        void *fresh = allocate(size + CACHE_LINE, 1);
        build(aligned(fresh), argument);
        if (atomic_compare_exchange_strong(&table->block, &block, fresh))
            block = fresh;
        else
            free(fresh);
    }
    return aligned(block);
}
