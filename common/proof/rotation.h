/* The recurrence that makes both sides of the rotation argument linear in q. */
#pragma once

#include "common/proof/plan.h"

typedef struct {
    scalar *powers; /* z^0 to z^piles. Cut t finds gamma_t z^j at [first_pile + j]. */
    size_t count;
    scalar_factor z;

    const planned_cut *cut; /* The last one asked for, and its gamma (1 - z^q). */
    scalar_factor wrap;
} rotation_weights;

void rotation_weights_init(rotation_weights *out, const plan *p, scalar z);
void rotation_weights_free(rotation_weights *w);

/* out[s] = gamma * (the sum over j of z^j rot(in, s)[j]), for each s below q. On a slot of the E it
 * gives the T_s, and on the P_s each E's weight. Constant time in `in`. */
void rotation_sums(scalar *out, const scalar *in, const planned_cut *cut, rotation_weights *w);
