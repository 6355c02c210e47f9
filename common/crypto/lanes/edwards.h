/* The curve -x^2 + y^2 = 1 + d x^2 y^2, a point in each lane. The formulas are those of Hisil,
 * Wong, Carter and Dawson, and are complete: they have no special case. Constant time. */
#pragma once

#include "common/crypto/group.h"
#include "common/crypto/lanes/field.h"

enum {
    POINT_WORDS = sizeof(point) / sizeof(uint64_t),
    /* Points that share one inversion in store_affine. */
    AFFINE_BATCH = 32
};

/* (X : Y : Z : T) with x = X/Z, y = Y/Z and x y = T/Z, all tight. A `point` is one lane of it. */
typedef union {
    struct {
        fe x, y, z, t;
    };
    word words[POINT_WORDS];
} extended;

/* The cheapest form to add: (y + x)/2, (y - x)/2 and d x y, all canonical. */
typedef union {
    struct {
        fe sum, difference, product;
    };
    word words[ENTRY_WORDS];
} affine;

/* One lane of it. */
typedef struct {
    uint64_t words[ENTRY_WORDS];
} stored_affine;

/* x = e/f and y = g/h: what adding and doubling give before their last four products. */
typedef struct {
    fe e, f, g, h;
} completed;

INLINE extended identity(void)
{
    return (extended){.x = fe_of(ZERO), .y = fe_of(ONE), .z = fe_of(ONE), .t = fe_of(ZERO)};
}

/* Reads up to LANES of count > 0 points. Spare lanes repeat the last. */
static void load_points(extended *out, const point *in, size_t count)
{
    const uint64_t *rows[LANES];
    for (size_t i = 0; i < LANES; i++)
        rows[i] = in[smaller(i, count - 1)].words;
    words_gather(out->words, rows, POINT_WORDS);
}

/* Writes up to LANES of `count` points. */
static void store_points(point *out, const extended *in, size_t count)
{
    point spare;
    uint64_t *rows[LANES];
    for (size_t i = 0; i < LANES; i++)
        rows[i] = i < count ? out[i].words : spare.words;
    words_scatter(rows, in->words, POINT_WORDS);
}

static void load_vectors(extended *out, const point *in, size_t count)
{
    for (size_t at = 0; at < count; at += LANES)
        load_points(&out[at / LANES], in + at, count - at);
}

static void store_vectors(point *out, const extended *in, size_t count)
{
    for (size_t at = 0; at < count; at += LANES)
        store_points(out + at, &in[at / LANES], count - at);
}

/* The same point in every lane. */
INLINE affine affine_of(const stored_affine *in)
{
    affine out;
    UNROLLED
    for (size_t k = 0; k < ENTRY_WORDS; k++)
        out.words[k] = (word){0} + in->words[k];
    return out;
}

/* Of up to AFFINE_BATCH vectors of points. Lane i of in[k] goes to out[k * step + i * lane_step].
 */
static void store_affine(stored_affine *out, size_t step, size_t lane_step, const extended *in,
                         size_t count)
{
    fe twice_z[AFFINE_BATCH], inverse[AFFINE_BATCH];
    REQUIRE(count > 0 && count <= AFFINE_BATCH);
    for (size_t k = 0; k < count; k++)
        twice_z[k] = fe_add(in[k].z, in[k].z);
    fe_invert_all(inverse, twice_z, count);
    for (size_t k = 0; k < count; k++) {
        affine q;
        memset(&q, 0, sizeof q);
        q.sum = fe_canonical(fe_mul(fe_add(in[k].y, in[k].x), inverse[k]));
        q.difference = fe_canonical(fe_mul(fe_sub(in[k].y, in[k].x), inverse[k]));
        q.product = fe_canonical(fe_mul(fe_mul(in[k].t, fe_of(TWO_D)), inverse[k]));
        uint64_t *rows[LANES];
        for (size_t i = 0; i < LANES; i++)
            rows[i] = out[k * step + i * lane_step].words;
        words_scatter(rows, q.words, ENTRY_WORDS);
    }
}

/* T comes first: in an addition it alone need not wait for the product before it. */
INLINE void set_completed(extended *out, completed c)
{
    out->t = fe_mul(c.e, c.g);
    out->x = fe_mul(c.e, c.h);
    out->y = fe_mul(c.g, c.f);
    out->z = fe_mul(c.f, c.h);
}

/* p += q, or p -= q where `digit` is negative in two's complement. */
INLINE void add_or_subtract(extended *p, const affine *q, word digit)
{
    word negative = mask_of_bit(digit >> 63);
    fe a = fe_mul_canonical(fe_sub(p->y, p->x), fe_select(negative, q->sum, q->difference));
    fe b = fe_mul_canonical(fe_add(p->y, p->x), fe_select(negative, q->difference, q->sum));
    fe c = fe_mul_canonical(fe_negate_if(negative, p->t), q->product);
    set_completed(p, (completed){fe_sub(b, a), fe_add(p->z, c), fe_add(b, a), fe_sub(p->z, c)});
}

/* The same, but adds nothing where `digit` is 0. */
INLINE void add_signed(extended *p, const affine *q, word digit)
{
    word zero = mask_of_zero(digit);
    affine addend = {.sum = fe_select(zero, fe_of(ONE_HALF), q->sum),
                     .difference = fe_select(zero, fe_of(ONE_HALF), q->difference),
                     .product = fe_select(zero, fe_of(ZERO), q->product)};
    add_or_subtract(p, &addend, digit);
}

/* p += digit * q, for a digit of -1, 0 or 1. */
FLATTENED void add_stored(extended *p, const stored_affine *q, word digit)
{
    affine addend = affine_of(q);
    add_signed(p, &addend, digit);
}

/* p += q */
FLATTENED void add_points(extended *p, const extended *q)
{
    fe a = fe_mul(fe_sub(p->y, p->x), fe_sub(q->y, q->x));
    fe b = fe_mul(fe_add(p->y, p->x), fe_add(q->y, q->x));
    fe c = fe_mul(fe_mul(p->t, q->t), fe_of(TWO_D)), d = fe_mul(fe_add(p->z, p->z), q->z);
    set_completed(p, (completed){fe_sub(b, a), fe_add(d, c), fe_add(b, a), fe_sub(d, c)});
}

/* 2p. Only e is tight. */
INLINE completed doubled(const extended *p)
{
    fe xx = fe_square(p->x), yy = fe_square(p->y), zz = fe_square(p->z);
    return (completed){.e = fe_mul(fe_add(p->x, p->x), p->y),
                       .f = fe_sub(yy, xx),
                       .g = fe_add(yy, xx),
                       .h = fe_sub(fe_add(fe_add(zz, zz), xx), yy)};
}

/* p *= 2^times */
FLATTENED void double_point(extended *p, size_t times)
{
    for (size_t i = 0; i < times; i++)
        set_completed(p, doubled(p));
}

/* total += the sum of parts[i] 2^(i * bits), in every lane. */
static void add_windows(extended *total, const point *parts, size_t count, size_t bits)
{
    extended sum, part;
    load_points(&sum, &parts[count - 1], 1);
    for (size_t i = count - 1; i-- > 0;) {
        double_point(&sum, bits);
        load_points(&part, &parts[i], 1);
        add_points(&sum, &part);
    }
    add_points(total, &sum);
}
