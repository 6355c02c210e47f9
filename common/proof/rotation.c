#include "common/proof/rotation.h"

#include "common/base/memory.h"

void rotation_weights_init(rotation_weights *out, const plan *p, scalar z)
{
    *out = (rotation_weights){.count = p->shape.piles + 1};
    out->powers = allocate(out->count, sizeof *out->powers);
    scalars_powers(out->powers, scalar_from_small(1), z, out->count);
    scalar_prepare(&out->z, z);
}

void rotation_weights_free(rotation_weights *w)
{
    free_secret(w->powers, w->count, sizeof *w->powers);
}

void rotation_sums(scalar *out, const scalar *in, const planned_cut *cut, rotation_weights *w)
{
    uint32_t q = cut->q;
    const scalar *weights = w->powers + cut->first_pile;
    if (w->cut != cut)
        scalar_prepare(&w->wrap, scalar_sub(weights[0], weights[q]));
    w->cut = cut;

    out[0] = scalars_dot(weights, in, q);
    for (uint32_t s = 1; s < q; s++) {
        scalar_add_product(&out[s], NULL, &w->wrap, &in[q - s]);
        scalar_add_product(&out[s], &out[s], &w->z, &out[s - 1]);
    }
}
