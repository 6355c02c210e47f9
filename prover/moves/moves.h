/* The prover's whole secret in a card protocol: where the 1 goes in each chosen row. */
#pragma once

#include "common/cards/protocol.h"
#include "prover/solution/solution.h"

typedef struct {
    uint32_t *moves;
    size_t count, capacity; /* Public: they depend on the statement alone. */
} move_list;

/* Constant time in the solution. A wrong solution gives a list of the same length, with each move
 * inside its row, that the script rejects. The exception is a fault that the protocol's cards
 * cannot express, such as a rectangle that is not among `cover`'s candidates: another rectangle
 * then stands in, and might be the right one. */
void moves_derive(move_list *out, const card_protocol *p, const statement *s, const solution *sol);

void moves_add(move_list *list, uint32_t move);

/* Wipes it. */
void moves_free(move_list *list);
