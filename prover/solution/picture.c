#include "prover/solution/picture.h"

#include "common/puzzle/draw.h"

enum {
    UP = 1,
    DOWN = 2,
    LEFT = 4,
    RIGHT = 8
};

static const char *junction(unsigned arms, bool unicode)
{
    static const char *const boxes[] = {" ", "╵", "╷", "│", "╴", "┘", "┐", "┤",
                                        "╶", "└", "┌", "├", "─", "┴", "┬", "┼"};
    if (unicode || arms == 0)
        return boxes[arms];
    return arms == (UP | DOWN) ? "|" : arms == (LEFT | RIGHT) ? "-" : "+";
}

/* These two take any row and column, and see no wall outside the frame. */
static bool wall_left_of(const drawing *d, uint32_t row, uint32_t col)
{
    return row < d->rows &&
           (col == 0 || col == d->cols || d->flags[row * d->cols + col - 1] & WALL_RIGHT);
}

static bool wall_above(const drawing *d, uint32_t row, uint32_t col)
{
    return col < d->cols &&
           (row == 0 || row == d->rows || d->flags[(row - 1) * d->cols + col] & WALL_BELOW);
}

static void draw_walls_above(buffer *out, const drawing *d, uint32_t row, int width, bool unicode)
{
    for (uint32_t col = 0; col <= d->cols; col++) {
        unsigned arms = UP * wall_left_of(d, row - 1, col) | DOWN * wall_left_of(d, row, col) |
                        LEFT * wall_above(d, row, col - 1) | RIGHT * wall_above(d, row, col);
        buffer_printf(out, "%s", junction(arms, unicode));
        for (int i = 0; col < d->cols && i < width + 2; i++)
            buffer_printf(out, "%s", junction(arms & RIGHT ? LEFT | RIGHT : 0, unicode));
    }
    buffer_printf(out, "\n");
}

void picture_walls(buffer *out, const drawing *d, const statement *s, bool unicode)
{
    int width = statement_cell_width(s);
    for (uint32_t row = 0; row < d->rows; row++) {
        draw_walls_above(out, d, row, width, unicode);
        for (uint32_t col = 0; col < d->cols; col++) {
            uint32_t cell = row * d->cols + col;
            cell_name name = statement_cell_name(s, cell);
            bool in_region = kind_of(s)->is_region && !(d->flags[cell] & UNCLAIMED);
            if (s->cells[cell] == CELL_FREE)
                name.text[0] = in_region ? '*' : ' ';
            buffer_printf(out, "%s %*s%c",
                          junction(wall_left_of(d, row, col) ? UP | DOWN : 0, unicode), width,
                          name.text, d->flags[cell] & FAULTY ? '!' : ' ');
        }
        buffer_printf(out, "%s\n", junction(UP | DOWN, unicode));
    }
    draw_walls_above(out, d, d->rows, width, unicode);
}
