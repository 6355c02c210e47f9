#include "prover/proving/side.h"

#include <stdlib.h>

#include "common/base/memory.h"
#include "prover/proving/stages.h"

static const stage stages[] = {
    {.work = prover_prepare, .in_order = true},
    {.work = prover_lay_cards, .in_order = true},
    {.work = prover_deal},
    {.message = MESSAGE_DEAL},
    {.message = MESSAGE_VERIFIER_SHIFT},
    {.work = prover_shift},
    {.message = MESSAGE_PROVER_SHIFT},
    {.message = MESSAGE_REVEAL},
    {.work = prover_check_verifier},
    {.work = prover_turn_rows},
    {.work = prover_chain, .in_order = true}, /* So no Turn follows a Reveal that failed. */
    {.work = prover_argue},
    {.work = prover_sign},
    {.message = MESSAGE_TURN},
};

static void free_batch(batch *b)
{
    prover_batch *own = (prover_batch *)b;
    const batch_shape *shape = &b->plan->shape;
    free_secret(own->dealt_cards, shape->cards, sizeof *own->dealt_cards);
    free_secret(own->aligned_cards, shape->cards, sizeof *own->aligned_cards);
    free(own->aligned_piles);
    free_secret(own->one_at, shape->cuts, sizeof *own->one_at);
    free_secret(own->c, shape->piles, sizeof *own->c);
    free_secret(own->e, shape->piles, sizeof *own->e);
    shift_free(&own->v, b->plan);
    shift_free(&own->p, b->plan);
    scalar *blinds[] = {own->c_blinds, own->e_blinds, own->f_blinds, own->aligned_blinds};
    for (size_t i = 0; i < COUNT_OF(blinds); i++)
        free_secret(blinds[i], shape->piles, sizeof(scalar));
}

static void *begin(const void *witness)
{
    prover_state *state = allocate(1, sizeof *state);
    solution_copy(&state->solution, witness);
    return state;
}

static void end(void *any)
{
    prover_state *state = any;
    solution_free(&state->solution);
    moves_free(&state->moves);
    free_secret(state, 1, sizeof *state);
}

const proof_side prover_side = {
    ROLE_PROVER, stages, COUNT_OF(stages), sizeof(prover_batch), free_batch, begin, end,
};
