#include "common/crypto/backend/generators.h"

#include <sodium.h>

#include "common/base/bytes.h"

#define LABEL "shikaku-zk/1/generator"

void generator_hash(uint8_t out[GENERATOR_HASH_BYTES], size_t index)
{
    uint8_t input[sizeof LABEL - 1 + 4] = LABEL;
    store_le32(input + sizeof LABEL - 1, (uint32_t)index);
    crypto_generichash(out, GENERATOR_HASH_BYTES, input, sizeof input, NULL, 0);
}

const void *generator_at(generator_cache *cache, size_t size, void (*derive)(void *, size_t),
                         size_t index)
{
    REQUIRE(index < GENERATOR_LIMIT);
    size_t place = index % GENERATORS_PER_BLOCK;
    const uint8_t *block = lazy_get(&cache->blocks[index / GENERATORS_PER_BLOCK],
                                    GENERATORS_PER_BLOCK * size, derive, index - place);
    return block + place * size;
}
