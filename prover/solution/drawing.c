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
