/* The places where the prover's secrets become bytes for the verifier. */
#pragma once

#include "common/base/secret.h"
#include "common/crypto/group.h"

/* Item `index` of a list of points becomes Com(values; blind). */
static inline void publish_commitment(const group *g, uint8_t *list, size_t index,
                                      const scalar *values, size_t count, scalar blind)
{
    group_commit(g, list + index * POINT_BYTES, values, count, blind);
    DECLASSIFY(list + index * POINT_BYTES, POINT_BYTES);
}

/* Each must carry a mask that is used for nothing else. */
static inline void publish_responses(uint8_t *out, const scalar *responses, size_t count)
{
    scalars_encode(out, responses, count);
    DECLASSIFY(out, count * SCALAR_BYTES);
}
