/* What the prover does to each batch, in order. side.c puts the messages between them. */
#pragma once

#include "prover/moves/moves.h"
#include "prover/proving/batch.h"

/* p->state */
typedef struct {
    solution solution;
    move_list moves;
    uint8_t seed[SEED_BYTES];
} prover_state;

/* Gives the batch its seed; for the first, derives the moves. */
reason prover_prepare(proof *p, batch *b, problem *why);

/* Works out every card. */
reason prover_lay_cards(proof *p, batch *b, problem *why);

/* C, freshly committed. */
reason prover_deal(proof *p, batch *b, problem *why);

/* F and B, from E. */
reason prover_shift(proof *p, batch *b, problem *why);

/* Fails unless E is what the revealed seed makes of C. Otherwise a verifier could mark a pile, and
 * read a move from the arguments. */
reason prover_check_verifier(proof *p, batch *b, problem *why);

/* The positions, and the openings of E and F. */
reason prover_turn_rows(proof *p, batch *b, problem *why);

/* The chain value, and the blinds of the piles that later batches need. */
reason prover_chain(proof *p, batch *b, problem *why);

reason prover_argue(proof *p, batch *b, problem *why);
reason prover_sign(proof *p, batch *b, problem *why);
