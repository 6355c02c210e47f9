#include "common/proof/batch.h"

#include "common/crypto/transcript.h"

const char *const part_names[PART_COUNT] = {
    [PART_C] = "C",
    [PART_E] = "E",
    [PART_F] = "F",
    [PART_B] = "B",
    [PART_SEED] = "seed",
    [PART_POSITIONS] = "positions",
    [PART_ROTATION_POINTS] = "rotation_points",
    [PART_ROTATION_SCALARS] = "rotation_scalars",
    [PART_CLAIMS_POINTS] = "claims_points",
    [PART_CLAIMS_SCALARS] = "claims_scalars",
    [PART_SIGNATURE] = "signature",
};

static void add_parts(transcript *t, const batch *b, part first, part end)
{
    for (part p = first; p < end; p++)
        transcript_add(t, part_names[p], span_of(&b->parts[p]));
}

uint8_t *batch_make_part(batch *b, part p)
{
    buffer_free(&b->parts[p]);
    return buffer_extend(&b->parts[p], part_size(p, &b->plan->shape));
}

bool batch_decode_points(const group *g, point *out, const batch *b, part p, problem *why)
{
    return group_decode(g, out, b->parts[p].data, b->parts[p].size / POINT_BYTES) ||
           FAIL(why, "%s holds a point that is not canonical", part_names[p]);
}

bool batch_decode_scalars(scalar *out, const batch *b, part p, problem *why)
{
    return scalars_decode(out, b->parts[p].data, b->parts[p].size / SCALAR_BYTES) ||
           FAIL(why, "%s holds a scalar that is not canonical", part_names[p]);
}

/* The arguments stay out of the chain, so that batches are proved and checked in parallel. */
void batch_extend_chain(batch *b, digest *chain)
{
    transcript t;
    transcript_start(&t, "batch");
    transcript_add_digest(&t, "chain", chain);
    transcript_add_number(&t, "number", b->plan->number);
    add_parts(&t, b, PART_C, PART_ROTATION_POINTS);
    *chain = b->chain = transcript_finish(&t);
}

digest batch_turn_digest(const batch *b)
{
    transcript t;
    transcript_start(&t, "turn");
    transcript_add_digest(&t, "chain", &b->chain);
    add_parts(&t, b, PART_ROTATION_POINTS, PART_SIGNATURE);
    return transcript_finish(&t);
}
