/* The generators and their tables: from FIXED, or past its end built at first use. */
#pragma once

#include "common/crypto/lanes/multiples.h"

INLINE void prefetch(const void *item, size_t size)
{
    UNROLLED
    for (size_t offset = 0; offset < size; offset += 64)
        __builtin_prefetch((const uint8_t *)item + offset);
}

static const stored_affine *generator(size_t index)
{
    static generator_cache cache;
    if (index < FIXED_GENERATORS)
        return &FIXED.generators[index];
    return generator_at(&cache, sizeof(stored_affine), derive_generators, index);
}

/* Lane i gets G[first + i]. */
static void gather_generators(packed_affine *out, size_t first)
{
    const uint64_t *rows[LANES];
    for (size_t i = 0; i < LANES; i++)
        rows[i] = generator(first + i)->words;
    words_gather(out->words, rows, ENTRY_WORDS);
}

static void build_generator_tables(void *out, size_t first)
{
    packed_affine generators;
    gather_generators(&generators, first);
    extended bases = lift(&generators);
    build_tables(out, &bases);
}

/* The tables of LANES generators from G[first] on, in `scratch` if they are not kept. Below
 * FIXED_TABLES they are of half of each generator. */
static const secret_table *generator_tables(secret_table scratch[LANES], size_t first)
{
    static lazy tables[TABLED_GENERATORS / LANES];
    if (first < FIXED_TABLES)
        return &FIXED.half_generators[first];
    if (first < TABLED_GENERATORS)
        return lazy_get(&tables[first / LANES], LANES * sizeof(secret_table),
                        build_generator_tables, first);
    build_generator_tables(scratch, first);
    return scratch;
}
