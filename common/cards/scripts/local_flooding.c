/* The paper's two floods for each clue, on that clue's window instead of the whole grid. */
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/base/minmax.h"
#include "common/cards/narrator.h"
#include "common/cards/scripts/list.h"
#include "common/cards/torus.h"

typedef struct {
    const statement *s;
    card *grid; /* Row by row. NULL until laid. */
    uint32_t clue;
    torus torus;
    floods floods;
} script;

static void *start(const statement *s)
{
    return duplicate(&(script){.s = s}, sizeof(script));
}

static void lay_grid(script *self, table *t)
{
    size_t cells = (size_t)self->s->rows * self->s->cols;
    self->grid = allocate(cells, sizeof *self->grid);
    for (size_t i = 0; i < cells; i++)
        self->grid[i] = table_place(t, CARD_EMPTY);
    STEP(t, "local-flooding.plan");
}

/* Returns false if the clue has no window. */
static bool begin_clue(script *self, table *t)
{
    candidates all;
    candidates_find(&all, self->s, self->clue);
    if (all.count == 0)
        return false;
    cell_box window = candidates_window(&all);
    torus_open(t, &self->torus, window, self->grid, self->s);
    self->floods = (floods){.area = all.clue.area, .label = (int32_t)self->clue + 2};
    STEP(t, "local-flooding.clue", self->clue, window.height, window.width);
    return true;
}

static void end_clue(script *self, table *t)
{
    const clue *c = &self->s->clues[self->clue++];
    torus_close(t, &self->torus, self->grid, self->s);
    STEP(t, "flood.holds-clue", self->floods.label, c->area);
    table_show(t, self->grid[c->row * self->s->cols + c->col], self->floods.label);
    self->floods = (floods){0};
}

static bool step(void *state, table *t)
{
    script *self = state;
    const statement *s = self->s;
    if (self->clue == s->clue_count)
        return false;
    if (self->grid == NULL)
        lay_grid(self, t);

    if (self->floods.area == 0 && !begin_clue(self, t)) {
        protocol_reject(t);
        self->clue = s->clue_count;
    } else if (!floods_step(t, &self->floods, &self->torus.surface)) {
        end_clue(self, t);
    }
    if (self->clue == s->clue_count)
        table_discard(t, self->grid, (size_t)s->rows * s->cols);
    return true;
}

static void finish(void *state)
{
    script *self = state;
    torus_free(&self->torus);
    free(self->grid);
    free_secret(self, 1, sizeof *self);
}

static bool list_cuts(const statement *s, outline *o, problem *why)
{
    uint32_t spare_cards = 0;
    bool more = true;
    for (uint32_t i = 0; i < s->clue_count; i++) { /* To the end: any clue may refute the puzzle. */
        candidates all;
        candidates_find(&all, s, i);
        if (!candidates_exist(&all, why))
            return false;
        cell_box window = candidates_window(&all);
        spare_cards = max_u32(spare_cards, torus_spare_cards(window));
        more = more && torus_list_floods(o, window, all.clue.area);
    }
    o->most_cards_in_play = s->rows * s->cols + spare_cards;
    return true;
}

const card_protocol local_flooding_protocol = {
    .name = "local-flooding",
    .kind = STATEMENT_SHIKAKU,
    .needs_areas = true,
    .start = start,
    .step = step,
    .finish = finish,
    .list_cuts = list_cuts,
};
