/* The chosen cut (paper, 3.2): the prover picks one of q cards, and nobody learns which.
 *
 * It works on a matrix of three rows of q: the cards, the choice, and the home row. The caller
 * fills row 0 and leaves room for the rest. Between opening and closing, the picked card is
 * matrix[0] and the others follow it in cyclic order. Closing puts every card back. */
#pragma once

#include "common/cards/table.h"

enum {
    CHOSEN_CUT_ROWS = 3
};

/* The choice is the prover's next move. */
void chosen_cut_open(table *t, card *matrix, uint32_t q);
void chosen_cut_close(table *t, card *matrix, uint32_t q);

/* The choice is a number that the caller has put in row 1, and gets back there (paper, 5.2). */
void selection_open(table *t, card *matrix, uint32_t q);
void selection_close(table *t, card *matrix, uint32_t q);
