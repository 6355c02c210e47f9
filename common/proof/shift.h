/* One side's half of a batch's joint shuffles: a blind for each pile, and a cyclic shift for each
 * cut. The verifier's takes C to E, and the prover's takes E to F. */
#pragma once

#include "common/crypto/random.h"
#include "common/proof/plan.h"

typedef struct {
    uint32_t *by;   /* For each cut: uniform below its q. */
    scalar *blinds; /* For each pile, before it moves. */
} shift;

/* Takes streams 0 and 1 of the seed. */
void shift_expand(shift *out, const plan *p, const uint8_t seed[SEED_BYTES]);

/* Wipes it. Takes a zeroed one. */
void shift_free(shift *s, const plan *p);

/* Encodes rot(piles + blinds H, by), for piles just as they were decoded. Constant time in the
 * shift. */
void shift_apply(const group *g, uint8_t *out, const point *piles, const plan *p, const shift *s);

/* Whether `after` is that, for a shift that has been revealed. `before` may be secret. */
MUST_CHECK bool shift_holds_var(const group *g, const point *before, const point *after,
                                const plan *p, const shift *s);

/* out = rot(in, by), for a public `by` of at most q. */
void rotate_var(void *out, const void *in, size_t item_size, uint32_t q, uint32_t by);
