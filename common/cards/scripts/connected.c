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

static bool applies(const statement *s, problem *why)
{
    return protocol_takes_kind("connected", STATEMENT_CONNECTED, s, why);
}

static void *start(const statement *s)
{
    return duplicate(&(script){.s = s}, sizeof(script));
}

/* Step 3: the prover picks a 1, and paints one of its neighbours: left, right, top or bottom. */
static void spread(table *t, sea *grid)
{
    NARRATE(t, say,
            "The prover lays a secret 1 under the cell that the sea spreads from. After the "
            "shuffle that 1 finds the card, but not where it came from (paper, step 3a).");
    chosen_cut_open(t, grid->cards, grid->q);
    NARRATE(t, say,
            "The picked card must show 1: the sea spreads only from a cell that it has reached "
            "(paper, step 3b).");
    table_show(t, grid->cards[0], 1);

    const uint32_t at[4] = {grid->q - 1, 1, grid->q - grid->stride, grid->stride};
    card neighbours[CHOSEN_CUT_ROWS * 4];
    for (int i = 0; i < 4; i++)
        neighbours[i] = grid->cards[at[i]];
    NARRATE(t, say,
            "The prover secretly picks one of that cell's four neighbours (paper, step 3c).");
    chosen_cut_open(t, neighbours, 4);
    NARRATE(t, say,
            "The neighbour must show 0. A 1 takes its place: the sea has grown by one cell, and is "
            "still connected (paper, step 3d).");
    sea_paint(t, &neighbours[0], SEA_EMPTY, 1);
    chosen_cut_close(t, neighbours, 4);
    for (int i = 0; i < 4; i++)
        grid->cards[at[i]] = neighbours[i];

    chosen_cut_close(t, grid->cards, grid->q);
}

static bool step(void *state, table *t)
{
    script *self = state;
    sea *grid = &self->grid;
    if (self->painted == self->s->region_size)
        return false;

    if (self->painted == 0) {
        sea_lay(t, grid, self->s);
        NARRATE(t, aside,
                "A 0 lies face down on every open cell, and a dummy on the rest and round the "
                "border. The prover floods its region with 1s, each beside an earlier one.");
    }
    NARRATE(t, topic, "The sea, cell %u of %u", self->painted + 1, self->s->region_size);
    if (self->painted == 0) {
        NARRATE(t, say,
                "The prover lays a secret 1 under any cell of its region. After the shuffle that 1 "
                "finds the card, but not where it came from (paper, step 1).");
        sea_paint_chosen(t, grid, SEA_EMPTY, 1);
    } else {
        spread(t, grid);
    }
    if (++self->painted == self->s->region_size) {
        sea_show_required(t, grid, self->s, 1);
        table_discard(t, grid->cards, grid->q);
    }
    return true;
}

static void finish(void *state)
{
    script *self = state;
    sea_free(&self->grid);
    free(self);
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

const card_protocol connected_protocol = {"connected", applies, start, step, finish, list_cuts};
