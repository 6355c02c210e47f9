/* Multiples and sums whose scalars are public: they choose addresses and branches. */
#pragma once

#include <stdlib.h>

#include "common/base/memory.h"
#include "common/crypto/lanes/secret_sums.h"

enum {
    FEWEST_BUCKET_BITS = 4,
    MOST_BUCKET_BITS = LANES == 1 ? 10 : 8,
    MOST_BUCKET_WINDOWS = 256 / FEWEST_BUCKET_BITS
};

FLATTENED void add_entries(extended *p, const uint64_t *const entries[LANES], word digit)
{
    affine q;
    words_gather(q.words, entries, ENTRY_WORDS);
    add_signed(p, &q, digit);
}

/* Adds factors[i] H to lane i, for up to LANES of count > 0 factors. */
static void add_base_multiple_var(extended *p, const scalar *factors, size_t count)
{
    const wide_comb *table = base_wide_comb();
    digits numbers;
    word digit[WIDE_WINDOWS];
    const uint64_t *entries[WIDE_WINDOWS][LANES];
    digits_of(&numbers, factors, count);
    for (size_t w = 0; w < WIDE_WINDOWS; w++) {
        uint64_t index[LANES];
        digit[w] = digit_at(&numbers, w, WIDE_BITS);
        word_to_lanes(index, (magnitude(digit[w]) - 1) % WIDE_ENTRIES);
        for (size_t i = 0; i < LANES; i++)
            entries[w][i] = table->windows[w][index[i]].words;
    }
    for (size_t w = 0; w < WIDE_WINDOWS; w++) {
        for (size_t i = 0; i < LANES && w + 1 < WIDE_WINDOWS; i++)
            prefetch(entries[w + 1][i], sizeof(stored_affine));
        if (!all_lanes(mask_of_zero(digit[w])))
            add_entries(p, entries[w], digit[w]);
    }
}

/* Pippenger's method. Each window of the weights has a bucket for each size of digit, which sums
 * the points that have that digit there. Lanes take different windows, so no two meet in a bucket.
 */
typedef struct {
    size_t bits, windows; /* `windows` fills whole vectors. */
    point *buckets;       /* By size, then by window. Those of size 0 are never read. */
} bucket_set;

/* The window that needs the fewest additions. Emptying a bucket costs about three. */
static size_t bucket_bits(size_t term_count)
{
    size_t best = 0, least = SIZE_MAX;
    for (size_t bits = FEWEST_BUCKET_BITS; bits <= MOST_BUCKET_BITS; bits++) {
        size_t vectors = groups_of(LANES * bits, SIGNED_SCALAR_BITS);
        size_t additions = vectors * (term_count + ((size_t)3 << (bits - 1)));
        if (additions < least) {
            least = additions;
            best = bits;
        }
    }
    return best;
}

static bucket_set empty_buckets(size_t term_count)
{
    size_t bits = bucket_bits(term_count);
    size_t windows = LANES * groups_of(LANES * bits, SIGNED_SCALAR_BITS);
    size_t count = (((size_t)1 << (bits - 1)) + 1) * windows;
    point *buckets = allocate(count, sizeof *buckets);
    extended nothing = identity();
    for (size_t at = 0; at < count; at += LANES)
        store_points(buckets + at, &nothing, LANES);
    return (bucket_set){bits, windows, buckets};
}

FLATTENED void add_to_buckets(uint64_t *const buckets[LANES], const affine *base, word digit)
{
    extended sum;
    words_gather(sum.words, (const uint64_t *const *)buckets, POINT_WORDS);
    add_or_subtract(&sum, base, digit);
    words_scatter(buckets, sum.words, POINT_WORDS);
}

static void add_term_var(const bucket_set *set, const scalar *weight, const stored_affine *base)
{
    digits number;
    word digit[MOST_BUCKET_WINDOWS / LANES];
    uint64_t *buckets[MOST_BUCKET_WINDOWS / LANES][LANES];
    size_t vectors = set->windows / LANES;
    digits_of(&number, weight, 1);
    for (size_t k = 0; k < vectors; k++) {
        uint64_t index[LANES];
        digit[k] = digits_across(&number, k * LANES, set->bits);
        word_to_lanes(index, magnitude(digit[k]) * set->windows + k * LANES + LANE_NUMBERS);
        for (size_t i = 0; i < LANES; i++)
            buckets[k][i] = set->buckets[index[i]].words;
    }

    affine addend = affine_of(base);
    for (size_t k = 0; k < vectors; k++) {
        for (size_t i = 0; i < LANES && k + 1 < vectors; i++)
            prefetch(buckets[k + 1][i], sizeof(point));
        add_to_buckets(buckets[k], &addend, digit[k]);
    }
}

static void add_point_terms_var(const bucket_set *set, const scalar *weights, const point *points,
                                size_t count)
{
    for (size_t at = 0; at < count; at += AFFINE_BATCH * LANES) {
        extended batch[AFFINE_BATCH];
        stored_affine bases[AFFINE_BATCH * LANES];
        size_t size = smaller(count - at, COUNT_OF(bases));
        load_vectors(batch, points + at, size);
        store_affine(bases, LANES, 1, batch, groups_of(LANES, size));
        for (size_t i = 0; i < size; i++)
            add_term_var(set, &weights[at + i], &bases[i]);
    }
}

/* total += every bucket, times its size and its window's weight */
static void add_buckets(extended *total, const bucket_set *set)
{
    point parts[MOST_BUCKET_WINDOWS];
    for (size_t w = 0; w < set->windows; w += LANES) {
        extended running = identity(), sum = identity(), bucket;
        for (size_t size = (size_t)1 << (set->bits - 1); size > 0; size--) {
            load_points(&bucket, &set->buckets[size * set->windows + w], LANES);
            add_points(&running, &bucket);
            add_points(&sum, &running);
        }
        store_points(parts + w, &sum, LANES);
    }
    add_windows(total, parts, groups_of(set->bits, SIGNED_SCALAR_BITS), set->bits);
}

static void combine_var(uint8_t *out, const combination *terms)
{
    bucket_set set = empty_buckets(terms->point_count + terms->value_count);
    add_point_terms_var(&set, terms->weights, terms->points, terms->point_count);
    for (size_t a = 0; a < terms->value_count; a++)
        add_term_var(&set, &terms->values[a], generator(a));

    extended total = identity();
    add_buckets(&total, &set);
    free(set.buckets);
    add_multiples(&total, base_comb(), &terms->blind, 1);
    encode_stride(out, &total, 1);
}
