#include "common/proof/challenges.h"

static span claims_pair(const batch *b, uint32_t index)
{
    return (span){b->parts[PART_CLAIMS_POINTS].data + 2 * index * POINT_BYTES, 2 * POINT_BYTES};
}

void challenge_z_omega(challenges *out, const batch *b)
{
    transcript_start(&out->transcript, "arguments");
    transcript_add_digest(&out->transcript, "chain", &b->chain);
    out->z = transcript_challenge(&out->transcript, "z");
    out->omega = transcript_challenge(&out->transcript, "omega");
}

void challenge_x(challenges *out, const batch *b)
{
    transcript_add(&out->transcript, "rotation_points", span_of(&b->parts[PART_ROTATION_POINTS]));
    out->x = transcript_challenge(&out->transcript, "x");
}

void challenges_close_rotation(challenges *out, const batch *b)
{
    transcript_add(&out->transcript, "rotation_scalars", span_of(&b->parts[PART_ROTATION_SCALARS]));
}

void challenge_y(challenges *out, const batch *b, uint32_t round)
{
    transcript_add(&out->transcript, "fold", claims_pair(b, round));
    out->y[round] = transcript_challenge(&out->transcript, "y");
}

void challenge_c(challenges *out, const batch *b)
{
    transcript_add(&out->transcript, "masks", claims_pair(b, shape_rounds(&b->plan->shape)));
    out->c = transcript_challenge(&out->transcript, "c");
}

void challenges_replay(challenges *out, const batch *b)
{
    challenge_z_omega(out, b);
    challenge_x(out, b);
    challenges_close_rotation(out, b);
    for (uint32_t round = 0; round < shape_rounds(&b->plan->shape); round++)
        challenge_y(out, b, round);
    challenge_c(out, b);
}
