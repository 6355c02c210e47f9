/* The two arguments of a Turn. Each writes its parts of the batch, drawing challenges as it goes.
 * Constant time in the cards, the prover's shifts and every blind. */
#pragma once

#include "common/proof/challenges.h"
#include "prover/proving/batch.h"

/* Streams of the seed that the arguments' masks and blinds come from. */
enum {
    STREAM_ROTATION,
    STREAM_CLAIMS
};

/* B = Com(the bits of every p), for ProverShift. */
void commit_to_shifts(const group *g, prover_batch *b);

/* F is a cyclic shift of E, by the p in B. */
void argue_rotation(const group *g, prover_batch *b, challenges *ch,
                    const uint8_t seed[SEED_BYTES]);

/* The right cards were dealt, turned and shown. */
void argue_claims(const group *g, prover_batch *b, challenges *ch, const uint8_t seed[SEED_BYTES]);
