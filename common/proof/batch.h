/* The public record of one batch. Each side embeds it as the first member of its own. */
#pragma once

#include "common/crypto/identity.h"
#include "common/proof/messages.h"
#include "common/proof/plan.h"

typedef struct {
    plan *plan;
    buffer parts[PART_COUNT];
    digest chain; /* h_n, once the positions are known. */
} batch;

/* As in the specification, and in the hashes. */
extern const char *const part_names[PART_COUNT];

/* Gives a part its size, and returns its bytes for the sender to fill. */
uint8_t *batch_make_part(batch *b, part p);

/* These fail, and name the part, unless every encoding in it is canonical. */
MUST_CHECK bool batch_decode_points(const group *g, point *out, const batch *b, part p,
                                    problem *why);
MUST_CHECK bool batch_decode_scalars(scalar *out, const batch *b, part p, problem *why);

/* As announced: a receiver must check that it is below the cut's q. */
static inline uint32_t batch_position(const batch *b, size_t cut)
{
    return load_le32(b->parts[PART_POSITIONS].data + cut * POSITION_BYTES);
}

/* Which pile of F is the cut's aligned pile j. */
static inline size_t batch_aligned_pile(const batch *b, const planned_cut *cut, uint32_t j)
{
    return cut->first_pile + (j + batch_position(b, (size_t)(cut - b->plan->cuts))) % cut->q;
}

/* Sets b->chain from the chain value before it, and makes that the new one. */
void batch_extend_chain(batch *b, digest *chain);

/* What the prover signs in Turn. */
digest batch_turn_digest(const batch *b);
