/* What the verifier does to each batch, in order. side.c puts the messages between them. */
#pragma once

#include "verifier/checking/batch.h"

/* Decodes C. */
reason verifier_open_deal(proof *p, batch *b, problem *why);

/* A fresh seed, and E from it. */
reason verifier_shift(proof *p, batch *b, problem *why);

/* Decodes F and B. */
reason verifier_open_shift(proof *p, batch *b, problem *why);

/* The chain value, the signature, the arguments' encodings and the positions. Then the piles that
 * later batches need can be picked out of F. */
reason verifier_open_turn(proof *p, batch *b, problem *why);

/* Both arguments. */
reason verifier_check(proof *p, batch *b, problem *why);

void verifier_free_batch(batch *b);
