#include "common/base/secret.h"
#include "common/cards/sea.h"
#include "prover/moves/list.h"

/* A cell outside the grid becomes the first dummy, which no flood accepts. */
static void add_cell(move_list *out, const statement *s, uint32_t row, uint32_t col)
{
    uint32_t inside = ct_less(row, s->rows) & ct_less(col, s->cols);
    moves_add(out, inside & sea_index(s, row, col));
}

/* Fills column after column from a corner. `forward` is 1 for down and right, -1 for up and left.
 */
static void flood_moves(move_list *out, const statement *s, uint32_t row, uint32_t col,
                        uint32_t forward, uint32_t height, uint32_t area)
{
    add_cell(out, s, row, col);
    uint32_t along = 0, across = 0; /* The cell to paint: step mod height, and step / height. */
    for (uint32_t step = 1; step < area; step++) {
        uint32_t next_column = ct_equal(along + 1, height);
        along = ct_select(next_column, 0, along + 1);
        across += next_column & 1;

        /* `step` is hidden so that the compiler cannot count the loop from the secret height. */
        moves_add(out, ct_equal((uint32_t)ct_opaque(step), height) & 1);
        uint32_t turned = ct_less(0, across) & 1;
        add_cell(out, s, row + forward * (along - 1 + turned), col + forward * (across - turned));
    }
}

void floods_moves(move_list *out, const statement *s, const rectangle *z, uint32_t area)
{
    flood_moves(out, s, z->top, z->left, 1, z->height, area);
    flood_moves(out, s, z->top + z->height - 1, z->left + z->width - 1, UINT32_MAX, z->height,
                area);
}

void flooding_moves(move_list *out, const statement *s, const solution *sol)
{
    for (uint32_t i = 0; i < s->clue_count; i++)
        floods_moves(out, s, &sol->rectangles[i], s->clues[i].area);
}
