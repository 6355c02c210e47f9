#include "prover/proving/cards.h"

#include <string.h>

#include "common/base/memory.h"
#include "common/base/secret.h"

void cards_begin(prover_batch *b)
{
    const batch_shape *shape = &b->public.plan->shape;
    b->dealt_cards = allocate(shape->cards, sizeof *b->dealt_cards);
    b->aligned_cards = allocate(shape->cards, sizeof *b->aligned_cards);
    b->aligned_piles = allocate(shape->piles, sizeof *b->aligned_piles);
    b->one_at = allocate(shape->cuts, sizeof *b->one_at);
}

static int32_t value_of(const prover_batch *b, origin from, const move_list *moves)
{
    switch ((origin_kind)from.kind) {
    case ORIGIN_CHOSEN:
        REQUIRE(from.index < moves->count);
        return (int32_t)(ct_equal(moves->moves[from.index], from.place) & 1);
    case ORIGIN_ALIGNED:
        return b->aligned_piles[from.index][from.place];
    case ORIGIN_KEPT:
        return b->public.plan->imports[from.index]->cards[from.place];
    default:
        return (int32_t)from.index;
    }
}

void cards_deal(prover_batch *b, const planned_cut *cut, const move_list *moves)
{
    for (size_t i = cut->first_card; i < cut->first_card + (size_t)cut->rows * cut->q; i++)
        b->dealt_cards[i] = value_of(b, b->public.plan->origins[i], moves);
}

uint32_t cards_find_one(const prover_batch *b, const planned_cut *cut)
{
    const int32_t *dealt = b->dealt_cards + cut->first_card;
    uint32_t at = 0;
    for (uint32_t j = 0; j < cut->q; j++)
        at = ct_select(ct_equal((uint32_t)dealt[(size_t)j * cut->rows + cut->turned], 1), j, at);
    return at;
}

void cards_align(prover_batch *b, const planned_cut *cut, uint32_t at)
{
    const plan *p = b->public.plan;
    b->one_at[cut - p->cuts] = at;

    int32_t *aligned = b->aligned_cards + cut->first_card;
    size_t pile_size = cut->rows * sizeof *aligned;
    memcpy(aligned, b->dealt_cards + cut->first_card, cut->q * pile_size);
    ct_rotate(aligned, cut->q, pile_size, ct_wrap(cut->q - at, cut->q));

    for (size_t i = cut->first_pile; i < cut->first_pile + cut->q; i++, aligned += cut->rows) {
        b->aligned_piles[i] = aligned;
        if (p->exports[i] != NULL)
            memcpy(p->exports[i]->cards, aligned, pile_size);
    }
}
