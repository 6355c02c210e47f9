/* The recurrence that makes both sides of the rotation argument linear in q. */
#pragma once

#include "common/proof/plan.h"

/* z^0 to z^piles. Cut t finds gamma_t z^j at [first_pile + j]. The caller frees it. */
scalar *rotation_powers(const plan *p, scalar z);

/* out[s] = gamma * (the sum over j of z^j rot(in, s)[j]), for each s below q. The prover runs it on
 * each slot of the E, which gives the T_s; the verifier on the P_s(x), which gives each E's weight.
 * Constant time in `in`. */
void rotation_sums(scalar *out, const scalar *in, const planned_cut *cut, const scalar *powers);
