#include "prover/moves/attempt.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/cards/sea.h"
#include "prover/moves/list.h"

static void keep_if_wrong(void *out, const drawing *d, const statement *s, const problem *fault)
{
    attempt *a = out;
    if (fault != NULL) {
        a->drawn = duplicate(d->flags, (size_t)s->rows * s->cols);
        a->fault = *fault;
    }
}

load_result attempt_load(attempt *out, const char *puzzle_source, const char *solution_source,
                         const read_hints *hints, problem *why)
{
    *out = (attempt){0};
    return solution_load_drawn(&out->s, &out->solution, &(drawing_viewer){keep_if_wrong, out},
                               puzzle_source, solution_source, hints, why);
}

void attempt_free(attempt *a)
{
    free_secret(a->drawn, (size_t)a->s.rows * a->s.cols, 1);
    solution_free(&a->solution);
    statement_free(&a->s);
}

/* ---- What was drawn for one clue, or for the region: a flag for each card of the sea ---- */

/* Returns whether the shape grew. */
static bool join(uint8_t *a, uint8_t *b)
{
    bool differ = *a != *b;
    *a = *b = *a | *b;
    return differ;
}

static void spread_inside_walls(uint8_t *shape, const attempt *a)
{
    const statement *s = &a->s;
    for (bool grew = true; grew;) {
        grew = false;
        for (uint32_t row = 0; row < s->rows; row++) {
            for (uint32_t col = 0; col < s->cols; col++) {
                uint8_t *here = &shape[sea_index(s, row, col)],
                        walls = a->drawn[row * s->cols + col];
                if (col + 1 < s->cols && !(walls & WALL_RIGHT))
                    grew |= join(here, here + 1);
                if (row + 1 < s->rows && !(walls & WALL_BELOW))
                    grew |= join(here, here + s->cols + 2);
            }
        }
    }
}

static void find_shape(uint8_t *shape, const attempt *a, uint32_t clue_index)
{
    const statement *s = &a->s;
    memset(shape, 0, sea_size(s));
    if (s->kind == STATEMENT_SHIKAKU) {
        shape[sea_index(s, s->clues[clue_index].row, s->clues[clue_index].col)] = 1;
        spread_inside_walls(shape, a);
        return;
    }
    for (uint32_t cell = 0; cell < s->rows * s->cols; cell++)
        shape[sea_index(s, cell / s->cols, cell % s->cols)] = !(a->drawn[cell] & UNCLAIMED);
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

/* ---- Flooding any shape, as far as the rules allow and then one move further ---- */

enum {
    DRY = 1,
    WET
};

typedef struct {
    const statement *s;
    uint8_t *cells;
    uint32_t forward; /* 1 for down and right, -1 for up and left. */
} shape_flood;

/* The first dry cell, column after column; if `behind` is not 0, one with a wet cell that far
 * behind it. 0, which is a dummy, if there is none. */
static uint32_t next_dry(const shape_flood *f, uint32_t behind)
{
    uint32_t rows = f->s->rows, area = rows * f->s->cols;
    for (uint32_t i = 0; i < area; i++) {
        uint32_t place = f->forward == 1 ? i : area - 1 - i;
        uint32_t at = sea_index(f->s, place % rows, place / rows);
        if (f->cells[at] == DRY && (behind == 0 || f->cells[at - behind] == WET))
            return at;
    }
    return 0;
}

static void flood_shape(move_list *out, const statement *s, const uint8_t *shape, uint32_t area,
                        uint32_t forward)
{
    shape_flood f = {s, duplicate(shape, sea_size(s)), forward};
    uint32_t along = forward * (s->cols + 2), last = next_dry(&f, 0);
    bool turned = false;
    moves_add(out, last);
    for (uint32_t step = 1; step < area; step++) {
        f.cells[last] = WET;
        bool straight_on = !turned && last != 0 && f.cells[last + along] == DRY;
        uint32_t across = next_dry(&f, forward), source = last;
        bool turn = !turned && !straight_on;
        if (straight_on)
            last += along;
        else if (across != 0)
            source = (last = across) - forward;
        else if (turned && next_dry(&f, along) != 0) /* Only a second turn would get there. */
            turn = true;
        else if (next_dry(&f, 0) != 0) /* Nothing would. */
            source = next_dry(&f, 0) - forward;
        turned |= turn;
        moves_add(out, turn);
        moves_add(out, source);
    }
    free_secret(f.cells, sea_size(s), 1);
}

bool attempt_moves(move_list *out, const card_protocol *p, const attempt *a)
{
    const statement *s = &a->s;
    if (a->drawn == NULL) {
        moves_derive(out, p, s, &a->solution);
        return true;
    }

    bool floods = p == &flooding_protocol || p == &rectangle_protocol;
    uint8_t *shape = allocate(sea_size(s), 1);
    solution stand_in;
    solution_init(&stand_in, s);
    *out = (move_list){0};
    for (uint32_t i = 0; i < stand_in.rectangle_count; i++) {
        find_shape(shape, a, i);
        stand_in.rectangles[i] = box_round(shape, s);
        uint32_t area = s->kind == STATEMENT_SHIKAKU ? s->clues[i].area : s->region_size;
        for (int which = 0; floods && which < 2; which++)
            flood_shape(out, s, shape, area, which == 0 ? 1 : UINT32_MAX);
    }
    for (size_t cell = 0; cell < stand_in.cell_count; cell++)
        stand_in.cells[cell] = !(a->drawn[cell] & UNCLAIMED);
    if (!floods)
        moves_derive(out, p, s, &stand_in);
    solution_free(&stand_in);
    free_secret(shape, sea_size(s), 1);
    return floods || s->kind == STATEMENT_CONNECTED;
}
