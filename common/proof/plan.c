#include "common/proof/plan.h"

#include <stdlib.h>

#include "common/base/memory.h"

static size_t kept_pile_size(uint32_t height)
{
    return sizeof(kept_pile) + height * sizeof(int32_t);
}

kept_pile *kept_pile_new(uint32_t height)
{
    kept_pile *pile = allocate(kept_pile_size(height), 1);
    atomic_init(&pile->references, 1);
    pile->height = height;
    return pile;
}

kept_pile *kept_pile_share(kept_pile *pile)
{
    atomic_fetch_add(&pile->references, 1);
    return pile;
}

void kept_pile_release(kept_pile *pile)
{
    if (pile != NULL && atomic_fetch_sub(&pile->references, 1) == 1)
        free_secret(pile, kept_pile_size(pile->height), 1);
}

size_t plan_tallest_cut(const plan *p)
{
    size_t tallest = 0;
    EACH_CUT (cut, p)
        if (cut->rows > tallest)
            tallest = cut->rows;
    return tallest;
}

void plan_free(plan *p)
{
    if (p == NULL)
        return;
    for (size_t i = 0; i < p->import_count; i++)
        kept_pile_release(p->imports[i]);
    for (size_t i = 0; p->exports != NULL && i < p->shape.piles; i++)
        kept_pile_release(p->exports[i]);
    free(p->cuts);
    free(p->origins);
    free(p->widths);
    free(p->shows);
    free(p->imports);
    free(p->exports);
    free_secret(p, 1, sizeof *p); /* Its padding may hold bytes of the stack. */
}
