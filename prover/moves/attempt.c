#include "prover/moves/attempt.h"

#include <string.h>

#include "prover/kinds/kind.h"
#include "prover/moves/list.h"

static void keep_if_wrong(void *out, const drawing *d, const statement *s, const problem *fault)
{
    attempt *a = out;
    if (fault != NULL) {
        drawing_init(&a->drawn, s);
        memcpy(a->drawn.flags, d->flags, (size_t)s->rows * s->cols);
        a->fault = *fault;
    }
}

load_result attempt_load(attempt *out, const char *puzzle_source, const char *solution_source,
                         const read_hints *hints, problem *why)
{
    *out = (attempt){0};
    return solution_load_drawn(&out->s, &out->solution, &(drawing_viewer){keep_if_wrong, out},
                               puzzle_source, solution_source, hints, why);
}

void attempt_free(attempt *a)
{
    drawing_free(&a->drawn);
    solution_free(&a->solution);
    statement_free(&a->s);
}

bool attempt_moves(move_list *out, const card_protocol *p, const attempt *a)
{
    if (a->drawn.flags == NULL) {
        moves_derive(out, p, &a->s, &a->solution);
        return true;
    }
    if (moves_of(p)->follow != NULL) {
        *out = (move_list){0};
        moves_of(p)->follow(out, &a->s, &a->drawn);
        return true;
    }
    solution nearest;
    solution_init(&nearest, &a->s);
    bool as_drawn = solution_ops_of(&a->s)->stand_in(&nearest, &a->drawn, &a->s);
    moves_derive(out, p, &a->s, &nearest);
    solution_free(&nearest);
    return as_drawn;
}
