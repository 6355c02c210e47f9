#include "common/cards/candidates.h"

#include "common/base/minmax.h"

/* The candidates that share their top and their height. */
typedef struct {
    uint32_t top, height;
    uint32_t min_width, max_width;
    extent room;
} band;

static extent narrower(extent a, extent b)
{
    return (extent){(uint16_t)min_u32(a.left, b.left), (uint16_t)min_u32(a.right, b.right)};
}

static extent wider(extent a, extent b)
{
    return (extent){a.left > b.left ? a.left : b.left, a.right > b.right ? a.right : b.right};
}

/* The free cells on each side of the clue's column, up to `limit`. */
static extent free_run(const statement *s, uint32_t row, uint32_t col, extent limit)
{
    const uint32_t *cell = &s->cells[row * s->cols + col];
    extent run = {0, 0};
    while (run.left < limit.left && cell[-1 - run.left] == CELL_FREE)
        run.left++;
    while (run.right < limit.right && cell[1 + run.right] == CELL_FREE)
        run.right++;
    return run;
}

static void measure_room(candidates *c, const statement *s)
{
    uint32_t row = c->clue.row, col = c->clue.col;
    c->room[row] = free_run(s, row, col, (extent){(uint16_t)col, (uint16_t)(s->cols - 1 - col)});
    for (; row > 0 && s->cells[(row - 1) * s->cols + col] == CELL_FREE; row--)
        c->room[row - 1] = free_run(s, row - 1, col, c->room[row]);
    c->room_top = row;
    for (row = c->clue.row + 1; row < s->rows && s->cells[row * s->cols + col] == CELL_FREE; row++)
        c->room[row] = free_run(s, row, col, c->room[row - 1]);
    c->room_end = row;
}

/* Moves to the next top and height that span the clue's row and can make up its area. */
static bool next_rows(band *b, const candidates *c)
{
    if (b->height > 0 && b->top < c->clue.row && b->top + b->height < c->room_end) {
        b->top++;
        return true;
    }
    do
        b->height++;
    while (b->height <= c->room_end - c->room_top && c->clue.area != CLUE_ANY &&
           c->clue.area % b->height != 0);
    b->top = c->clue.row - min_u32(c->clue.row - c->room_top, b->height - 1);
    return b->height <= c->room_end - c->room_top;
}

/* Start with {0}. Skips the bands that are empty. */
static bool next_band(band *b, const candidates *c)
{
    while (next_rows(b, c)) {
        b->room = narrower(c->room[b->top], c->room[b->top + b->height - 1]);
        uint32_t widest = b->room.left + 1u + b->room.right;
        b->min_width = c->clue.area == CLUE_ANY ? 1 : c->clue.area / b->height;
        b->max_width = c->clue.area == CLUE_ANY ? widest : b->min_width;
        if (b->max_width <= widest)
            return true;
    }
    return false;
}

/* How far the band's rectangles of this width extend. */
static extent extent_at(const band *b, uint32_t width)
{
    return narrower(b->room, (extent){(uint16_t)(width - 1), (uint16_t)(width - 1)});
}

static uint32_t band_count(const band *b)
{
    extent e = extent_at(b, b->max_width);
    return b->min_width < b->max_width ? (e.left + 1u) * (e.right + 1u)
                                       : e.left + e.right + 2u - b->max_width;
}

void candidates_find(candidates *out, const statement *s, uint32_t clue_index)
{
    out->clue = s->clues[clue_index];
    out->count = out->reach_size = 0;
    out->reach_top = out->reach_end = out->clue.row;
    measure_room(out, s);
    for (uint32_t row = out->room_top; row < out->room_end; row++)
        out->reach[row] = (extent){0, 0};

    /* A band is noted at its first and last rows only. It also reaches every row between them. */
    for (band b = {0}; next_band(&b, out);) {
        uint32_t bottom = b.top + b.height - 1;
        out->count += band_count(&b);
        out->reach[b.top] = wider(out->reach[b.top], extent_at(&b, b.max_width));
        out->reach[bottom] = wider(out->reach[bottom], extent_at(&b, b.max_width));
        out->reach_top = min_u32(out->reach_top, b.top);
        out->reach_end = bottom < out->reach_end ? out->reach_end : bottom + 1;
    }
    for (uint32_t row = out->reach_top; row < out->clue.row; row++)
        out->reach[row + 1] = wider(out->reach[row + 1], out->reach[row]);
    for (uint32_t end = out->reach_end; end > out->clue.row + 1; end--)
        out->reach[end - 2] = wider(out->reach[end - 2], out->reach[end - 1]);

    for (uint32_t row = out->reach_top; row < out->reach_end; row++)
        out->reach_size += out->reach[row].left + 1u + out->reach[row].right;
}

bool candidates_exist(const candidates *c, problem *why)
{
    return c->count > 0 ||
           FAIL(why, "no rectangle of area %u fits round the clue in row %u, column %u",
                c->clue.area, c->clue.row + 1, c->clue.col + 1);
}

cell_box candidates_window(const candidates *c)
{
    extent e = c->reach[c->clue.row]; /* Every candidate spans this row. */
    return (cell_box){c->reach_top, c->clue.col - e.left, c->reach_end - c->reach_top,
                      e.left + 1u + e.right};
}

void candidates_visit(const candidates *c, candidate_visitor *visit, void *context)
{
    uint32_t index = 0, col = c->clue.col;
    for (band b = {0}; next_band(&b, c);) {
        for (uint32_t width = b.min_width; width <= b.max_width; width++) {
            extent e = extent_at(&b, width);
            for (uint32_t left = col - e.left; left + width - 1 <= col + e.right; left++)
                visit(context, index++, (candidate){b.top, left, b.height, width});
        }
    }
}

void candidates_list_reach(uint32_t *cells, const candidates *c, uint32_t cols)
{
    for (uint32_t row = c->reach_top; row < c->reach_end; row++) {
        uint32_t middle = row * cols + c->clue.col;
        uint32_t last = middle + c->reach[row].right;
        for (uint32_t cell = middle - c->reach[row].left; cell <= last; cell++)
            *cells++ = cell;
    }
}
