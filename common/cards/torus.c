#include "common/cards/torus.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/minmax.h"
#include "common/cards/narrator.h"
#include "common/cards/sea.h"

/* Pile j of a cut is row j of the torus, or column j. This is the pile's card number `a`. */
static card *card_in_pile(const torus *self, torus_axis axis, size_t j, size_t a)
{
    size_t stride = self->size[TORUS_COLUMNS];
    return &self->surface.cards[axis == TORUS_ROWS ? j * stride + a : a * stride + j];
}

/* Cuts the rows or the columns, above their home row. A pick adds the prover's choice below that.
 * The last row is turned, and then discarded. */
static void cut_along(table *t, torus *self, torus_axis axis, bool is_pick)
{
    uint32_t q = self->size[axis], depth = self->size[!axis], turned = depth + is_pick;
    card *matrix = self->matrix, *home = matrix + (size_t)depth * q;
    for (size_t a = 0; a < depth; a++)
        for (size_t j = 0; j < q; j++)
            matrix[a * q + j] = *card_in_pile(self, axis, j, a);
    memcpy(home, self->home[axis], q * sizeof *home);
    if (is_pick)
        table_choose(t, home + q, q);

    table_cut(t, matrix, turned + 1, q, turned);

    for (size_t a = 0; a < depth; a++)
        for (size_t j = 0; j < q; j++)
            *card_in_pile(self, axis, j, a) = matrix[a * q + j];
    memcpy(self->home[axis], home, q * sizeof *home);
    table_discard(t, matrix + (size_t)turned * q, q);
}

static void pick(table *t, surface *self)
{
    STEP(t, "torus.pick-row");
    cut_along(t, (torus *)self, TORUS_ROWS, true);
    STEP(t, "torus.pick-column");
    cut_along(t, (torus *)self, TORUS_COLUMNS, true);
    NARRATE(t, picked, self->cards[0]);
}

void torus_open(table *t, torus *out, cell_box window, const card *grid, const statement *s)
{
    uint32_t height = window.height + 1, width = window.width + 1, count = height * width;
    card *cards = allocate(count, sizeof *cards);
    for (uint32_t i = 0; i < count; i++) {
        bool is_dummy = i / width == window.height || i % width == window.width;
        uint32_t row = window.top + i / width, col = window.left + i % width;
        cards[i] = is_dummy ? table_place(t, CARD_DUMMY) : grid[row * s->cols + col];
        NARRATE(t, cell, cards[i], sea_index(s, row, col));
    }
    *out = (torus){
        .surface = {.cards = cards,
                    .pick = pick,
                    .below = width,
                    .right = 1,
                    .above = count - width,
                    .left = width - 1},
        .window = window,
        .size = {height, width},
        .matrix = allocate(count + 2 * max_u32(height, width), sizeof(card)),
    };

    /* In public: a home row of the prover's own could bring the window back shifted. */
    for (int axis = 0; axis < TORUS_AXES; axis++) {
        out->home[axis] = allocate(out->size[axis], sizeof(card));
        table_place_number(t, out->home[axis], out->size[axis], 0);
    }
}

void torus_close(table *t, torus *self, card *grid, const statement *s)
{
    STEP(t, "torus.rows-home");
    cut_along(t, self, TORUS_ROWS, false);
    STEP(t, "torus.columns-home");
    cut_along(t, self, TORUS_COLUMNS, false);

    cell_box w = self->window;
    for (uint32_t row = 0; row < w.height; row++) {
        const card *cards = card_in_pile(self, TORUS_ROWS, row, 0);
        memcpy(&grid[(w.top + row) * s->cols + w.left], cards, w.width * sizeof *cards);
        table_discard(t, cards + w.width, 1);
    }
    table_discard(t, card_in_pile(self, TORUS_ROWS, w.height, 0), w.width + 1);
    torus_free(self);
}

void torus_free(torus *self)
{
    free(self->surface.cards);
    free(self->home[TORUS_ROWS]);
    free(self->home[TORUS_COLUMNS]);
    free(self->matrix);
    *self = (torus){0};
}

bool torus_list_floods(outline *o, cell_box window, uint32_t area)
{
    uint32_t height = window.height + 1, width = window.width + 1;
    const surface_cuts cuts = {.pick = {{width + 2, height}, {height + 2, width}}};
    const cut_shape home[] = {{width + 1, height}, {height + 1, width}};
    return floods_list_cuts(o, area, &cuts) && outline_cuts(o, home, COUNT_OF(home));
}

uint32_t torus_spare_cards(cell_box window)
{
    uint32_t height = window.height + 1, width = window.width + 1;
    uint32_t dummies = height + width - 1, home = height + width, choice = max_u32(height, width);
    return dummies + home + choice + FLOOD_SPARE_CARDS;
}
