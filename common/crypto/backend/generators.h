/* The generators G[a], derived a block at a time when first asked for. */
#pragma once

#include <stdint.h>
#include <string.h>

#include "common/base/bytes.h"
#include "common/crypto/backend/lazy.h"

#define GENERATOR_LABEL "shikaku-zk/1/generator"

enum {
    GENERATOR_NAME_BYTES = sizeof GENERATOR_LABEL - 1 + 4,
    GENERATOR_HASH_BYTES = 64,
    GENERATORS_PER_BLOCK = 8,
    /* Generators whose table is kept once it is built. */
    TABLED_GENERATORS = 4096,
    GENERATOR_LIMIT = 1 << 20
};

/* Give it static storage. */
typedef struct {
    lazy blocks[GENERATOR_LIMIT / GENERATORS_PER_BLOCK];
} generator_cache;

static inline void generator_name(uint8_t out[GENERATOR_NAME_BYTES], size_t index)
{
    memcpy(out, GENERATOR_LABEL, sizeof GENERATOR_LABEL - 1);
    store_le32(out + sizeof GENERATOR_LABEL - 1, (uint32_t)index);
}

/* The hash of that name, from which G[index] is derived. */
void generator_hash(uint8_t out[GENERATOR_HASH_BYTES], size_t index);

/* G[index], in a back end's form of `size` bytes. derive(out, first) makes that form of the
 * GENERATORS_PER_BLOCK generators from G[first] on. */
const void *generator_at(generator_cache *cache, size_t size, void (*derive)(void *, size_t),
                         size_t index);
