#include "common/explain/explanation.h"

typedef struct {
    outline outline;
    uint64_t shuffles, cards;
} tally;

static bool count_cut(outline *o, uint64_t rows, uint64_t q)
{
    tally *self = (tally *)o;
    self->shuffles++;
    self->cards += rows * q;
    return self->shuffles <= EXPLAIN_MAX_SHUFFLES && self->cards <= EXPLAIN_MAX_CARDS;
}

bool explain_fits(const card_protocol *p, const statement *s, problem *why)
{
    tally cost = {.outline.cut = count_cut};
    if (!protocol_applies(p, s, why))
        return false;
    if (s->rows * s->cols > EXPLAIN_MAX_CELLS)
        return FAIL(why, "the grid has %u cells, and at most %d can be drawn, as in a 50x50",
                    s->rows * s->cols, EXPLAIN_MAX_CELLS);
    if (!protocol_outline(p, s, &cost.outline, why))
        return false;
    if (cost.shuffles > EXPLAIN_MAX_SHUFFLES || cost.cards > EXPLAIN_MAX_CARDS)
        return FAIL(why,
                    "this %s proof is too long to show: the limit is %d shuffles of %d cards in "
                    "all, as in flooding on a 22x22 grid",
                    p->name, EXPLAIN_MAX_SHUFFLES, EXPLAIN_MAX_CARDS);
    return true;
}
