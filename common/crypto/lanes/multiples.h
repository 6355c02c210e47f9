/* Deriving generators and building tables: for the build, and at run time beyond what it made. */
#pragma once

#include "common/crypto/backend/generators.h"
#include "common/crypto/lanes/ristretto.h"

/* GENERATORS_PER_BLOCK of them from G[first] on, as stored_affine. */
static void derive_generators(void *out, size_t first)
{
    extended points[GENERATORS_PER_BLOCK / LANES];
    for (size_t k = 0; k < COUNT_OF(points); k++) {
        uint8_t hashes[LANES * GENERATOR_HASH_BYTES] = {0};
        for (size_t i = 0; i < LANES; i++)
            generator_hash(hashes + i * GENERATOR_HASH_BYTES, first + k * LANES + i);
        derive_points(&points[k], hashes);
    }
    store_affine(out, LANES, 1, points, COUNT_OF(points));
}

/* out[i * count + k] = (k + 1) times lane i of `base` */
static void store_multiples(stored_affine *out, const extended *base, size_t count)
{
    extended batch[AFFINE_BATCH], multiple = identity();
    for (size_t done = 0; done < count; done += AFFINE_BATCH) {
        size_t size = smaller(count - done, AFFINE_BATCH);
        for (size_t k = 0; k < size; k++) {
            add_points(&multiple, base);
            batch[k] = multiple;
        }
        store_affine(out + done, 1, count, batch, size);
    }
}

static void fill_table(secret_table *table, const stored_affine entries[TABLE_ENTRIES])
{
    for (size_t k = 0; k < ENTRY_WORDS; k++) {
        for (size_t e = 0; e < TABLE_ENTRIES; e += 2) {
            uint64_t even = entries[e].words[k], odd = entries[e + 1].words[k];
            table->words[k][e / 4][e / 2 % 2] = (uint32_t)even | odd << 32;
            table->words[k][e / 4][e / 2 % 2 + 2] = even >> 32 | odd >> 32 << 32;
        }
    }
}

/* out[i] gets the multiples of lane i. */
static void build_tables(secret_table out[LANES], const extended *base)
{
    stored_affine multiples[LANES * TABLE_ENTRIES];
    store_multiples(multiples, base, TABLE_ENTRIES);
    for (size_t i = 0; i < LANES; i++)
        fill_table(&out[i], multiples + i * TABLE_ENTRIES);
}
