/* The two floods alone (paper, 4): a rectangle of a given area, clear of the blocked cells. */
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/cards/narrator.h"
#include "common/cards/scripts/list.h"
#include "common/cards/sea.h"

typedef struct {
    const statement *s;
    sea grid;
    floods floods;
    bool done;
} script;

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
    if (self->grid.surface.cards == NULL) {
        sea_lay(t, &self->grid, self->s);
        STEP(t, "rectangle.plan");
    }
    if (floods_step(t, &self->floods, &self->grid.surface))
        return true;

    sea_show_required(t, &self->grid, self->s, self->floods.label);
    sea_discard(t, &self->grid);
    self->done = true;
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
    sea_list_floods(o, s, s->region_size);
    return true;
}

const card_protocol rectangle_protocol = {
    .name = "rectangle",
    .kind = STATEMENT_RECTANGLE,
    .start = start,
    .step = step,
    .finish = finish,
    .list_cuts = list_cuts,
};
