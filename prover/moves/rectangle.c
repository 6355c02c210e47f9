#include "prover/moves/list.h"

void rectangle_moves(move_list *out, const statement *s, const solution *sol)
{
    floods_moves(out, s, &sol->rectangles[0], s->region_size);
}
