#include "common/cards/chosen_cut.h"

#include "common/cards/narrator.h"

enum {
    CHOICE_ROW = 1,
    HOME_ROW = 2
};

void selection_open(table *t, card *matrix, uint32_t q)
{
    /* The paper lets the prover lay the home row in secret. A 1 in the wrong column would then
     * rotate all the cards, and prove puzzles that have no solution. */
    table_place_number(t, matrix + HOME_ROW * q, q, 0);
    STEP(t, "selection.open");
    table_cut(t, matrix, CHOSEN_CUT_ROWS, q, CHOICE_ROW);
    NARRATE(t, picked, matrix[0]);
}

void selection_close(table *t, card *matrix, uint32_t q)
{
    STEP(t, "selection.close", q);
    table_cut(t, matrix, CHOSEN_CUT_ROWS, q, HOME_ROW);
    table_discard(t, matrix + HOME_ROW * q, q);
}

void chosen_cut_open(table *t, card *matrix, uint32_t q)
{
    table_choose(t, matrix + CHOICE_ROW * q, q);
    STEP(t, "chosen-cut");
    selection_open(t, matrix, q);
}

void chosen_cut_close(table *t, card *matrix, uint32_t q)
{
    selection_close(t, matrix, q);
    table_discard(t, matrix + CHOICE_ROW * q, q);
}
