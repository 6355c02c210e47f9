/* Multiples and commitments, in constant time. */
#pragma once

#include "common/crypto/lanes/digits.h"
#include "common/crypto/lanes/tables.h"

/* p += digit times the table's point */
FLATTENED void add_digit(extended *p, const secret_table *table, word digit)
{
    packed_affine q;
    table_get(q.words, table, magnitude(digit) - 1);
    add_signed(p, &q, digit);
}

/* Adds factors[i] times the comb's point to point i. A stride of points goes through each window
 * together, while its table is in the cache. */
static void add_multiples(extended *p, const comb *table, const scalar *factors, size_t count)
{
    for (size_t at = 0; at < count; at += STRIDE, p += CHAINS) {
        digits numbers[CHAINS];
        size_t vectors = smaller(groups_of(LANES, count - at), CHAINS);
        for (size_t k = 0; k < vectors; k++)
            digits_of(&numbers[k], factors + at + k * LANES, count - at - k * LANES);
        for (size_t w = 0; w < COMB_WINDOWS; w++)
            for (size_t k = 0; k < vectors; k++)
                add_digit(&p[k], &table->windows[w], digit_at(&numbers[k], w, TABLE_BITS));
    }
}

/* p[i] = factors[i] H / 2 */
static void set_half_base_multiples(extended *p, const scalar *factors, size_t count)
{
    for (size_t k = 0; k < groups_of(LANES, count); k++)
        p[k] = identity();
    add_multiples(p, &FIXED.half_base, factors, count);
}

/* total += the sum of values[a] G[a]. Each lane sums one window's digits, so that all the values
 * share one run of doublings at the end. */
static void add_long_vector(extended *total, const scalar *values, size_t count)
{
    extended sums[(COMB_WINDOWS + LANES - 1) / LANES];
    for (size_t k = 0; k < COUNT_OF(sums); k++)
        sums[k] = identity();

    secret_table scratch[LANES];
    for (size_t first = 0; first < count; first += LANES) {
        const secret_table *tables = generator_tables(scratch, first);
        for (size_t i = 0; i < smaller(count - first, LANES); i++) {
            digits number;
            digits_of_one(&number, &values[first + i]);
            for (size_t k = 0; k < COUNT_OF(sums); k++) {
                const size_t part = sizeof *tables / COUNT_OF(sums);
                if (i + 1 < LANES)
                    prefetch((const uint8_t *)&tables[i + 1] + k * part, part);
                add_digit(&sums[k], &tables[i],
                          digits_across(&number, k * LANES * TABLE_BITS, TABLE_BITS));
            }
        }
    }

    point parts[COUNT_OF(sums) * LANES];
    for (size_t k = 0; k < COUNT_OF(sums); k++)
        store_points(parts + k * LANES, &sums[k], LANES);
    extended sum = identity();
    append_windows(&sum, parts, COMB_WINDOWS, TABLE_BITS);
    add_points(total, &sum);
}

static void commit(uint8_t *out, const scalar *values, size_t count, const scalar *blind)
{
    extended total;
    set_half_base_multiples(&total, blind, 1);
    for (size_t a = 0; a < count && count <= COMBED_GENERATORS; a++)
        add_multiples(&total, &FIXED.half_generators[a], &values[a], 1);
    double_point(&total, 1);
    if (count > COMBED_GENERATORS)
        add_long_vector(&total, values, count);
    encode_stride(out, &total, 1);
}

/* One pile of a run. All zeros is a pile of no cards, which fills a spare lane. */
typedef struct {
    const int32_t *cards;
    const uint8_t *widths;
    size_t height;
} pile;

static size_t tallest(const pile *piles, size_t count)
{
    size_t height = 0;
    for (size_t i = 0; i < count; i++)
        if (piles[i].height > height)
            height = piles[i].height;
    return height;
}

/* Reads row `a` of LANES piles, and returns how many bits the size of a card there may have. */
static size_t read_row(word *cards, const pile *piles, size_t a)
{
    uint64_t lanes[LANES] = {0};
    size_t bits = 1;
    for (size_t i = 0; i < LANES; i++) {
        if (a >= piles[i].height)
            continue;
        lanes[i] = (uint64_t)(int64_t)piles[i].cards[a];
        if (piles[i].widths[a] > bits)
            bits = piles[i].widths[a];
    }
    REQUIRE(bits <= WIDEST_CARD_BITS);
    *cards = word_of(lanes);
    return bits;
}

/* Half the sum of card a times G[a], for LANES piles no taller than COMBED_GENERATORS. */
static void sum_short_piles(extended *half, const pile *piles)
{
    *half = identity();
    for (size_t a = 0, height = tallest(piles, LANES); a < height; a++) {
        word cards;
        size_t windows = groups_of(TABLE_BITS, read_row(&cards, piles, a) + 1);
        digits numbers = digits_of_small(cards);
        for (size_t w = 0; w < windows; w++)
            add_digit(half, &FIXED.half_generators[a].windows[w],
                      digit_at(&numbers, w, TABLE_BITS));
    }
}

/* The sum of card a times G[a], for any LANES piles. Cards are taken a bit at a time, which suits
 * tall piles: their cards are 0 or 1. */
static void sum_tall_piles(extended *total, const pile *piles)
{
    extended planes[WIDEST_CARD_BITS];
    size_t plane_count = 1;
    planes[0] = identity();
    for (size_t a = 0, height = tallest(piles, LANES); a < height; a++) {
        word cards;
        size_t bits = read_row(&cards, piles, a);
        while (plane_count < bits)
            planes[plane_count++] = identity();
        word sign = mask_of_bit(cards >> 63) | 1;
        for (size_t bit = 0; bit < bits; bit++)
            add_stored(&planes[bit], generator(a), mask_of_bit(magnitude(cards) >> bit) & sign);
    }

    *total = planes[plane_count - 1];
    for (size_t bit = plane_count - 1; bit-- > 0;) {
        double_point(total, 1);
        add_points(total, &planes[bit]);
    }
}

/* Up to CHUNK piles, followed by empty ones. Short piles are summed at half their value, which
 * makes them much cheaper to encode. */
static void commit_chunk(point *out, uint8_t *encoded, const pile *piles, const scalar *blinds,
                         size_t count)
{
    extended sums[CHUNK_VECTORS];
    if (tallest(piles, count) <= COMBED_GENERATORS) {
        for (size_t at = 0; at < count; at += LANES)
            sum_short_piles(&sums[at / LANES], piles + at);
        add_multiples(sums, &FIXED.half_base, blinds, count);
        double_and_encode(encoded, sums, count);
    } else {
        set_half_base_multiples(sums, blinds, count);
        for (size_t at = 0; at < count; at += LANES) {
            extended cards;
            sum_tall_piles(&cards, piles + at);
            double_point(&sums[at / LANES], 1);
            add_points(&sums[at / LANES], &cards);
        }
        for (size_t at = 0; at < count; at += STRIDE)
            encode_stride(encoded + at * POINT_BYTES, &sums[at / LANES],
                          smaller(count - at, STRIDE));
    }
    store_vectors(out, sums, count);
}

static void commit_piles(point *out, uint8_t *encoded, const pile_run *runs, size_t run_count,
                         const scalar *blinds)
{
    size_t total = 0;
    for (size_t r = 0; r < run_count; r++)
        total += runs[r].count;

    size_t next = 0;
    for (size_t at = 0; at < total; at += CHUNK) {
        pile piles[CHUNK] = {0};
        size_t count = smaller(total - at, CHUNK);
        for (size_t i = 0; i < count; i++, next++) {
            for (; next == runs->count; runs++)
                next = 0;
            if (runs->height > 0)
                piles[i] = (pile){runs->cards + next * runs->height, runs->widths, runs->height};
        }
        commit_chunk(out + at, encoded + at * POINT_BYTES, piles, blinds + at, count);
    }
}
