/* A scalar is its least residue in four 64-bit limbs. Since l = 2^252 + c with c < 2^125, reducing
 * means replacing 2^252 by -c. */
#include "common/crypto/scalar.h"

#include <sodium.h>

#include "common/base/bytes.h"
#include "common/base/secret.h"

static const scalar ORDER = {{0x5812631a5cf5d3ed, 0x14def9dea2f79cd6, 0, 0x1000000000000000}};

/* out = a - b mod 2^256. Returns a mask of the borrow. */
INLINE uint64_t subtract(scalar *out, scalar a, scalar b)
{
    uint8_t borrow = 0;
    UNROLLED
    for (int i = 0; i < 4; i++)
        out->limb[i] = subtract_borrowing(&borrow, a.limb[i], b.limb[i]);
    return ct_opaque(-(uint64_t)borrow);
}

/* a + (b & mask) mod 2^256 */
INLINE scalar add_masked(scalar a, scalar b, uint64_t mask)
{
    uint8_t carry = 0;
    UNROLLED
    for (int i = 0; i < 4; i++)
        a.limb[i] = add_carrying(&carry, a.limb[i], b.limb[i] & mask);
    return a;
}

/* For -l <= a - b < l. */
INLINE scalar difference_of(scalar a, scalar b)
{
    uint64_t negative = subtract(&a, a, b);
    return add_masked(a, ORDER, negative);
}

INLINE scalar sum_of(scalar a, scalar b)
{
    return difference_of(add_masked(a, b, UINT64_MAX), ORDER);
}

/* x += a * b, where x has a_size + b_size limbs and those from a_size up are 0. */
INLINE void multiply_add(uint64_t *x, const uint64_t *a, int a_size, const uint64_t *b, int b_size)
{
    UNROLLED
    for (int j = 0; j < b_size; j++) {
        uint64_t carry = 0;
        UNROLLED
        for (int i = 0; i < a_size; i++) {
            uint128 sum = (uint128)a[i] * b[j] + x[i + j] + carry;
            x[i + j] = (uint64_t)sum;
            carry = (uint64_t)(sum >> 64);
        }
        x[a_size + j] = carry;
    }
}

/* Returns x mod 2^252, and sets `excess` (size + 2 limbs, zeroed) to c times the rest of x, which
 * must fit in `size` limbs. So x = result - excess mod l. */
INLINE scalar split(uint64_t *excess, const uint64_t *x, int size)
{
    uint64_t high[4];
    UNROLLED
    for (int i = 0; i < size; i++)
        high[i] = x[3 + i] >> 60 | x[4 + i] << 4;
    multiply_add(excess, high, size, ORDER.limb, 2);
    return (scalar){{x[0], x[1], x[2], x[3] & (ORDER.limb[3] - 1)}};
}

/* For x < 2^379, in six limbs: the excess is then below l. */
INLINE scalar reduce_short(const uint64_t x[6])
{
    scalar excess = {{0}};
    scalar low = split(excess.limb, x, 2);
    return difference_of(low, excess);
}

/* For x < 2^506. */
INLINE scalar reduce_long(const uint64_t x[8])
{
    uint64_t excess[6] = {0};
    scalar low = split(excess, x, 4);
    return difference_of(low, reduce_short(excess));
}

/* For x < 2^571: the top six limbs are reduced first. */
INLINE scalar reduce_longest(const uint64_t x[9])
{
    scalar top = reduce_short(x + 3);
    return reduce_long(
        (uint64_t[8]){x[0], x[1], x[2], top.limb[0], top.limb[1], top.limb[2], top.limb[3]});
}

/* For x < 2^316, in five limbs: one limb is left above 2^252. */
INLINE scalar reduce_shortest(const uint64_t x[5])
{
    scalar excess = {{0}};
    scalar low = split(excess.limb, x, 1);
    return difference_of(low, excess);
}

/* The sum of column[i] 2^(64 i), which must be above -2^62 l; each |column[i]| < 2^126. */
INLINE scalar reduce_columns(const int128 column[4])
{
    uint64_t x[6] = {0};
    int128 carry = 0;
    UNROLLED
    for (int i = 0; i < 4; i++) {
        carry += column[i] + ((int128)ORDER.limb[i] << 62);
        x[i] = (uint64_t)carry;
        carry >>= 64;
    }
    x[4] = (uint64_t)carry;
    return reduce_shortest(x);
}

/* a + b * c */
INLINE scalar add_product(scalar a, scalar b, scalar c)
{
    uint64_t x[8] = {a.limb[0], a.limb[1], a.limb[2], a.limb[3]};
    multiply_add(x, b.limb, 4, c.limb, 4);
    return reduce_long(x);
}

INLINE scalar add_small_product(scalar a, scalar b, int32_t c)
{
    int128 column[4];
    UNROLLED
    for (int i = 0; i < 4; i++)
        column[i] = (int128)b.limb[i] * c + a.limb[i];
    return reduce_columns(column);
}

enum {
    PIECE_BITS = 52,
    WORTH_PREPARING = 6, /* Products by one factor. */
    WEIGHTS_AT_ONCE = 32
};

void scalar_prepare(scalar_factor *out, scalar factor)
{
    out->times[0] = factor;
    for (int i = 1; i < 5; i++) {
        const uint64_t *x = factor.limb;
        const int back = 64 - PIECE_BITS;
        factor = reduce_shortest((uint64_t[5]){
            x[0] << PIECE_BITS, x[1] << PIECE_BITS | x[0] >> back,
            x[2] << PIECE_BITS | x[1] >> back, x[3] << PIECE_BITS | x[2] >> back, x[3] >> back});
        out->times[i] = factor;
    }
}

/* a + b * m */
INLINE scalar add_multiple(scalar a, scalar b, const scalar_factor *m)
{
    const uint64_t *x = b.limb, mask = ((uint64_t)1 << PIECE_BITS) - 1;
    const uint64_t piece[5] = {x[0] & mask, (x[0] >> 52 | x[1] << 12) & mask,
                               (x[1] >> 40 | x[2] << 24) & mask, (x[2] >> 28 | x[3] << 36) & mask,
                               x[3] >> 16};
    uint64_t sum[5];
    uint128 carry = 0;
    UNROLLED
    for (int j = 0; j < 4; j++) {
        carry += a.limb[j];
        UNROLLED
        for (int i = 0; i < 5; i++)
            carry += (uint128)piece[i] * m->times[i].limb[j];
        sum[j] = (uint64_t)carry;
        carry >>= 64;
    }
    sum[4] = (uint64_t)carry;
    return reduce_shortest(sum);
}

INLINE bool is_zero_var(scalar a)
{
    return a.limb[0] == 0 && (a.limb[1] | a.limb[2] | a.limb[3]) == 0;
}

scalar scalar_from_small(int32_t value)
{
    uint64_t sign = ct_opaque((uint64_t)((int64_t)value >> 63));
    return add_masked((scalar){{(uint64_t)(int64_t)value, sign, sign, sign}}, ORDER, sign);
}

scalar scalar_add(scalar a, scalar b)
{
    return sum_of(a, b);
}

scalar scalar_sub(scalar a, scalar b)
{
    return difference_of(a, b);
}

scalar scalar_negate(scalar a)
{
    return difference_of((scalar){{0}}, a);
}

scalar scalar_mul(scalar a, scalar b)
{
    return add_product((scalar){{0}}, a, b);
}

scalar scalar_mul_small(scalar a, int32_t b)
{
    return add_small_product((scalar){{0}}, a, b);
}

scalar scalar_select(uint32_t mask, scalar if_set, scalar if_clear)
{
    uint64_t wide_mask = ct_opaque((uint64_t)mask << 32 | mask);
    for (int i = 0; i < 4; i++)
        if_clear.limb[i] ^= wide_mask & (if_set.limb[i] ^ if_clear.limb[i]);
    return if_clear;
}

bool scalars_decode(scalar *out, const uint8_t *in, size_t count)
{
    uint64_t canonical = UINT64_MAX;
    for (size_t i = 0; i < count; i++, in += SCALAR_BYTES) {
        scalar value = {{load_le64(in), load_le64(in + 8), load_le64(in + 16), load_le64(in + 24)}};
        out[i] = value;
        canonical &= subtract(&value, value, ORDER);
    }
    return canonical & 1;
}

void scalars_encode(uint8_t *out, const scalar *in, size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < 4; j++)
            store_le64(out + i * SCALAR_BYTES + 8 * j, in[i].limb[j]);
}

void scalars_reduce(scalar *out, const uint8_t *wide, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t x[9] = {0};
        UNROLLED
        for (size_t j = 0; j < 8; j++)
            x[j] = load_le64(wide + i * SCALAR_WIDE_BYTES + 8 * j);
        out[i] = reduce_longest(x);
    }
}

/* out[i] = a[i] + factor * b[i], where no `a` stands for zeros. */
INLINE void add_scaled(scalar *out, const scalar *a, scalar factor, const scalar *b, size_t count)
{
    if (count < WORTH_PREPARING) {
        for (size_t i = 0; i < count; i++)
            out[i] = add_product(a != NULL ? a[i] : (scalar){{0}}, factor, b[i]);
        return;
    }
    scalar_factor m;
    scalar_prepare(&m, factor);
    for (size_t i = 0; i < count; i++)
        out[i] = add_multiple(a != NULL ? a[i] : (scalar){{0}}, b[i], &m);
    sodium_memzero(&m, sizeof m);
}

/* Four chains of products, so that none waits for the one before. */
void scalars_powers(scalar *out, scalar first, scalar ratio, size_t count)
{
    for (size_t i = 0; i < count && i < 4; i++)
        out[i] = i == 0 ? first : scalar_mul(out[i - 1], ratio);
    if (count > 4) {
        scalar square = scalar_mul(ratio, ratio);
        scalars_scale(out + 4, scalar_mul(square, square), out, count - 4);
    }
}

void scalars_add_scaled(scalar *out, const scalar *a, scalar factor, const scalar *b, size_t count)
{
    add_scaled(out, a, factor, b, count);
}

void scalars_add_scaled_sparse_var(scalar *out, const scalar *a, scalar factor, const scalar *b,
                                   size_t count)
{
    scalar_factor m;
    scalar_prepare(&m, factor);
    for (size_t i = 0; i < count; i++)
        out[i] = is_zero_var(b[i]) ? a[i] : add_multiple(a[i], b[i], &m);
}

void scalars_add_scaled_small(scalar *out, const scalar *a, scalar factor, const int32_t *b,
                              size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = add_small_product(a[i], factor, b[i]);
}

void scalars_scale(scalar *out, scalar factor, const scalar *a, size_t count)
{
    add_scaled(out, NULL, factor, a, count);
}

/* Each column of the products is summed over the whole arrays, so that its three limbs stay in
 * registers. */
scalar scalars_dot(const scalar *a, const scalar *b, size_t count)
{
    uint64_t x[9], low = 0, middle = 0;
    UNROLLED
    for (int column = 0; column < 7; column++) {
        uint64_t high = 0;
        for (size_t i = 0; i < count; i++) {
            UNROLLED
            for (int j = 0; j < 4; j++) {
                if (column - j < 0 || column - j > 3)
                    continue;
                uint128 product = (uint128)a[i].limb[j] * b[i].limb[column - j];
                uint8_t carry = 0;
                low = add_carrying(&carry, low, (uint64_t)product);
                middle = add_carrying(&carry, middle, (uint64_t)(product >> 64));
                high = add_carrying(&carry, high, 0);
            }
        }
        x[column] = low;
        low = middle;
        middle = high;
    }
    x[7] = low;
    x[8] = middle;
    return reduce_longest(x);
}

void scalar_add_product(scalar *out, const scalar *a, const scalar_factor *factor, const scalar *b)
{
    *out = add_multiple(a != NULL ? *a : (scalar){{0}}, *b, factor);
}

/* The same number in signed limbs, each of which a small number multiplies in one instruction. */
INLINE void sign_limbs(int64_t out[4], const scalar *a)
{
    const uint64_t half = (uint64_t)1 << 63;
    scalar raised = add_masked(*a, (scalar){{half, half, half, 0}}, UINT64_MAX);
    UNROLLED
    for (int i = 0; i < 4; i++)
        out[i] = (int64_t)(i < 3 ? raised.limb[i] ^ half : raised.limb[i]);
}

INLINE void add_term(scalar_sum *sum, const int64_t limbs[4], int64_t small)
{
    UNROLLED
    for (int i = 0; i < 4; i++)
        sum->column[i] += (int128)limbs[i] * small;
}

void scalar_sum_add(scalar_sum *sum, const scalar *a, int32_t b)
{
    int64_t limbs[4];
    sign_limbs(limbs, a);
    add_term(sum, limbs, b);
}

void scalar_sums_add_piles(scalar_sum *sums, const scalar *weights, const int32_t *piles,
                           size_t count, size_t height, size_t public_slots)
{
    int64_t limbs[WEIGHTS_AT_ONCE][4];
    for (size_t first = 0; first < count; first += WEIGHTS_AT_ONCE) {
        size_t now = count - first < WEIGHTS_AT_ONCE ? count - first : WEIGHTS_AT_ONCE;
        for (size_t j = 0; j < now; j++)
            sign_limbs(limbs[j], &weights[first + j]);
        for (size_t a = 0; a < height; a++) {
            scalar_sum sum = sums[a];
            const int32_t *card = piles + first * height + a;
            if (a < public_slots) {
                for (size_t j = 0; j < now; j++)
                    if (card[j * height] != 0)
                        add_term(&sum, limbs[j], card[j * height]);
            } else {
                for (size_t j = 0; j < now; j++)
                    add_term(&sum, limbs[j], card[j * height]);
            }
            sums[a] = sum;
        }
    }
    sodium_memzero(limbs, (count < WEIGHTS_AT_ONCE ? count : WEIGHTS_AT_ONCE) * sizeof *limbs);
}

void scalar_sums_reduce(scalar *out, const scalar_sum *sums, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = reduce_columns(sums[i].column);
}

scalar scalars_dot_small_sparse_var(const scalar *a, const int32_t *b, size_t count)
{
    REQUIRE(count < (size_t)1 << 31);
    scalar_sum sum = {{0}};
    for (size_t i = 0; i < count; i++) {
        if (is_zero_var(a[i]))
            continue;
        UNROLLED
        for (int j = 0; j < 4; j++)
            sum.column[j] += (int128)a[i].limb[j] * b[i];
    }
    return reduce_columns(sum.column);
}
