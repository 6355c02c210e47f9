/* The prover's side of the claims on cards that a cut returned: those that were dealt again, or
 * shown. Their weights follow no pattern, so they are written out and folded.
 *
 * Only piles with such a card take part. They are ranked tallest first and stored slot by slot, so
 * that each step runs along whole arrays. */
#pragma once

#include "common/proof/claims.h"
#include "prover/proving/batch.h"

typedef struct {
    size_t count, height;
    size_t *row_start; /* Slot a of the pile of rank r is at row_start[a] + r. One more ends it. */
    scalar *lambda;
    int32_t *m;
    scalar *blinds;
} returned_piles;

void returned_init(returned_piles *out, const claims *c, const prover_batch *b);
void returned_free(returned_piles *r);

/* Adds their part of what Lo and Ro commit to. */
void returned_cross(scalar out[2], const returned_piles *r, uint32_t round, const scalar *tau);
void returned_fold(returned_piles *r, uint32_t round, scalar y);

/* After the last round: adds their part of u, and of its blind. */
void returned_open(scalar *u, scalar *blind, returned_piles *r, const scalar *y, uint32_t rounds);
