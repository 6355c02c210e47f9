#include "common/crypto/backend/generators.h"

#include <sodium.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "common/base/bytes.h"
#include "common/base/memory.h"

#define LABEL "shikaku-zk/1/generator"

static void *derive_block(generator_deriver *derive, size_t size, size_t first)
{
    uint8_t hashes[GENERATORS_PER_BLOCK * GENERATOR_HASH_BYTES];
    for (size_t i = 0; i < GENERATORS_PER_BLOCK; i++) {
        uint8_t input[sizeof LABEL - 1 + 4] = LABEL;
        store_le32(input + sizeof LABEL - 1, (uint32_t)(first + i));
        crypto_generichash(hashes + i * GENERATOR_HASH_BYTES, GENERATOR_HASH_BYTES, input,
                           sizeof input, NULL, 0);
    }
    void *block = allocate(GENERATORS_PER_BLOCK, size);
    derive(block, hashes);
    return block;
}

const void *generator_at(generator_cache *cache, generator_deriver *derive, size_t size,
                         size_t index)
{
    REQUIRE(index < GENERATOR_LIMIT);
    size_t place = index % GENERATORS_PER_BLOCK;
    void *_Atomic *slot = &cache->blocks[index / GENERATORS_PER_BLOCK];
    void *block = atomic_load(slot);
    if (block == NULL) {
        /* Threads that race derive the same block, and all but the first drop theirs. */
        void *fresh = derive_block(derive, size, index - place);
        if (atomic_compare_exchange_strong(slot, &block, fresh))
            block = fresh;
        else
            free(fresh);
    }
    return (const uint8_t *)block + place * size;
}
