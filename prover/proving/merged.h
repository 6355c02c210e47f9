/* The prover's side of the claims on dealt cards and on turned rows. Down a pile, their weights are
 * a multiple of one of two patterns: 1, omega, omega^2, ..., or a lone 1 in the turned slot. The
 * argument is linear in the piles, so all with the same pattern are merged into their weighted sum,
 * and that alone is folded. A card then costs a product with a small number. */
#pragma once

#include "common/proof/claims.h"
#include "prover/proving/batch.h"

typedef struct merged_pile merged_pile;

typedef struct {
    merged_pile *piles;
    size_t count, capacity;
} merged_piles;

void merged_init(merged_piles *out, const claims *c, const prover_batch *b);
void merged_free(merged_piles *all);

/* Adds their part of what Lo and Ro commit to. */
void merged_cross(scalar out[2], const merged_piles *all);
void merged_fold(merged_piles *all, scalar y);

/* After the last round: adds their part of u, and of its blind. */
void merged_open(scalar *u, scalar *blind, const merged_piles *all);
