#include "verifier/checking/side.h"

#include "verifier/checking/stages.h"

static const stage stages[] = {
    {.message = MESSAGE_DEAL},
    {.work = verifier_open_deal},
    {.work = verifier_shift},
    {.message = MESSAGE_VERIFIER_SHIFT},
    {.message = MESSAGE_PROVER_SHIFT},
    {.message = MESSAGE_REVEAL},
    {.work = verifier_open_shift},
    {.message = MESSAGE_TURN},
    {.work = verifier_open_turn, .in_order = true},
    {.work = verifier_check},
};

const proof_side verifier_side = {
    .role = ROLE_VERIFIER,
    .stages = stages,
    .stage_count = COUNT_OF(stages),
    .batch_size = sizeof(verifier_batch),
    .free_batch = verifier_free_batch,
};
