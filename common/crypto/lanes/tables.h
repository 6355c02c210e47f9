/* The generators, and tables of multiples of fixed points. All are public, and built lazily. */
#pragma once

#include "common/crypto/backend/generators.h"
#include "common/crypto/lanes/digits.h"
#include "common/crypto/lanes/ristretto.h"

enum {
    COMB_WINDOWS = (SIGNED_SCALAR_BITS + TABLE_BITS - 1) / TABLE_BITS,
    /* The comb for public scalars is wider, since only one entry of a window is read. */
    WIDE_BITS = 11,
    WIDE_ENTRIES = 1 << (WIDE_BITS - 1),
    WIDE_WINDOWS = (SIGNED_SCALAR_BITS + WIDE_BITS - 1) / WIDE_BITS,
    WIDE_WINDOW_ROOM = (WIDE_WINDOWS + LANES - 1) / LANES * LANES,
    /* Generators that have a comb, and generators whose table is kept. */
    COMBED_GENERATORS = 4,
    TABLED_GENERATORS = 1024
};

/* Entry k of window w is (k + 1) 2^(w * bits) times one point, so multiplying needs no doubling. */
typedef struct {
    secret_table windows[COMB_WINDOWS];
} comb;

typedef struct {
    stored_affine windows[WIDE_WINDOW_ROOM][WIDE_ENTRIES];
} wide_comb;

/* (l + 1) / 2 */
static const scalar INVERSE_OF_TWO = {
    {0x2c09318d2e7ae9f7, 0x0a6f7cef517bce6b, 0, 0x0800000000000000}};

INLINE void prefetch(const void *item, size_t size)
{
    UNROLLED
    for (size_t offset = 0; offset < size; offset += 64)
        __builtin_prefetch((const uint8_t *)item + offset);
}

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

static const stored_affine *generator(size_t index)
{
    static generator_cache cache;
    return generator_at(&cache, sizeof(stored_affine), derive_generators, index);
}

/* G[index], in every lane. */
static void load_generator(extended *out, size_t index)
{
    *out = identity();
    add_stored(out, generator(index), (word){0} + 1);
}

static void load_base(extended *out)
{
    static const uint8_t encoding[POINT_BYTES] = {0xe2, 0xf2, 0xae, 0x0a, 0x6a, 0xbc, 0x4e, 0x71,
                                                  0xa8, 0x84, 0xa9, 0x61, 0xc5, 0x00, 0x51, 0x5f,
                                                  0x58, 0xe3, 0x0b, 0x6a, 0xa5, 0x82, 0xdd, 0x8d,
                                                  0xb6, 0xa6, 0x59, 0x45, 0xe0, 0x8d, 0x2d, 0x76};
    point base;
    REQUIRE(decode_stride(&base, encoding, 1));
    load_points(out, &base, 1);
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

/* Makes a table for each of up to LANES of `count` points. */
static void build_tables(secret_table *out, const point *bases, size_t count)
{
    extended base;
    stored_affine multiples[LANES * TABLE_ENTRIES];
    load_points(&base, bases, count);
    store_multiples(multiples, &base, TABLE_ENTRIES);
    for (size_t i = 0; i < smaller(count, LANES); i++)
        for (size_t k = 0; k < TABLE_ENTRIES; k++)
            table_set(&out[i], k, multiples[i * TABLE_ENTRIES + k].words);
}

/* out[w] = 2^(w * bits) base. Overwrites `base`. */
static void window_bases(point *out, extended *base, size_t count, size_t bits)
{
    for (size_t w = 0; w < count; w++) {
        store_points(&out[w], base, 1);
        double_point(base, bits);
    }
}

static void build_comb(comb *out, extended *base)
{
    point bases[COMB_WINDOWS];
    window_bases(bases, base, COMB_WINDOWS, TABLE_BITS);
    for (size_t w = 0; w < COMB_WINDOWS; w += LANES)
        build_tables(&out->windows[w], &bases[w], COMB_WINDOWS - w);
}

static void build_base_comb(void *out, size_t unused)
{
    (void)unused;
    extended base;
    load_base(&base);
    build_comb(out, &base);
}

static void build_half_comb(void *out, size_t index)
{
    extended whole, half = identity();
    load_generator(&whole, index);
    for (size_t bit = 256; bit-- > 0;) {
        double_point(&half, 1);
        if (INVERSE_OF_TWO.limb[bit / 64] >> bit % 64 & 1)
            add_points(&half, &whole);
    }
    build_comb(out, &half);
}

static void build_wide_comb(void *out, size_t unused)
{
    (void)unused;
    extended base;
    point bases[WIDE_WINDOWS];
    load_base(&base);
    window_bases(bases, &base, WIDE_WINDOWS, WIDE_BITS);
    for (size_t w = 0; w < WIDE_WINDOWS; w += LANES) {
        load_points(&base, &bases[w], WIDE_WINDOWS - w);
        store_multiples(((wide_comb *)out)->windows[w], &base, WIDE_ENTRIES);
    }
}

/* The tables of LANES generators from G[first] on. */
static void build_generator_tables(void *out, size_t first)
{
    point bases[LANES];
    for (size_t i = 0; i < LANES; i++) {
        extended base;
        load_generator(&base, first + i);
        store_points(&bases[i], &base, 1);
    }
    build_tables(out, bases, LANES);
}

/* Of H. */
static const comb *base_comb(void)
{
    static lazy table;
    return lazy_get(&table, sizeof(comb), build_base_comb, 0);
}

static const wide_comb *base_wide_comb(void)
{
    static lazy table;
    return lazy_get(&table, sizeof(wide_comb), build_wide_comb, 0);
}

/* Of G[index] / 2. */
static const comb *half_comb(size_t index)
{
    static lazy tables[COMBED_GENERATORS];
    return lazy_get(&tables[index], sizeof(comb), build_half_comb, index);
}

/* The tables of LANES generators from G[first] on, in `scratch` if they are not among those kept.
 */
static const secret_table *generator_tables(secret_table scratch[LANES], size_t first)
{
    static lazy tables[TABLED_GENERATORS / LANES];
    if (first < TABLED_GENERATORS)
        return lazy_get(&tables[first / LANES], LANES * sizeof(secret_table),
                        build_generator_tables, first);
    build_generator_tables(scratch, first);
    return scratch;
}
