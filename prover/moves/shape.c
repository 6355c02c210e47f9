#include "prover/moves/shape.h"

#include "common/base/memory.h"
#include "common/cards/sea.h"

/* Returns whether the shape grew. */
static bool join(uint8_t *a, uint8_t *b)
{
    bool differ = *a != *b;
    *a = *b = *a | *b;
    return differ;
}

static void spread_inside_walls(uint8_t *shape, const statement *s, const drawing *d)
{
    for (bool grew = true; grew;) {
        grew = false;
        for (uint32_t row = 0; row < s->rows; row++) {
            for (uint32_t col = 0; col < s->cols; col++) {
                uint8_t *here = &shape[sea_index(s, row, col)],
                        walls = d->flags[row * s->cols + col];
                if (col + 1 < s->cols && !(walls & WALL_RIGHT))
                    grew |= join(here, here + 1);
                if (row + 1 < s->rows && !(walls & WALL_BELOW))
                    grew |= join(here, here + s->cols + 2);
            }
        }
    }
}

uint8_t *shape_of_clue(const statement *s, const drawing *d, uint32_t clue_index)
{
    uint8_t *shape = allocate(sea_size(s), 1);
    shape[sea_index(s, s->clues[clue_index].row, s->clues[clue_index].col)] = 1;
    spread_inside_walls(shape, s, d);
    return shape;
}

uint8_t *shape_of_region(const statement *s, const drawing *d)
{
    uint8_t *shape = allocate(sea_size(s), 1);
    for (uint32_t cell = 0; cell < s->rows * s->cols; cell++)
        shape[sea_index(s, cell / s->cols, cell % s->cols)] = !(d->flags[cell] & UNCLAIMED);
    return shape;
}

void shape_free(uint8_t *shape, const statement *s)
{
    free_secret(shape, sea_size(s), 1);
}

static rectangle box_round(const uint8_t *shape, const statement *s)
{
    uint32_t top = s->rows, left = s->cols, bottom = 0, right = 0;
    for (uint32_t cell = 0; cell < s->rows * s->cols; cell++) {
        uint32_t row = cell / s->cols, col = cell % s->cols;
        if (!shape[sea_index(s, row, col)])
            continue;
        top = row < top ? row : top, left = col < left ? col : left;
        bottom = row, right = col > right ? col : right;
    }
    return (rectangle){top, left, bottom - top + 1, right - left + 1};
}

void shape_boxes(solution *out, const statement *s, const drawing *d)
{
    solution_init(out, s);
    for (uint32_t i = 0; i < s->clue_count; i++) {
        uint8_t *shape = shape_of_clue(s, d, i);
        out->rectangles[i] = box_round(shape, s);
        shape_free(shape, s);
    }
}
