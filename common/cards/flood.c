#include "common/cards/flood.h"

#include <string.h>

#include "common/cards/chosen_cut.h"
#include "common/cards/narrator.h"

typedef struct {
    bool is_second;
    int32_t from, to;
    uint32_t neighbour[2]; /* Where it lies after a pick, when r is 0 and when r is 1. */
} flood;

/* Steps 1 to 3: the prover paints a corner, and r starts at 0. */
static void start_at_corner(table *t, surface *grid, const flood *f, card r[3])
{
    STEP(t, "flood.corner", f->is_second);
    surface_paint_chosen(t, grid, f->from, f->to);
    table_place_number(t, r, 3, 0);
}

/* Steps 4a to 4c: the prover adds 0 or 1 to r (paper, 5.1), and shows that r is not 2. */
static void perhaps_turn(table *t, const flood *f, card r[3])
{
    card s[2];
    table_choose(t, s, 2);
    card matrix[] = {s[0], table_place(t, 0), s[1], r[0], r[1], r[2]}; /* -s above r */
    STEP(t, "flood.turn");
    table_cut(t, matrix, 2, 3, 0);
    table_discard(t, matrix, 3);
    memcpy(r, matrix + 3, 3 * sizeof *r);
    NARRATE(t, direction, (number){r, 3}, f->is_second);
    STEP(t, "flood.turned-once");
    table_show(t, r[2], 0);
}

/* Steps 4d to 4g: the prover picks a painted cell, and r picks which neighbour is painted next. */
static void spread(table *t, surface *grid, const flood *f, card r[3])
{
    STEP(t, "flood.source");
    grid->pick(t, grid);
    STEP(t, "flood.reached", f->to);
    table_show(t, grid->cards[0], f->to);

    card *c0 = &grid->cards[f->neighbour[0]], *c1 = &grid->cards[f->neighbour[1]];
    card pair[CHOSEN_CUT_ROWS * 2] = {*c0, *c1, r[0], r[1]};
    STEP(t, "flood.neighbour", f->is_second);
    selection_open(t, pair, 2);
    STEP(t, "flood.grow", f->from, f->to);
    paint_card(t, &pair[0], f->from, f->to);
    selection_close(t, pair, 2);
    *c0 = pair[0], *c1 = pair[1], r[0] = pair[2], r[1] = pair[3];

    surface_put_back(t, grid);
}

bool floods_step(table *t, floods *f, surface *grid)
{
    const flood first = {false, CARD_EMPTY, 1, {grid->below, grid->right}};
    const flood second = {true, 1, f->label, {grid->above, grid->left}};
    const flood *current = f->painted < f->area ? &first : &second;

    STEP(t, "flood.cell", current->is_second, f->painted % f->area + 1, f->area);
    if (f->painted % f->area == 0) {
        start_at_corner(t, grid, current, f->r);
    } else {
        perhaps_turn(t, current, f->r);
        spread(t, grid, current, f->r);
    }
    if (++f->painted % f->area == 0)
        table_discard(t, f->r, 3);
    return f->painted < 2 * f->area;
}

bool floods_list_cuts(outline *o, uint32_t area, const surface_cuts *grid)
{
    const cut_shape turn = {2, 3}, pair = {CHOSEN_CUT_ROWS, 2};
    const cut_shape corner[] = {grid->pick[0], grid->pick[1], grid->put_back};
    const cut_shape later[] = {turn, grid->pick[0], grid->pick[1], pair, pair, grid->put_back};
    bool more = true;
    for (uint32_t painted = 0; more && painted < 2 * area; painted++)
        more = painted % area == 0 ? outline_cuts(o, corner, COUNT_OF(corner))
                                   : outline_cuts(o, later, COUNT_OF(later));
    return more;
}
