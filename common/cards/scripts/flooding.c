/* The paper's flooding protocol (section 6): two floods for each clue, on one grid of cards. */
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/cards/narrator.h"
#include "common/cards/scripts/list.h"
#include "common/cards/sea.h"

typedef struct {
    const statement *s;
    sea grid;
    uint32_t clue;
    floods floods;
} script;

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
    if (self->grid.surface.cards == NULL) {
        sea_lay(t, &self->grid, s);
        STEP(t, "flooding.plan");
    }

    const clue *c = &s->clues[self->clue];
    if (self->floods.area == 0) {
        self->floods = (floods){.area = c->area, .label = (int32_t)self->clue + 2};
        STEP(t, "clue", self->clue);
    }
    if (floods_step(t, &self->floods, &self->grid.surface))
        return true;

    STEP(t, "flood.holds-clue", self->floods.label, c->area);
    table_show(t, self->grid.surface.cards[sea_index(s, c->row, c->col)], self->floods.label);
    self->floods = (floods){0};
    if (++self->clue == s->clue_count)
        sea_discard(t, &self->grid);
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
    for (uint32_t i = 0; i < s->clue_count; i++)
        if (!sea_list_floods(o, s, s->clues[i].area))
            break;
    return true;
}

const card_protocol flooding_protocol = {
    .name = "flooding",
    .kind = STATEMENT_SHIKAKU,
    .needs_areas = true,
    .start = start,
    .step = step,
    .finish = finish,
    .list_cuts = list_cuts,
};
