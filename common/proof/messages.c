#include "common/proof/messages.h"

#include "common/crypto/group.h"
#include "common/crypto/identity.h"

const message_layout message_layouts[MESSAGE_KINDS] = {
    [MESSAGE_DEAL] = {ROLE_PROVER, PART_C, PART_E},
    [MESSAGE_VERIFIER_SHIFT] = {ROLE_VERIFIER, PART_E, PART_F},
    [MESSAGE_PROVER_SHIFT] = {ROLE_PROVER, PART_F, PART_SEED},
    [MESSAGE_REVEAL] = {ROLE_VERIFIER, PART_SEED, PART_POSITIONS},
    [MESSAGE_TURN] = {ROLE_PROVER, PART_POSITIONS, PART_COUNT},
};

size_t part_size(part p, const batch_shape *shape)
{
    switch (p) {
    case PART_B:
        return POINT_BYTES;
    case PART_SEED:
        return SEED_BYTES;
    case PART_POSITIONS:
        return shape->cuts * POSITION_BYTES;
    case PART_ROTATION_POINTS:
        return (ROTATION_K + shape->depth) * POINT_BYTES;
    case PART_ROTATION_SCALARS:
        return (shape->bits + ROTATION_BLINDS) * SCALAR_BYTES;
    case PART_CLAIMS_POINTS:
        return (2 * shape_rounds(shape) + CLAIMS_ENDS) * POINT_BYTES;
    case PART_CLAIMS_SCALARS:
        return (shape->height + CLAIMS_ENDS) * SCALAR_BYTES;
    case PART_SIGNATURE:
        return SIGNATURE_BYTES;
    default:
        return shape->piles * POINT_BYTES;
    }
}

/* At tick n the prover sends Deal n, ProverShift n - W and Turn n - 2W: its three phases. The
 * verifier answers the first two. */
static unsigned phase_count(const schedule *s)
{
    return s->sender == ROLE_PROVER ? 3 : 2;
}

schedule schedule_start(role sender, uint32_t window, uint64_t batch_count)
{
    return (schedule){.sender = sender, .window = window, .batch_count = batch_count};
}

bool schedule_peek(const schedule *s, message_kind *kind, uint64_t *batch)
{
    *kind = (message_kind)(2 * s->phase + (s->sender == ROLE_VERIFIER));
    *batch = s->tick - s->phase * s->window;
    return s->tick >= s->phase * s->window && *batch < s->batch_count;
}

void schedule_advance(schedule *s)
{
    message_kind kind;
    uint64_t batch;
    do {
        s->phase = (s->phase + 1) % phase_count(s);
        s->tick += s->phase == 0;
    } while (!schedule_peek(s, &kind, &batch) && s->tick < s->batch_count + 2 * s->window);
}
