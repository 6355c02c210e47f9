#include "common/cards/sea.h"

#include <stdlib.h>

#include "common/base/memory.h"
#include "common/cards/chosen_cut.h"
#include "common/cards/narrator.h"

static bool is_open(const statement *s, uint32_t padded_row, uint32_t padded_col)
{
    if (padded_row < 1 || padded_row > s->rows || padded_col < 1 || padded_col > s->cols)
        return false;
    return s->kind == STATEMENT_SHIKAKU ||
           s->cells[(padded_row - 1) * s->cols + padded_col - 1] != CELL_BLOCKED;
}

void sea_lay(table *t, sea *grid, const statement *s)
{
    grid->q = sea_size(s);
    grid->stride = s->cols + 2;
    grid->cards = allocate((size_t)CHOSEN_CUT_ROWS * grid->q, sizeof *grid->cards);
    for (uint32_t i = 0; i < grid->q; i++) {
        bool open = is_open(s, i / grid->stride, i % grid->stride);
        grid->cards[i] = table_place(t, open ? SEA_EMPTY : SEA_DUMMY);
        NARRATE(t, cell, grid->cards[i], i);
    }
}

void sea_paint(table *t, card *c, int32_t from, int32_t to)
{
    table_show(t, *c, from);
    table_replace(t, c, to);
    NARRATE(t, painted, *c);
}

void sea_paint_chosen(table *t, sea *grid, int32_t from, int32_t to)
{
    chosen_cut_open(t, grid->cards, grid->q);
    NARRATE(t, say,
            "The picked card must show %d. A card with %d takes its place, so the flood has begun, "
            "and the verifier cannot tell where (paper, step 2).",
            from, to);
    sea_paint(t, &grid->cards[0], from, to);
    chosen_cut_close(t, grid->cards, grid->q);
}

void sea_show_required(table *t, const sea *grid, const statement *s, int32_t value)
{
    for (uint32_t i = 0; i < s->rows * s->cols; i++) {
        if (s->cells[i] != CELL_REQUIRED)
            continue;
        NARRATE(t, topic, "The required cell in row %u, column %u", i / s->cols + 1,
                i % s->cols + 1);
        NARRATE(t, point, i);
        NARRATE(t, say, "Its card must show %d, so the region holds this cell.", value);
        table_show(t, grid->cards[sea_index(s, i / s->cols, i % s->cols)], value);
    }
}

void sea_free(sea *grid)
{
    free(grid->cards);
    *grid = (sea){0};
}
