#include "common/cards/surface.h"

#include "common/cards/narrator.h"

void surface_put_back(table *t, surface *self)
{
    if (self->put_back != NULL)
        self->put_back(t, self);
}

void paint_card(table *t, card *c, int32_t from, int32_t to)
{
    table_show(t, *c, from);
    table_replace(t, c, to);
    NARRATE(t, painted, *c);
}

void surface_paint_chosen(table *t, surface *self, int32_t from, int32_t to)
{
    self->pick(t, self);
    STEP(t, "flood.begin", from, to);
    paint_card(t, &self->cards[0], from, to);
    surface_put_back(t, self);
}
