/* The two floods alone (paper, 4): a rectangle of a given area, clear of the blocked cells. */
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/cards/flood.h"
#include "common/cards/narrator.h"
#include "common/cards/scripts/list.h"

typedef struct {
    const statement *s;
    sea grid;
    floods floods;
    bool done;
} script;

static bool applies(const statement *s, problem *why)
{
    return protocol_takes_kind("rectangle", STATEMENT_RECTANGLE, s, why);
}

static void *start(const statement *s)
{
    return duplicate(&(script){.s = s, .floods = {.area = s->region_size, .label = 2}},
                     sizeof(script));
}

static bool step(void *state, table *t)
{
    script *self = state;
    if (self->done)
        return false;
    if (self->grid.cards == NULL) {
        sea_lay(t, &self->grid, self->s);
        NARRATE(t, aside,
                "A 0 lies face down on every open cell, and a dummy on the rest and round the "
                "border. The prover floods its region twice, from opposite corners. Only a "
                "rectangle can be flooded both ways.");
    }
    if (floods_step(t, &self->floods, &self->grid))
        return true;

    sea_show_required(t, &self->grid, self->s, self->floods.label);
    table_discard(t, self->grid.cards, self->grid.q);
    self->done = true;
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
    floods_list_cuts(o, s, s->region_size);
    return true;
}

const card_protocol rectangle_protocol = {"rectangle", applies, start, step, finish, list_cuts};
