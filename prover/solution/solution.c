#include "prover/solution/solution.h"

#include "common/base/memory.h"
#include "prover/kinds/kind.h"

void solution_init(solution *out, const statement *s)
{
    const solution_ops *ops = solution_ops_of(s);
    out->rectangle_count = ops->count_rectangles != NULL ? ops->count_rectangles(s) : 0;
    out->cell_count = ops->marks_cells ? (size_t)s->rows * s->cols : 0;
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
