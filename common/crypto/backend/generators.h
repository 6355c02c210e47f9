/* The generators G[a], derived a block at a time when first asked for and kept for good. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum {
    GENERATOR_HASH_BYTES = 64,
    GENERATORS_PER_BLOCK = 16,
    GENERATOR_LIMIT = 1 << 20
};

/* Give it static storage. */
typedef struct {
    void *_Atomic blocks[GENERATOR_LIMIT / GENERATORS_PER_BLOCK];
} generator_cache;

/* Makes a back end's form of GENERATORS_PER_BLOCK generators from their hashes. */
typedef void generator_deriver(void *out, const uint8_t *hashes);

/* G[index], in a form of `size` bytes. Safe on any thread. */
const void *generator_at(generator_cache *cache, generator_deriver *derive, size_t size,
                         size_t index);
