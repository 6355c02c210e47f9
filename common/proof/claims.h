/* All of a batch's claims about cards, weighted into one: the sum of <lambda_i, m_i> is `target`.
 *
 * Its piles are the dealt ones, then the aligned ones, then the imports. They are ranked tallest
 * first and stored slot by slot, so that each step of the argument runs along whole arrays. */
#pragma once

#include "common/proof/plan.h"

typedef struct {
    size_t pile_count;
    size_t *rank;      /* Of each pile. */
    size_t height;     /* Of the tallest. */
    size_t *row_start; /* Slot a of the pile of rank r is at row_start[a] + r. One more ends it. */
    scalar *lambda;
    scalar target;
} claims;

void claims_weigh(claims *out, const plan *p, scalar omega);
void claims_free(claims *c);

/* How many piles have a slot a. */
size_t claims_row_length(const claims *c, size_t a);

/* lambda <- y lambda_even + lambda_odd, in place: slot a ends at a << (round + 1). A pile that is
 * down to one slot takes no further part, and is left for claims_finish. */
void claims_fold(claims *c, uint32_t round, scalar y);

/* Gives such piles the y of the rounds that they sat out. The pile of rank r then has the weight
 * lambda[r]. */
void claims_finish(claims *c, const scalar *y, uint32_t rounds);

/* Extends tau from 2^round entries to twice as many. tau[0] is 1. */
void claims_extend_tau(scalar *tau, uint32_t round, scalar y);
