/* The places where the prover's secrets become bytes for the verifier. */
#pragma once

#include "common/base/secret.h"
#include "common/crypto/group.h"

/* From item `index`, a list of points gets Com(values + k * stride; blinds[k]) for each k below n.
 * Each has `count` values. */
static inline void publish_commitments(const group *g, uint8_t *list, size_t index, size_t n,
                                       const scalar *values, size_t count, size_t stride,
                                       const scalar *blinds)
{
    group_commit_many(g, list + index * POINT_BYTES, values, count, stride, blinds, n);
    DECLASSIFY(list + index * POINT_BYTES, n * POINT_BYTES);
}

static inline void publish_commitment(const group *g, uint8_t *list, size_t index,
                                      const scalar *values, size_t count, const scalar *blind)
{
    publish_commitments(g, list, index, 1, values, count, count, blind);
}

/* Com(values; blinds[0]), and next to it the same with some values negated, under blinds[1]. */
static inline void publish_signed_pair(const group *g, uint8_t *list, size_t index,
                                       const scalar *values, const int32_t *negated, size_t count,
                                       const scalar blinds[2])
{
    group_commit_signed(g, list + index * POINT_BYTES, values, negated, count, blinds);
    DECLASSIFY(list + index * POINT_BYTES, 2 * POINT_BYTES);
}

/* Each must carry a mask that is used for nothing else. */
static inline void publish_responses(uint8_t *out, const scalar *responses, size_t count)
{
    scalars_encode(out, responses, count);
    DECLASSIFY(out, count * SCALAR_BYTES);
}
