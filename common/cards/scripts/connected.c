/* The sea formation protocol (paper, 3.3): a sea of 1s grows, one neighbour at a time. */
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/cards/chosen_cut.h"
#include "common/cards/narrator.h"
#include "common/cards/scripts/list.h"
#include "common/cards/sea.h"

typedef struct {
    const statement *s;
    sea grid;
    uint32_t painted;
} script;

static void *start(const statement *s)
{
    return duplicate(&(script){.s = s}, sizeof(script));
}

/* Step 3: the prover picks a 1, and paints one of its neighbours: left, right, top or bottom. */
static void spread(table *t, surface *grid)
{
    STEP(t, "connected.source");
    grid->pick(t, grid);
    STEP(t, "flood.reached", 1);
    table_show(t, grid->cards[0], 1);

    const uint32_t at[4] = {grid->left, grid->right, grid->above, grid->below};
    card neighbours[CHOSEN_CUT_ROWS * 4];
    for (int i = 0; i < 4; i++)
        neighbours[i] = grid->cards[at[i]];
    STEP(t, "connected.neighbour");
    chosen_cut_open(t, neighbours, 4);
    STEP(t, "connected.grow");
    paint_card(t, &neighbours[0], CARD_EMPTY, 1);
    chosen_cut_close(t, neighbours, 4);
    for (int i = 0; i < 4; i++)
        grid->cards[at[i]] = neighbours[i];

    surface_put_back(t, grid);
}

static bool step(void *state, table *t)
{
    script *self = state;
    sea *grid = &self->grid;
    if (self->painted == self->s->region_size)
        return false;

    if (self->painted == 0) {
        sea_lay(t, grid, self->s);
        STEP(t, "connected.plan");
    }
    STEP(t, "connected.cell", self->painted + 1, self->s->region_size);
    if (self->painted == 0) {
        STEP(t, "connected.first");
        surface_paint_chosen(t, &grid->surface, CARD_EMPTY, 1);
    } else {
        spread(t, &grid->surface);
    }
    if (++self->painted == self->s->region_size) {
        sea_show_required(t, grid, self->s, 1);
        sea_discard(t, grid);
    }
    return true;
}

static void finish(void *state)
{
    script *self = state;
    sea_free(&self->grid);
    free_secret(self, 1, sizeof *self);
}

static bool list_cuts(const statement *s, outline *o, problem *why)
{
    (void)why;
    uint64_t q = sea_size(s);
    o->most_cards_in_play = CHOSEN_CUT_ROWS * q + 4 + 4; /* With the neighbours' other two rows. */
    bool more = true;
    for (uint32_t painted = 0; more && painted < s->region_size; painted++) {
        more = o->cut(o, 3, q);
        for (int i = 0; painted > 0 && i < 2; i++)
            more = more && o->cut(o, 3, 4);
        more = more && o->cut(o, 3, q);
    }
    return true;
}

const card_protocol connected_protocol = {
    .name = "connected",
    .kind = STATEMENT_CONNECTED,
    .start = start,
    .step = step,
    .finish = finish,
    .list_cuts = list_cuts,
};
