#include "common/cards/flood.h"

#include <string.h>

#include "common/cards/chosen_cut.h"
#include "common/cards/narrator.h"

typedef struct {
    const char *name, *corner, *before_turn, *after_turn;
    number_meaning meaning;
} flood_words;

static const flood_words words[] = {
    {"First", "top-left", "below", "to the right", MEANS_DOWN_OR_RIGHT},
    {"Second", "bottom-right", "above", "to the left", MEANS_UP_OR_LEFT},
};

typedef struct {
    int32_t from, to;
    uint32_t neighbour[2]; /* How far along the sequence it lies, when r is 0 and when r is 1. */
    const flood_words *words;
} flood;

/* Steps 1 to 3: the prover paints a corner, and r starts at 0. */
static void start_at_corner(table *t, sea *grid, const flood *f, card r[3])
{
    NARRATE(t, say,
            "The prover lays a secret 1 under the %s corner of its rectangle. After the shuffle "
            "that 1 finds the card, but not where it came from (paper, step 1).",
            f->words->corner);
    sea_paint_chosen(t, grid, f->from, f->to);
    table_place_number(t, r, 3, 0);
    NARRATE(t, number, "r", (number){r, 3}, f->words->meaning);
}

/* Steps 4a to 4c: the prover adds 0 or 1 to r (paper, 5.1), and shows that r is not 2. */
static void perhaps_turn(table *t, const flood *f, card r[3])
{
    card s[2];
    table_choose(t, s, 2);
    card matrix[] = {s[0], table_place(t, 0), s[1], r[0], r[1], r[2]}; /* -s above r */
    NARRATE(t, say,
            "The prover secretly adds s to the direction counter r: 0 to keep going, 1 to turn. "
            "The shuffle does the sum, and hides both numbers (paper, step 4c).");
    NARRATE(t, rows, "-s", "r", NULL);
    table_cut(t, matrix, 2, 3, 0);
    table_discard(t, matrix, 3);
    memcpy(r, matrix + 3, 3 * sizeof *r);
    NARRATE(t, number, "r", (number){r, 3}, f->words->meaning);
    NARRATE(t, say,
            "The third card of r must show 0, so r is not 2: the flood has turned at most once "
            "(paper, step 4c).");
    table_show(t, r[2], 0);
}

/* Steps 4d to 4g: the prover picks a painted cell, and r picks which neighbour is painted next. */
static void spread(table *t, sea *grid, const flood *f, card r[3])
{
    NARRATE(t, say,
            "The prover lays a secret 1 under the cell that the flood spreads from. After the "
            "shuffle that 1 finds the card, but not where it came from (paper, step 4d).");
    chosen_cut_open(t, grid->cards, grid->q);
    NARRATE(t, say,
            "The picked card must show %d: the flood spreads only from a cell that it has reached "
            "(paper, step 4e).",
            f->to);
    table_show(t, grid->cards[0], f->to);

    card *c0 = &grid->cards[f->neighbour[0]], *c1 = &grid->cards[f->neighbour[1]];
    card pair[CHOSEN_CUT_ROWS * 2] = {*c0, *c1, r[0], r[1]};
    NARRATE(t, say,
            "The counter r is the choice between two neighbours: %s if r is 0, %s if it is 1. The "
            "shuffle hides which it picks (paper, step 4f).",
            f->words->before_turn, f->words->after_turn);
    selection_open(t, pair, 2);
    NARRATE(t, say,
            "The neighbour must show %d. A card with %d takes its place: the flood has grown by "
            "one cell (paper, step 4g).",
            f->from, f->to);
    sea_paint(t, &pair[0], f->from, f->to);
    selection_close(t, pair, 2);
    *c0 = pair[0], *c1 = pair[1], r[0] = pair[2], r[1] = pair[3];

    chosen_cut_close(t, grid->cards, grid->q);
}

bool floods_step(table *t, floods *f, sea *grid)
{
    const flood first = {SEA_EMPTY, 1, {grid->stride, 1}, &words[0]};
    const flood second = {1, f->label, {grid->q - grid->stride, grid->q - 1}, &words[1]};
    const flood *current = f->painted < f->area ? &first : &second;

    NARRATE(t, topic, "%s flood, cell %u of %u", current->words->name, f->painted % f->area + 1,
            f->area);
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

bool floods_list_cuts(outline *o, const statement *s, uint32_t area)
{
    uint64_t q = sea_size(s);
    o->most_cards_in_play = CHOSEN_CUT_ROWS * q + 3 + 2; /* With r, and the pair's home row. */
    for (uint32_t painted = 0; painted < 2 * area; painted++) {
        bool more = painted % area == 0
                        ? o->cut(o, 3, q)
                        : o->cut(o, 2, 3) && o->cut(o, 3, q) && o->cut(o, 3, 2) && o->cut(o, 3, 2);
        if (!more || !o->cut(o, 3, q))
            return false;
    }
    return true;
}
