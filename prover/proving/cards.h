/* The prover's side of the table: what each card of a batch really is. Constant time in the moves.
 * Batches go through here in order, and so do each batch's cuts. */
#pragma once

#include "prover/moves/moves.h"
#include "prover/proving/batch.h"

void cards_begin(prover_batch *b);

/* Gives each dealt card the value of its origin. */
void cards_deal(prover_batch *b, const planned_cut *cut, const move_list *moves);

/* The dealt pile that holds the turned row's 1. */
uint32_t cards_find_one(const prover_batch *b, const planned_cut *cut);

/* Aligns the piles on that one, and keeps those that later batches need. */
void cards_align(prover_batch *b, const planned_cut *cut, uint32_t at);
