#include "prover/solution/solution.h"

#include "common/base/memory.h"

void solution_init(solution *out, const statement *s)
{
    out->rectangle_count = s->kind == STATEMENT_RECTANGLE ? 1 : s->clue_count;
    out->cell_count = s->kind == STATEMENT_CONNECTED ? (size_t)s->rows * s->cols : 0;
    out->rectangles = allocate(out->rectangle_count, sizeof *out->rectangles);
    out->cells = allocate(out->cell_count, 1);
}

void solution_copy(solution *out, const solution *from)
{
    *out = *from;
    out->rectangles = duplicate(from->rectangles, from->rectangle_count * sizeof(rectangle));
    out->cells = duplicate(from->cells, from->cell_count);
}

void solution_free(solution *sol)
{
    free_secret(sol->rectangles, sol->rectangle_count, sizeof *sol->rectangles);
    free_secret(sol->cells, sol->cell_count, 1);
    *sol = (solution){0};
}
