#include "prover/moves/floods.h"
#include "prover/moves/list.h"
#include "prover/moves/shape.h"

static void derive(move_list *out, const statement *s, const solution *sol)
{
    cell_picker p = sea_picker(out, s);
    floods_moves(&p, &sol->rectangles[0], s->region_size);
}

static bool follow(move_list *out, const statement *s, const drawing *d)
{
    cell_picker p = sea_picker(out, s);
    floods_follow(&p, shape_of_region(s, d), s->region_size);
    return true;
}

const protocol_moves rectangle_moves = {derive, follow};
