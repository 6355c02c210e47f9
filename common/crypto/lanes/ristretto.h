/* ristretto255 over the curve: RFC 9496, section 4.3, with its names. */
#pragma once

#include "common/crypto/lanes/edwards.h"

enum {
    /* Points in CHAINS vectors. */
    STRIDE = CHAINS * LANES,
    /* Points that share one inversion in double_and_encode, and the vectors that hold them. */
    CHUNK = 256,
    CHUNK_VECTORS = CHUNK / LANES
};

static void inverse_roots(fe *root, word *was_square, const fe *v, size_t count)
{
    fe ones[CHAINS];
    for (size_t k = 0; k < CHAINS; k++)
        ones[k] = fe_of(ONE);
    fe_sqrt_ratios(root, was_square, ones, v, count);
}

/* Up to STRIDE public strings. */
static bool decode_stride(point *out, const uint8_t *in, size_t count)
{
    size_t vectors = groups_of(LANES, count);
    fe s[CHAINS], u1[CHAINS], u2[CHAINS], v[CHAINS], radicand[CHAINS], invsqrt[CHAINS];
    uint8_t canonical[STRIDE * POINT_BYTES];
    for (size_t k = 0, at = 0; k < vectors; k++, at += LANES) {
        s[k] = fe_from_bytes(in + at * POINT_BYTES, count - at);
        fe_to_bytes(canonical + at * POINT_BYTES, s[k], count - at);
        fe ss = fe_square(s[k]);
        u1[k] = fe_sub(fe_of(ONE), ss);
        u2[k] = fe_add(fe_of(ONE), ss);
        fe u2_sqr = fe_square(u2[k]);
        v[k] = fe_sub(fe_negate(fe_mul(fe_of(D), fe_square(u1[k]))), u2_sqr);
        radicand[k] = fe_mul(v[k], u2_sqr);
    }

    bool valid = memcmp(canonical, in, count * POINT_BYTES) == 0;
    word was_square[CHAINS];
    inverse_roots(invsqrt, was_square, radicand, vectors);
    for (size_t k = 0, at = 0; k < vectors; k++, at += LANES) {
        fe den_x = fe_mul(invsqrt[k], u2[k]), den_y = fe_mul(fe_mul(invsqrt[k], den_x), v[k]);
        extended p = {.x = fe_abs(fe_mul(fe_add(s[k], s[k]), den_x)),
                      .y = fe_mul(u1[k], den_y),
                      .z = fe_of(ONE)};
        p.t = fe_mul(p.x, p.y);
        valid &= all_lanes(was_square[k] & ~fe_is_negative(s[k]) & ~fe_is_negative(p.t) &
                           ~fe_is_zero(p.y));
        store_points(out + at, &p, count - at);
    }
    return valid;
}

/* Up to STRIDE points. */
static void encode_stride(uint8_t *out, const extended *p, size_t count)
{
    size_t vectors = groups_of(LANES, count);
    fe u1[CHAINS], u2[CHAINS], radicand[CHAINS], invsqrt[CHAINS];
    for (size_t k = 0; k < vectors; k++) {
        u1[k] = fe_mul(fe_add(p[k].z, p[k].y), fe_sub(p[k].z, p[k].y));
        u2[k] = fe_mul(p[k].x, p[k].y);
        radicand[k] = fe_mul(u1[k], fe_square(u2[k]));
    }

    word was_square[CHAINS];
    inverse_roots(invsqrt, was_square, radicand, vectors);
    for (size_t k = 0, at = 0; k < vectors; k++, at += LANES) {
        fe den1 = fe_mul(invsqrt[k], u1[k]), den2 = fe_mul(invsqrt[k], u2[k]);
        fe z_inv = fe_mul(fe_mul(den1, den2), p[k].t);
        word rotate = fe_is_negative(fe_mul(p[k].t, z_inv));
        fe x = fe_select(rotate, fe_mul(p[k].y, fe_of(SQRT_M1)), p[k].x);
        fe y = fe_select(rotate, fe_mul(p[k].x, fe_of(SQRT_M1)), p[k].y);
        fe den_inv = fe_select(rotate, fe_mul(den1, fe_of(INVSQRT_A_MINUS_D)), den2);
        y = fe_negate_if(fe_is_negative(fe_mul(x, z_inv)), y);
        fe_to_bytes(out + at * POINT_BYTES, fe_abs(fe_mul(den_inv, fe_sub(p[k].z, y))), count - at);
    }
}

/* Doubles up to CHUNK points in place, and encodes the results. For a point known as a double, the
 * square root that encoding needs is a rational function of e, f, g and h; what remains is an
 * inversion, and the whole chunk shares one. */
static void double_and_encode(uint8_t *out, extended *p, size_t count)
{
    size_t vectors = groups_of(LANES, count);
    fe efgh[CHUNK_VECTORS], inverse[CHUNK_VECTORS];
    for (size_t k = 0; k < vectors; k++) {
        completed c = doubled(&p[k]);
        /* Only the identity has e = 0. It must not spoil the inverses of the others. */
        efgh[k] =
            fe_select(fe_is_zero(c.e), fe_of(ONE), fe_mul(fe_mul(c.e, c.g), fe_mul(c.f, c.h)));
    }

    fe_invert_all(inverse, efgh, vectors);
    for (size_t k = 0, at = 0; k < vectors; k++, at += LANES) {
        completed c = doubled(&p[k]);
        set_completed(&p[k], c);
        fe z_inv = fe_mul(p[k].t, inverse[k]), t_inv = fe_mul(p[k].z, inverse[k]);
        word rotate = fe_is_negative(fe_mul(p[k].t, z_inv));
        fe e = fe_select(rotate, c.g, c.e), g = fe_select(rotate, fe_negate(c.e), fe_carry(c.g));
        fe h = fe_select(rotate, fe_mul(c.f, fe_of(SQRT_M1)), fe_carry(c.h));
        fe factor = fe_select(rotate, fe_of(SQRT_M1), fe_of(INVSQRT_A_MINUS_D));
        g = fe_negate_if(fe_is_negative(fe_mul(fe_mul(h, e), z_inv)), g);
        fe s = fe_abs(fe_mul(fe_mul(fe_sub(h, g), factor), fe_mul(g, t_inv)));
        fe_to_bytes(out + at * POINT_BYTES, fe_select(fe_is_zero(c.e), fe_of(ZERO), s), count - at);
    }
}

static word points_equal(const extended *a, const extended *b)
{
    return fe_equal(fe_mul(a->x, b->y), fe_mul(a->y, b->x)) |
           fe_equal(fe_mul(a->y, b->y), fe_mul(a->x, b->x));
}

/* MAP, of a tight element. */
static void map_to_curve(extended *out, const fe *t)
{
    fe one = fe_of(ONE), minus_one = fe_negate(one), d = fe_of(D);
    fe r = fe_mul(fe_of(SQRT_M1), fe_square(*t));
    fe u = fe_mul(fe_add(r, one), fe_of(ONE_MINUS_D_SQ));
    fe v = fe_mul(fe_sub(minus_one, fe_mul(r, d)), fe_add(r, d)), s;
    word was_square;
    fe_sqrt_ratios(&s, &was_square, &u, &v, 1);
    s = fe_select(was_square, s, fe_negate(fe_abs(fe_mul(s, *t))));
    fe c = fe_select(was_square, minus_one, r), ss = fe_square(s);
    fe n = fe_sub(fe_mul(fe_mul(c, fe_sub(r, one)), fe_of(D_MINUS_ONE_SQ)), v);
    set_completed(out, (completed){.e = fe_mul(fe_add(s, s), v),
                                   .f = fe_mul(n, fe_of(SQRT_AD_MINUS_ONE)),
                                   .g = fe_sub(one, ss),
                                   .h = fe_add(one, ss)});
}

/* Element derivation, from LANES strings of 64 bytes. */
static void derive_points(extended *out, const uint8_t *hashes)
{
    *out = identity();
    for (size_t half = 0; half < 2; half++) {
        uint8_t bytes[LANES * FE_BYTES];
        for (size_t i = 0; i < LANES; i++)
            memcpy(bytes + i * FE_BYTES, hashes + (2 * i + half) * FE_BYTES, FE_BYTES);
        fe t = fe_from_bytes(bytes, LANES);
        extended mapped;
        map_to_curve(&mapped, &t);
        add_points(out, &mapped);
    }
}
