/* Commitments to vectors of any scalars, in constant time. */
#pragma once

#include "common/crypto/lanes/secret_sums.h"

enum {
    WINDOW_VECTORS = (COMB_WINDOWS + LANES - 1) / LANES
};

/* Each lane sums one window's digits of all the values, which then share one run of doublings. */
typedef struct {
    extended vectors[WINDOW_VECTORS];
} window_sums;

/* The same, a window at a time. */
typedef struct {
    point windows[WINDOW_VECTORS * LANES];
} stored_sums;

/* The sums are of halves unless a value is past the fixed tables. */
static bool sums_are_halves(size_t count)
{
    return count <= FIXED_TABLES;
}

static void swap_sums_if(window_sums sums[2], int32_t bit)
{
    word mask = mask_of_bit((word){0} + (uint32_t)bit);
    for (size_t k = 0; k < WINDOW_VECTORS; k++)
        swap_points_where(mask, &sums[0].vectors[k], &sums[1].vectors[k]);
}

/* `next` is the table to fetch meanwhile. */
static void add_value(window_sums *sums, const secret_table *table, const secret_table *next,
                      const scalar *value)
{
    const size_t part = sizeof *table / WINDOW_VECTORS;
    digits number;
    digits_of_one(&number, value);
    for (size_t k = 0; k < WINDOW_VECTORS; k++) {
        prefetch((const uint8_t *)next + k * part, part);
        add_digit(&sums->vectors[k], table,
                  digits_across(&number, k * LANES * TABLE_BITS, TABLE_BITS));
    }
}

/* Sums values[a] G[a] in sums[0]; or, given `choices`, in sums[choices[a]] of two. */
static void sum_values(window_sums *sums, const scalar *values, const int32_t *choices,
                       size_t count)
{
    size_t vectors = (choices == NULL ? 1 : 2) * WINDOW_VECTORS;
    for (size_t k = 0; k < vectors; k++)
        sums[k / WINDOW_VECTORS].vectors[k % WINDOW_VECTORS] = identity();

    secret_table scratch[LANES];
    const secret_table *tables = NULL;
    for (size_t a = 0; a < count; a++) {
        for (size_t k = 0; a == FIXED_TABLES && k < vectors; k++)
            double_point(&sums[k / WINDOW_VECTORS].vectors[k % WINDOW_VECTORS], 1);
        if (a % LANES == 0)
            tables = generator_tables(scratch, a);
        if (choices != NULL)
            swap_sums_if(sums, choices[a] ^ (a > 0 ? choices[a - 1] : 0));
        const secret_table *table = &tables[a % LANES];
        bool next_follows = a + 1 < FIXED_TABLES || (a + 1) % LANES != 0;
        add_value(sums, table, table + next_follows, &values[a]);
    }
    if (choices != NULL && count > 0)
        swap_sums_if(sums, choices[count - 1]);
}

/* Horner's rule, with up to LANES of n > 0 sums side by side. */
static void join_windows(extended *total, const stored_sums *sums, size_t n)
{
    *total = identity();
    for (size_t w = COMB_WINDOWS; w-- > 0;) {
        const uint64_t *rows[LANES];
        for (size_t i = 0; i < LANES; i++)
            rows[i] = sums[smaller(i, n - 1)].windows[w].words;
        extended part;
        gather_points(&part, rows);
        double_point(total, TABLE_BITS);
        add_points(total, &part);
    }
}

/* Adds a blind to each of up to LANES of n sums, and encodes them. */
static void blind_and_encode(uint8_t *out, const extended *sum, bool halved, const scalar *blinds,
                             size_t n)
{
    extended total;
    n = smaller(n, LANES);
    set_multiples(&total, &FIXED.half_base, blinds, n);
    if (!halved)
        double_point(&total, 1);
    add_points(&total, sum);
    if (halved)
        double_point(&total, 1);
    encode_stride(out, &total, n);
}

/* Up to LANES of n > 0 vectors, one in each lane. */
static void sum_vectors(extended *total, const scalar *values, size_t count, size_t stride,
                        size_t n)
{
    n = smaller(n, LANES);
    if (count == 1) {
        scalar firsts[LANES];
        for (size_t i = 0; i < n; i++)
            firsts[i] = values[i * stride];
        set_multiples(total, &FIXED.half_first_generator, firsts, n);
        return;
    }
    stored_sums stored[LANES];
    for (size_t i = 0; i < n; i++) {
        window_sums sums;
        sum_values(&sums, values + i * stride, NULL, count);
        store_vectors(stored[i].windows, sums.vectors, COMB_WINDOWS);
    }
    join_windows(total, stored, n);
}

static void commit_many(uint8_t *out, const scalar *values, size_t count, size_t stride,
                        const scalar *blinds, size_t n)
{
    for (size_t at = 0; at < n; at += LANES) {
        extended total = identity();
        if (count > 0)
            sum_vectors(&total, values + at * stride, count, stride, n - at);
        blind_and_encode(out + at * POINT_BYTES, &total, sums_are_halves(count), blinds + at,
                         n - at);
    }
}

/* The terms that keep their sign and those that change it are summed apart, so each is
 * added once. */
static void commit_signed(uint8_t *out, const scalar *values, const int32_t *negated, size_t count,
                          const scalar *blinds)
{
    window_sums sums[2];
    stored_sums stored[2];
    sum_values(sums, values, count > 0 ? negated : &(int32_t){0}, count);
    for (size_t k = 0; k < WINDOW_VECTORS; k++) {
        extended *kept = &sums[0].vectors[k], *changed = &sums[1].vectors[k], all = *kept;
        add_points(&all, changed);
        store_points(stored[0].windows + k * LANES, &all, LANES);
        negate_point(changed);
        add_points(kept, changed);
        store_points(stored[1].windows + k * LANES, kept, LANES);
    }
    for (size_t at = 0; at < 2; at += LANES) {
        extended total;
        join_windows(&total, stored + at, 2 - at);
        blind_and_encode(out + at * POINT_BYTES, &total, sums_are_halves(count), blinds + at,
                         2 - at);
    }
}
