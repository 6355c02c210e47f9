#include "prover/solution/drawing.h"

#include "common/base/memory.h"

void drawing_init(drawing *out, const statement *s)
{
    *out = (drawing){.rows = s->rows, .cols = s->cols};
    out->flags = allocate((size_t)s->rows * s->cols, 1);
}

void drawing_free(drawing *d)
{
    free_secret(d->flags, (size_t)d->rows * d->cols, 1);
    free_secret(d->labels, (size_t)d->rows * d->cols, sizeof *d->labels);
    *d = (drawing){0};
}

void drawing_from_owners(drawing *d, const uint32_t *owners)
{
    uint32_t area = d->rows * d->cols;
    for (uint32_t i = 0; i < area; i++) {
        if (owners[i] == 0)
            d->flags[i] |= UNCLAIMED;
        if ((i + 1) % d->cols != 0 && owners[i] != owners[i + 1])
            d->flags[i] |= WALL_RIGHT;
        if (i + d->cols < area && owners[i] != owners[i + d->cols])
            d->flags[i] |= WALL_BELOW;
    }
}
