/* The prover's view of a batch: the public record, and the opening of every pile in it. */
#pragma once

#include "common/proof/proof.h"
#include "common/proof/shift.h"

typedef struct {
    batch public;
    uint8_t seed[SEED_BYTES]; /* Each stage derives its own randomness from this. */

    int32_t *dealt_cards, *aligned_cards; /* Pile by pile. */
    const int32_t **aligned_piles;        /* Where each starts in aligned_cards. */
    uint32_t *one_at; /* For each cut: the dealt pile with the turned row's 1. */

    point *c, *e; /* Until the verifier's shift has been checked. */
    shift v, p;
    scalar bits_blind;
    scalar *c_blinds, *e_blinds, *f_blinds, *aligned_blinds;
} prover_batch;
