#include "common/crypto/backend/generators.h"

#include <sodium.h>

#include "common/base/problem.h"

void generator_hash(uint8_t out[GENERATOR_HASH_BYTES], size_t index)
{
    uint8_t name[GENERATOR_NAME_BYTES];
    generator_name(name, index);
    crypto_generichash(out, GENERATOR_HASH_BYTES, name, sizeof name, NULL, 0);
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
