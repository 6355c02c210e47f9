/* Each cut takes the sum of P_s(x) T_s from Q. That is bilinear in the P_s and in the piles, and
 * rotation_sums may be applied to either. It is applied to whichever there are fewer of: the piles'
 * slots, or the P_s' coefficients. */
#include "prover/proving/coefficients.h"

#include <sodium.h>

#include "common/base/memory.h"
#include "common/base/secret.h"
#include "common/proof/rotation.h"

typedef struct {
    const prover_batch *batch;
    rotation_weights by_z;
    scalar *now, *next; /* Room for 2^L scalars each. */
    scalar *selectors;  /* The coefficient of x^k in P_s is at (k << L_t) + s. */
    size_t selector_room;

    const planned_cut *cut;
    uint32_t bits, p, v;
    const scalar *a;
} workspace;

static uint32_t mask_of_shift_bit(const workspace *w, uint32_t i)
{
    return ct_equal(w->p >> i & 1, 1);
}

/* ---- Slot by slot ---- */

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

/* The cut's L_t + 1 coefficients in one slot, given that slot of each E. They last until the next
 * call. */
static const scalar *fold_slot(workspace *w, const scalar *e)
{
    scalar *now = w->now, *next = w->next;
    rotation_sums(now, e, w->cut, &w->by_z);
    for (size_t s = w->cut->q; s < (size_t)1 << w->bits; s++)
        now[s] = now[s - w->cut->q];

    for (uint32_t i = w->bits; i-- > 0;) {
        fold_bit(next, now, w->bits - i, (size_t)1 << i, mask_of_shift_bit(w, i), w->a[i]);
        scalar *spent = now;
        now = next;
        next = spent;
    }
    return now;
}

static void add_by_slots(scalar_sum *sums, size_t height, workspace *w)
{
    const planned_cut *cut = w->cut;
    const int32_t *dealt = w->batch->dealt_cards + cut->first_card;
    for (uint32_t slot = 0; slot < cut->rows; slot++) {
        for (uint32_t j = 0; j < cut->q; j++)
            w->next[ct_wrap(j + w->v, cut->q)] =
                scalar_from_small(dealt[(size_t)j * cut->rows + slot]);
        const scalar *found = fold_slot(w, w->next);
        for (uint32_t k = 0; k < w->bits; k++)
            scalar_sum_add(&sums[k * height + slot], &found[k], 1);
    }
}

/* ---- Coefficient by coefficient ---- */

/* Each bit splits a P_s into P_s ((1 - b) x - a) and P_s (b x + a). */
static void expand_selectors(workspace *w)
{
    const scalar zero = {{0}};
    size_t stride = (size_t)1 << w->bits;
    w->selectors = grow(w->selectors, &w->selector_room, (w->bits + 1) * stride, sizeof(scalar));
    w->selectors[0] = scalar_from_small(1);
    for (uint32_t i = 0; i < w->bits; i++) {
        size_t half = (size_t)1 << i;
        uint32_t b_mask = mask_of_shift_bit(w, i);
        for (uint32_t k = i + 2; k-- > 0;) {
            scalar *lo = w->selectors + k * stride, *hi = lo + half;
            if (k <= i)
                scalars_scale(hi, w->a[i], lo, half);
            for (size_t s = 0; s < half; s++) {
                scalar below = k > 0 ? (lo - stride)[s] : zero;
                scalar raised = scalar_select(b_mask, below, zero);
                hi[s] = k <= i ? scalar_add(hi[s], raised) : raised;
                lo[s] = scalar_sub(below, hi[s]);
            }
        }
    }
}

/* Gives each pile a weight, so that a card costs only a product with a small number. */
static void add_by_coefficients(scalar_sum *sums, size_t height, workspace *w)
{
    const planned_cut *cut = w->cut;
    expand_selectors(w);
    for (uint32_t k = 0; k < w->bits; k++) {
        scalar *selector = w->selectors + ((size_t)k << w->bits);
        for (size_t s = cut->q; s < (size_t)1 << w->bits; s++)
            selector[s - cut->q] = scalar_add(selector[s - cut->q], selector[s]);
        rotation_sums(w->now, selector, cut, &w->by_z);
        rotate_var(w->next, w->now, sizeof(scalar), cut->q, cut->q - w->v);
        scalar_sums_add_piles(sums + k * height, w->next, w->batch->dealt_cards + cut->first_card,
                              cut->q, cut->rows, cut->public_rows);
    }
}

/* ---- The batch ---- */

/* In x^L_t the cards cancel against F*, so only the blind is wanted. */
static void add_cut(coefficients *out, scalar_sum *sums, workspace *w)
{
    size_t lowest = out->depth - w->bits;
    if (w->cut->rows < w->bits)
        add_by_slots(sums + lowest * out->height, out->height, w);
    else
        add_by_coefficients(sums + lowest * out->height, out->height, w);
    for (size_t k = lowest; k < out->depth; k++)
        if (w->cut->rows > out->used[k])
            out->used[k] = w->cut->rows;

    const scalar *found = fold_slot(w, w->batch->e_blinds + w->cut->first_pile);
    for (size_t k = lowest; k <= out->depth; k++)
        out->blinds[k] = scalar_sub(out->blinds[k], found[k - lowest]);
}

void coefficients_find(coefficients *out, const prover_batch *b, scalar z, const scalar *a)
{
    const plan *p = b->public.plan;
    *out = (coefficients){.depth = p->shape.depth, .height = plan_tallest_cut(p)};
    size_t room = (size_t)1 << out->depth, count = out->depth * out->height;
    scalar_sum *sums = allocate(count, sizeof *sums);
    workspace w = {.batch = b, .now = allocate(2 * room, sizeof(scalar))};
    w.next = w.now + room;
    rotation_weights_init(&w.by_z, p, z);

    out->blinds[out->depth] = scalars_dot(w.by_z.powers, b->f_blinds, p->shape.piles);
    for (size_t t = 0; t < p->shape.cuts; t++) {
        w.cut = &p->cuts[t];
        w.bits = bits_to_index(w.cut->q);
        w.p = b->p.by[t];
        w.v = b->v.by[t]; /* Revealed by now. */
        w.a = a + w.cut->first_bit;
        add_cut(out, sums, &w);
    }
    out->slots = allocate(count, sizeof *out->slots);
    scalar_sums_reduce(out->slots, sums, count);
    for (size_t i = 0; i < count; i++)
        out->slots[i] = scalar_negate(out->slots[i]);

    free_secret(sums, count, sizeof *sums);
    free_secret(w.now, 2 * room, sizeof(scalar));
    free_secret(w.selectors, w.selector_room, sizeof(scalar));
    rotation_weights_free(&w.by_z);
    sodium_memzero(&w, sizeof w);
}

void coefficients_free(coefficients *q)
{
    free_secret(q->slots, q->depth * q->height, sizeof *q->slots);
    sodium_memzero(q, sizeof *q);
}
