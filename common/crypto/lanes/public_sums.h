/* Multiples and sums whose scalars are public: they choose addresses and branches. */
#pragma once

#include <stdlib.h>

#include "common/base/memory.h"
#include "common/crypto/lanes/secret_sums.h"

enum {
    /* Bounds the memory of a multi-scalar multiplication: 176 bytes a term. */
    TERMS_AT_ONCE = 16384,
    FEWEST_BUCKET_BITS = 4,
    MOST_BUCKET_BITS = 11
};

INLINE void prefetch(const void *item, size_t size)
{
    UNROLLED
    for (size_t offset = 0; offset < size; offset += 64)
        __builtin_prefetch((const uint8_t *)item + offset);
}

FLATTENED void add_entries(extended *p, const uint64_t *const entries[LANES],
                           const uint64_t lanes[LANES])
{
    affine q;
    words_gather(q.words, entries, ENTRY_WORDS);
    add_signed(p, &q, word_of(lanes));
}

/* Adds factors[i] H to lane i, for up to LANES of count > 0 factors. */
static void add_base_multiple_var(extended *p, const scalar *factors, size_t count)
{
    const wide_comb *table = base_wide_comb();
    uint64_t lanes[WIDE_WINDOWS][LANES];
    const uint64_t *entries[WIDE_WINDOWS][LANES];
    for (size_t i = 0; i < LANES; i++) {
        digits number;
        digits_of(&number, &factors[smaller(i, count - 1)]);
        for (size_t w = 0; w < WIDE_WINDOWS; w++) {
            lanes[w][i] = digit_at(&number, w, WIDE_BITS);
            entries[w][i] = table->windows[w][(digit_size(lanes[w][i]) - 1) % WIDE_ENTRIES].words;
        }
    }
    for (size_t w = 0; w < WIDE_WINDOWS; w++) {
        for (size_t i = 0; i < LANES && w + 1 < WIDE_WINDOWS; i++)
            prefetch(entries[w + 1][i], sizeof(stored_affine));
        add_entries(p, entries[w], lanes[w]);
    }
}

/* The terms of one run of Pippenger's method. */
typedef struct {
    stored_affine *bases;
    digits *weights;
    size_t count;
} term_list;

/* The window that needs the fewest additions. Emptying a bucket costs about three. */
static size_t bucket_bits(size_t term_count)
{
    size_t best = 0, least = SIZE_MAX;
    for (size_t bits = FEWEST_BUCKET_BITS; bits <= MOST_BUCKET_BITS; bits++) {
        size_t passes = groups_of(LANES * bits, SIGNED_SCALAR_BITS);
        size_t additions = passes * (term_count + ((size_t)3 << (bits - 1)));
        if (additions < least) {
            least = additions;
            best = bits;
        }
    }
    return best;
}

/* Where a term goes: in each lane, its digit and the bucket for that digit's size. */
typedef struct {
    uint64_t digit[LANES];
    uint64_t *bucket[LANES];
    bool any;
} placement;

INLINE void place_term(placement *out, point *buckets, const digits *weight, size_t first_window,
                       size_t bits)
{
    out->any = false;
    for (size_t i = 0; i < LANES; i++) {
        out->digit[i] = digit_at(weight, first_window + i, bits);
        out->bucket[i] = buckets[digit_size(out->digit[i]) * LANES + i].words;
        out->any |= out->digit[i] != 0;
        prefetch(out->bucket[i], sizeof(point));
    }
}

FLATTENED void add_to_buckets(const placement *where, const stored_affine *base)
{
    extended sum;
    affine addend = affine_of(base);
    words_gather(sum.words, (const uint64_t *const *)where->bucket, POINT_WORDS);
    add_signed(&sum, &addend, word_of(where->digit));
    words_scatter(where->bucket, sum.words, POINT_WORDS);
}

/* The sum of digit times base over all terms, for LANES windows. Each lane has buckets of its own,
 * so no two ever meet. */
static void sum_windows_var(point out[LANES], point *buckets, const term_list *terms,
                            size_t first_window, size_t bits)
{
    size_t largest = (size_t)1 << (bits - 1);
    extended running = identity(), sum = identity(), bucket;
    for (size_t size = 0; size <= largest; size++)
        store_points(buckets + size * LANES, &sum, LANES);

    /* Each term is placed a step early, so that its buckets reach the cache in time. */
    placement places[2];
    for (size_t t = 0; t <= terms->count; t++) {
        if (t < terms->count)
            place_term(&places[t % 2], buckets, &terms->weights[t], first_window, bits);
        if (t > 0 && places[(t - 1) % 2].any)
            add_to_buckets(&places[(t - 1) % 2], &terms->bases[t - 1]);
    }

    for (size_t size = largest; size > 0; size--) {
        load_points(&bucket, buckets + size * LANES, LANES);
        add_points(&running, &bucket);
        add_points(&sum, &running);
    }
    store_points(out, &sum, LANES);
}

static void add_terms_var(extended *total, const term_list *terms)
{
    size_t bits = bucket_bits(terms->count), windows = groups_of(bits, SIGNED_SCALAR_BITS);
    point parts[SIGNED_SCALAR_BITS / FEWEST_BUCKET_BITS + LANES];
    point *buckets = allocate((((size_t)1 << (bits - 1)) + 1) * LANES, sizeof *buckets);
    for (size_t w = 0; w < windows; w += LANES)
        sum_windows_var(parts + w, buckets, terms, w, bits);
    free(buckets);
    add_windows(total, parts, windows, bits);
}

/* `out` has room for whole vectors. */
static void points_to_affine(stored_affine *out, const point *in, size_t count)
{
    for (size_t at = 0; at < count;) {
        extended batch[AFFINE_BATCH];
        size_t first = at, vectors = 0;
        for (; vectors < AFFINE_BATCH && at < count; at += LANES)
            load_points(&batch[vectors++], in + at, count - at);
        store_affine(out + first, LANES, 1, batch, vectors);
    }
}

/* Lists terms from number `first` on, counting the points and then the generators. */
static void list_terms(term_list *out, const combination *c, size_t first)
{
    out->count = smaller(c->point_count + c->value_count - first, TERMS_AT_ONCE);
    if (first < c->point_count)
        points_to_affine(out->bases, c->points + first,
                         smaller(c->point_count - first, out->count));
    for (size_t i = 0, t = first; i < out->count; i++, t++) {
        if (t < c->point_count) {
            digits_of(&out->weights[i], &c->weights[t]);
        } else {
            digits_of(&out->weights[i], &c->values[t - c->point_count]);
            out->bases[i] = *generator(t - c->point_count);
        }
    }
}

static void combine_var(uint8_t *out, const combination *c)
{
    size_t count = c->point_count + c->value_count, room = smaller(count, TERMS_AT_ONCE) + LANES;
    term_list terms = {allocate(room, sizeof *terms.bases), allocate(room, sizeof *terms.weights),
                       0};
    extended total = identity();
    for (size_t first = 0; first < count; first += TERMS_AT_ONCE) {
        list_terms(&terms, c, first);
        add_terms_var(&total, &terms);
    }
    free(terms.bases);
    free(terms.weights);
    add_multiples(&total, base_comb(), &c->blind, 1);
    encode_stride(out, &total, 1);
}
