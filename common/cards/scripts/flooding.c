/* The paper's flooding protocol (section 6): two floods for each clue, on one grid of cards. */
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/cards/flood.h"
#include "common/cards/narrator.h"
#include "common/cards/scripts/list.h"

typedef struct {
    const statement *s;
    sea grid;
    uint32_t clue;
    floods floods;
} script;

static bool applies(const statement *s, problem *why)
{
    return protocol_takes_numbers("flooding", s, why);
}

static void *start(const statement *s)
{
    return duplicate(&(script){.s = s}, sizeof(script));
}

static bool step(void *state, table *t)
{
    script *self = state;
    const statement *s = self->s;
    if (self->clue == s->clue_count)
        return false;
    if (self->grid.cards == NULL) {
        sea_lay(t, &self->grid, s);
        NARRATE(t, aside,
                "A 0 lies face down on every cell, inside a border of dummies. For each clue the "
                "prover floods its rectangle twice, from opposite corners. Only a rectangle can be "
                "flooded both ways.");
    }

    const clue *c = &s->clues[self->clue];
    if (self->floods.area == 0) {
        self->floods = (floods){.area = c->area, .label = (int32_t)self->clue + 2};
        NARRATE(t, chapter, self->clue, NULL);
    }
    if (floods_step(t, &self->floods, &self->grid))
        return true;

    NARRATE(t, topic, "The clue's own cell");
    NARRATE(t, say,
            "Its card must show %d, the second flood's mark. So a rectangle of area %u holds this "
            "clue, and overlaps no earlier one.",
            self->floods.label, c->area);
    table_show(t, self->grid.cards[sea_index(s, c->row, c->col)], self->floods.label);
    self->floods = (floods){0};
    if (++self->clue == s->clue_count)
        table_discard(t, self->grid.cards, self->grid.q);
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
    for (uint32_t i = 0; i < s->clue_count; i++)
        if (!floods_list_cuts(o, s, s->clues[i].area))
            break;
    return true;
}

const card_protocol flooding_protocol = {"flooding", applies, start, step, finish, list_cuts};
