/* The verifier's view of a batch: the public record, decoded. */
#pragma once

#include "common/proof/proof.h"
#include "common/proof/shift.h"

/* Where each list starts in `points`: every point that the equations use, in one array. E is not
 * among them. The equations use C and the seed in its place, so they hold a colluding verifier to
 * an honest shift as well. */
typedef struct {
    size_t c, f, imports, b, rotation, claims, count;
} point_layout;

typedef struct {
    batch public;
    point_layout at;
    point *points;
    scalar *rotation_scalars, *claims_scalars;
    shift v;
} verifier_batch;
