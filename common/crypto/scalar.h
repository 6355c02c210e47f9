/* Integers mod l, the order of ristretto255. Constant time, unless named _var. An
 * output may be the same object as an input. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "common/base/problem.h"
#include "common/crypto/wide.h"

enum {
    SCALAR_BYTES = 32,
    SCALAR_WIDE_BYTES = 64
};

/* The representation is private, except that all zero bytes are the scalar 0. */
typedef struct {
    uint64_t limb[4];
} scalar;

scalar scalar_from_small(int32_t value);
scalar scalar_add(scalar a, scalar b);
scalar scalar_sub(scalar a, scalar b);
scalar scalar_negate(scalar a);
scalar scalar_mul(scalar a, scalar b);
scalar scalar_mul_small(scalar a, int32_t b);

/* `mask` is all ones or all zeros. */
scalar scalar_select(uint32_t mask, scalar if_set, scalar if_clear);

/* Little-endian. Decoding fails on any value of l or more. */
MUST_CHECK bool scalars_decode(scalar *out, const uint8_t *in, size_t count);
void scalars_encode(uint8_t *out, const scalar *in, size_t count);

/* Reduces 64 little-endian bytes for each. */
void scalars_reduce(scalar *out, const uint8_t *wide, size_t count);

/* out[i] = first * ratio^i */
void scalars_powers(scalar *out, scalar first, scalar ratio, size_t count);

/* out[i] = a[i] + factor * b[i]. They go in order, so `b` may trail `out` in a recurrence. */
void scalars_add_scaled(scalar *out, const scalar *a, scalar factor, const scalar *b, size_t count);
void scalars_add_scaled_small(scalar *out, const scalar *a, scalar factor, const int32_t *b,
                              size_t count);

/* The same for a public `b`, and quick where that is 0. */
void scalars_add_scaled_sparse_var(scalar *out, const scalar *a, scalar factor, const scalar *b,
                                   size_t count);

/* out[i] = factor * a[i] */
void scalars_scale(scalar *out, scalar factor, const scalar *a, size_t count);

/* The sum of a[i] * b[i]. */
scalar scalars_dot(const scalar *a, const scalar *b, size_t count);

/* ---- Many products by one factor ---- */

/* A factor times 2^0, 2^52, ..., 2^208. A product with it is then a sum of five short ones, which
 * needs far less reducing. */
typedef struct {
    scalar times[5];
} scalar_factor;

void scalar_prepare(scalar_factor *out, scalar factor);

/* out = a + factor * b, where no `a` stands for 0. */
void scalar_add_product(scalar *out, const scalar *a, const scalar_factor *factor, const scalar *b);

/* ---- Long sums of scalars times small numbers, reduced once at the end ---- */

/* Starts as zeros, and has room for 2^31 terms. */
typedef struct {
    int128 column[4];
} scalar_sum;

void scalar_sum_add(scalar_sum *sum, const scalar *a, int32_t b);

/* sums[a] += the sum over j of weights[j] * piles[j * height + a], for each a below `height`. The
 * first `public_slots` of each pile must be public: it is quick where those are 0. */
void scalar_sums_add_piles(scalar_sum *sums, const scalar *weights, const int32_t *piles,
                           size_t count, size_t height, size_t public_slots);
void scalar_sums_reduce(scalar *out, const scalar_sum *sums, size_t count);

/* The sum of a[i] * b[i] for a public `a`, and quick where that is 0. `b` may be secret. */
scalar scalars_dot_small_sparse_var(const scalar *a, const int32_t *b, size_t count);
