/* Groth and Kohlweiss's one-out-of-many proof, batched over the cuts. The symbols are those of
 * docs/protocol.md. */
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/proof/rotation.h"
#include "prover/proving/arguments.h"
#include "prover/proving/publish.h"

typedef struct {
    const prover_batch *batch;
    const scalar *powers; /* Of z. */
    const scalar *a;      /* The mask of each bit. */
    size_t slots;         /* Of the tallest pile in this batch. */
    scalar *sum;          /* sum[k * (slots + 1) + slot]; the blind takes the last slot. */
    scalar *now, *next;   /* Room for 2^L scalars each. */
} polynomial;

static int32_t *list_bits(const prover_batch *b)
{
    const plan *p = b->public.plan;
    int32_t *bits = allocate(p->shape.bits, sizeof *bits);
    EACH_CUT (cut, p)
        for (uint32_t i = 0; i < bits_to_index(cut->q); i++)
            bits[cut->first_bit + i] = (int32_t)(b->p.by[cut - p->cuts] >> i & 1);
    return bits;
}

/* As one tall pile of 0s and 1s, which costs far less than a vector of any scalars. */
void commit_to_shifts(const group *g, prover_batch *b)
{
    size_t count = b->public.plan->shape.bits;
    int32_t *bits = list_bits(b);
    uint8_t *widths = allocate(count, 1), *encoded = batch_make_part(&b->public, PART_B);
    point committed;
    group_commit_piles(g, &committed, encoded, &(pile_run){1, (uint32_t)count, bits, widths}, 1,
                       &b->bits_blind);
    DECLASSIFY(encoded, POINT_BYTES);
    sodium_memzero(&committed, sizeof committed);
    free_secret(bits, count, sizeof *bits);
    free(widths);
}

/* Turns pairs of polynomials into lo (x - f) + hi f = x (b ? hi : lo) + a (hi - lo). `in` has
 * `terms` coefficients of 2 * half polynomials, lowest first; `out` gets one more, of half. */
static void fold_bit(scalar *out, scalar *in, size_t terms, size_t half, uint32_t b_mask, scalar a)
{
    for (size_t s = 0; s < half; s++)
        out[s] = (scalar){{0}};
    for (size_t k = 0; k < terms; k++, in += 2 * half, out += half) {
        scalar *lo = in, *hi = in + half;
        for (size_t s = 0; s < half; s++) {
            out[half + s] = scalar_select(b_mask, hi[s], lo[s]);
            hi[s] = scalar_sub(hi[s], lo[s]);
        }
        scalars_add_scaled(out, out, a, hi, half);
    }
}

/* The L_t + 1 coefficients of gamma (the sum of P_s(x) T_s) in one slot, given that slot of each E.
 * They last until the next call. */
static const scalar *coefficients(const polynomial *poly, const planned_cut *cut, const scalar *e)
{
    uint32_t bits = bits_to_index(cut->q);
    uint32_t by = poly->batch->p.by[cut - poly->batch->public.plan->cuts];
    scalar *now = poly->now, *next = poly->next;
    rotation_sums(now, e, cut, poly->powers);
    for (size_t s = cut->q; s < (size_t)1 << bits; s++)
        now[s] = now[s - cut->q];

    for (uint32_t i = bits; i-- > 0;) {
        fold_bit(next, now, bits - i, (size_t)1 << i, ct_equal(by >> i & 1, 1),
                 poly->a[cut->first_bit + i]);
        scalar *spent = now;
        now = next;
        next = spent;
    }
    return now;
}

/* Where the cut's coefficient k goes, once it is multiplied by x^(L - L_t). */
static scalar *term_of(const polynomial *poly, const planned_cut *cut, uint32_t k)
{
    size_t degree = poly->batch->public.plan->shape.depth - bits_to_index(cut->q) + k;
    return poly->sum + degree * (poly->slots + 1);
}

static void subtract_slot(polynomial *poly, const planned_cut *cut, size_t slot, const scalar *e)
{
    const scalar *found = coefficients(poly, cut, e);
    for (uint32_t k = 0; k <= bits_to_index(cut->q); k++)
        term_of(poly, cut, k)[slot] = scalar_sub(term_of(poly, cut, k)[slot], found[k]);
}

/* The coefficients are linear in the cards. So where piles are far taller than they are many, it is
 * cheaper to work them out for a lone 1 in each pile, and weigh each row's cards by those. */
static void subtract_tall_piles(polynomial *poly, const planned_cut *cut, const int32_t *dealt,
                                uint32_t v)
{
    size_t q = cut->q, bits = bits_to_index(q); /* In x^L_t, only the blind is wanted. */
    scalar *weights = allocate(bits * q, sizeof *weights);
    for (uint32_t j = 0; j < q; j++) {
        memset(poly->next, 0, q * sizeof *poly->next);
        poly->next[ct_wrap(j + v, cut->q)] = scalar_from_small(1);
        const scalar *found = coefficients(poly, cut, poly->next);
        for (size_t k = 0; k < bits; k++)
            weights[k * q + j] = found[k];
    }
    int32_t *row = allocate(q, sizeof *row);
    for (uint32_t slot = 0; slot < cut->rows; slot++) {
        for (size_t j = 0; j < q; j++)
            row[j] = dealt[j * cut->rows + slot];
        for (uint32_t k = 0; k < bits; k++) {
            scalar *term = term_of(poly, cut, k) + slot;
            *term = scalar_sub(*term, scalars_dot_small(weights + k * q, row, q));
        }
    }
    free_secret(row, q, sizeof *row);
    free_secret(weights, bits * q, sizeof *weights);
}

static void subtract_cut(polynomial *poly, const planned_cut *cut)
{
    const prover_batch *b = poly->batch;
    uint32_t q = cut->q, v = b->v.by[cut - b->public.plan->cuts]; /* Revealed by now. */
    const int32_t *dealt = b->dealt_cards + cut->first_card;
    if (cut->rows > q + q / 4) {
        subtract_tall_piles(poly, cut, dealt, v);
    } else {
        for (uint32_t slot = 0; slot < cut->rows; slot++) {
            for (uint32_t j = 0; j < q; j++)
                poly->next[ct_wrap(j + v, q)] =
                    scalar_from_small(dealt[(size_t)j * cut->rows + slot]);
            subtract_slot(poly, cut, slot, poly->next);
        }
    }
    subtract_slot(poly, cut, poly->slots, b->e_blinds + cut->first_pile);
}

/* Publishes each K, and returns the blind of the coefficient of x^L, whose cards cancel. The P_s
 * sum to x^L_t, so F* shows in that coefficient alone. */
static scalar commit_to_coefficients(const group *g, uint8_t *points, const prover_batch *b,
                                     scalar z, const scalar *a, const scalar *rho)
{
    const plan *p = b->public.plan;
    size_t depth = p->shape.depth, room = (size_t)1 << depth;
    scalar *powers = rotation_powers(p, z);
    polynomial poly = {.batch = b, .powers = powers, .a = a};
    EACH_CUT (cut, p)
        if (cut->rows > poly.slots)
            poly.slots = cut->rows;
    size_t stride = poly.slots + 1, sum_size = (depth + 1) * stride;
    poly.sum = allocate(sum_size + 2 * room, sizeof *poly.sum);
    poly.now = poly.sum + sum_size;
    poly.next = poly.now + room;
    EACH_CUT (cut, p)
        subtract_cut(&poly, cut);

    for (size_t k = 0; k < depth; k++) {
        const scalar *term = poly.sum + k * stride;
        publish_commitment(g, points, ROTATION_K + k, term, poly.slots,
                           scalar_add(term[poly.slots], rho[k]));
    }
    scalar top =
        scalar_add(poly.sum[sum_size - 1], scalars_dot(powers, b->f_blinds, p->shape.piles));
    free_secret(poly.sum, sum_size + 2 * room, sizeof *poly.sum);
    free_secret(powers, p->shape.piles + 1, sizeof *powers);
    return top;
}

/* A = Com(a), C' = Com(a (1 - 2b)), D = Com(-a^2). */
static void commit_to_masks(const group *g, uint8_t *points, const scalar *a, const int32_t *bits,
                            size_t count, const scalar blinds[ROTATION_K])
{
    scalar *values = allocate(count, sizeof *values);
    publish_commitment(g, points, ROTATION_A, a, count, blinds[ROTATION_A]);
    for (size_t i = 0; i < count; i++)
        values[i] = scalar_mul_small(a[i], 1 - 2 * bits[i]);
    publish_commitment(g, points, ROTATION_C, values, count, blinds[ROTATION_C]);
    for (size_t i = 0; i < count; i++)
        values[i] = scalar_negate(scalar_mul(a[i], a[i]));
    publish_commitment(g, points, ROTATION_D, values, count, blinds[ROTATION_D]);
    free_secret(values, count, sizeof *values);
}

void argue_rotation(const group *g, prover_batch *b, challenges *ch, const uint8_t seed[SEED_BYTES])
{
    const batch_shape *shape = &b->public.plan->shape;
    size_t count = shape->bits, nonce_count = count + ROTATION_K + shape->depth;
    scalar *nonces = allocate(nonce_count, sizeof *nonces);
    int32_t *bits = list_bits(b);
    random_scalars(nonces, nonce_count, seed, STREAM_ROTATION);
    const scalar *a = nonces, *blinds = nonces + count, *rho = blinds + ROTATION_K;

    uint8_t *points = batch_make_part(&b->public, PART_ROTATION_POINTS);
    commit_to_masks(g, points, a, bits, count, blinds);
    scalar z_k = commit_to_coefficients(g, points, b, ch->z, a, rho);

    challenge_x(ch, &b->public);

    scalar *f = allocate(count + ROTATION_BLINDS, sizeof *f), *closing = f + count;
    scalars_add_scaled_small(f, a, ch->x, bits, count);
    closing[ROTATION_ZA] = scalar_add(scalar_mul(ch->x, b->bits_blind), blinds[ROTATION_A]);
    closing[ROTATION_ZC] = scalar_add(scalar_mul(ch->x, blinds[ROTATION_C]), blinds[ROTATION_D]);
    for (size_t k = shape->depth; k-- > 0;)
        z_k = scalar_sub(scalar_mul(ch->x, z_k), rho[k]);
    closing[ROTATION_ZK] = z_k;
    publish_responses(batch_make_part(&b->public, PART_ROTATION_SCALARS), f,
                      count + ROTATION_BLINDS);
    challenges_close_rotation(ch, &b->public);

    free_secret(f, count + ROTATION_BLINDS, sizeof *f);
    free_secret(bits, count, sizeof *bits);
    free_secret(nonces, nonce_count, sizeof *nonces);
}
