/* The rules that a drawing must keep. Messages count rows and columns from 1. */
#include <stdio.h>

#include "common/base/memory.h"
#include "prover/solution/drawing.h"

#define PLACE(d, index) (index) / (d)->cols + 1, (index) % (d)->cols + 1

/* Cells joined without crossing a wall. */
typedef struct {
    uint32_t *cells, count;
    uint8_t *seen; /* Of this piece and all before it. */
    rectangle box;
} piece;

static void reach(piece *p, uint32_t cell)
{
    if (!p->seen[cell])
        p->cells[p->count++] = cell;
    p->seen[cell] = 1;
}

/* `start` is the piece's first cell in reading order. */
static void gather(piece *p, const drawing *d, uint32_t start)
{
    uint32_t left = d->cols, right = 0, bottom = 0;
    p->count = 0;
    reach(p, start);
    for (uint32_t next = 0; next < p->count; next++) {
        uint32_t cell = p->cells[next], row = cell / d->cols, col = cell % d->cols;
        left = col < left ? col : left;
        right = col > right ? col : right;
        bottom = row > bottom ? row : bottom;
        if (col + 1 < d->cols && !(d->flags[cell] & WALL_RIGHT))
            reach(p, cell + 1);
        if (row + 1 < d->rows && !(d->flags[cell] & WALL_BELOW))
            reach(p, cell + d->cols);
        if (col > 0 && !(d->flags[cell - 1] & WALL_RIGHT))
            reach(p, cell - 1);
        if (row > 0 && !(d->flags[cell - d->cols] & WALL_BELOW))
            reach(p, cell - d->cols);
    }
    p->box = (rectangle){start / d->cols, left, bottom - start / d->cols + 1, right - left + 1};
}

static bool is_rectangle(const piece *p)
{
    return p->count == p->box.height * p->box.width;
}

/* Puts the piece's name in front of the broken rule. */
static bool blame(const piece *p, const drawing *d, problem *why)
{
    char label[32] = "";
    if (d->labels != NULL)
        snprintf(label, sizeof label, " '%.*s'", QUOTED(d->labels[p->cells[0]]));
    problem rule = *why;
    return FAIL(why, "the %s%s at row %u, column %u %s", is_rectangle(p) ? "rectangle" : "region",
                label, PLACE(d, p->cells[0]), rule.text);
}

static bool check_shape(const piece *p, const drawing *d, problem *why)
{
    if (!is_rectangle(p))
        return FAIL(why, "is not a rectangle: its %u cells spread over %u rows and %u columns",
                    p->count, p->box.height, p->box.width);
    for (uint32_t i = 0; i < p->count; i++) {
        uint32_t cell = p->cells[i];
        bool right = d->flags[cell] & WALL_RIGHT && cell % d->cols + 1 < p->box.left + p->box.width;
        bool below = d->flags[cell] & WALL_BELOW && cell / d->cols + 1 < p->box.top + p->box.height;
        if (right || below)
            return FAIL(why, "has a stray border inside it, %s row %u, column %u",
                        right ? "to the right of" : "below", PLACE(d, cell));
    }
    return true;
}

static bool check_clue(uint32_t *clue_cell, const piece *p, const drawing *d, const statement *s,
                       problem *why)
{
    uint32_t clues = 0, found[2] = {0};
    for (uint32_t i = 0; i < p->count; i++)
        if (s->cells[p->cells[i]] != CELL_FREE && clues++ < 2)
            found[clues - 1] = p->cells[i];
    if (clues == 0)
        return FAIL(why, "holds no clue; it must hold exactly one");
    if (clues > 1)
        return FAIL(why,
                    "holds %u clues (row %u, column %u; row %u, column %u%s); it must hold exactly "
                    "one%s",
                    clues, PLACE(d, found[0]), PLACE(d, found[1]), clues > 2 ? "; ..." : "",
                    d->labels == NULL ? ", so the solution is incomplete" : "");
    *clue_cell = found[0];
    if (s->cells[found[0]] != CLUE_ANY && s->cells[found[0]] != p->count)
        return FAIL(why, "has area %u, but its clue is %u", p->count, s->cells[found[0]]);
    return true;
}

static void flag(drawing *d, const piece *p)
{
    for (uint32_t i = 0; i < p->count; i++)
        d->flags[p->cells[i]] |= FAULTY;
}

static bool check_puzzle(solution *out, drawing *d, const statement *s, piece *p, problem *why)
{
    uint32_t area = s->rows * s->cols, faults = 0, unclaimed = 0, first_unclaimed = 0;
    uint32_t *clue_at = allocate(area, sizeof *clue_at);
    for (uint32_t i = 0; i < s->clue_count; i++)
        clue_at[s->clues[i].row * s->cols + s->clues[i].col] = i;

    problem later;
    for (uint32_t start = 0, clue_cell; start < area; start++) {
        if (p->seen[start])
            continue;
        gather(p, d, start);
        problem *fault = faults == 0 ? why : &later;
        if (d->flags[start] & UNCLAIMED) {
            first_unclaimed = unclaimed == 0 ? start : first_unclaimed;
            unclaimed += p->count;
            flag(d, p);
        } else if (check_shape(p, d, fault) && check_clue(&clue_cell, p, d, s, fault)) {
            out->rectangles[clue_at[clue_cell]] = p->box;
        } else {
            faults += !blame(p, d, fault);
            flag(d, p);
        }
    }
    free_secret(clue_at, area, sizeof *clue_at);
    if (d->overlaps) {
        d->flags[d->overlap] |= FAULTY;
        return FAIL(why, "two rectangles overlap at row %u, column %u", PLACE(d, d->overlap));
    }
    if (unclaimed > 0)
        return FAIL(why,
                    "the solution is incomplete: no rectangle covers row %u, column %u (%u of %u "
                    "cells are left)",
                    PLACE(d, first_unclaimed), unclaimed, area);
    return faults == 0;
}

static bool check_region_cells(drawing *d, const statement *s, problem *why)
{
    bool ok = true;
    for (uint32_t i = s->rows * s->cols; i-- > 0;) {
        bool inside = !(d->flags[i] & UNCLAIMED);
        if (s->cells[i] == (inside ? CELL_BLOCKED : CELL_REQUIRED)) {
            d->flags[i] |= FAULTY;
            ok = FAIL(why, "the region %s cell at row %u, column %u",
                      inside ? "covers the blocked" : "misses the required", PLACE(d, i));
        }
    }
    return ok;
}

static bool check_region(solution *out, drawing *d, const statement *s, piece *p, problem *why)
{
    if (!check_region_cells(d, s, why))
        return false;
    uint32_t pieces = 0, first = 0;
    for (uint32_t start = 0; start < s->rows * s->cols; start++) {
        if (p->seen[start] || d->flags[start] & UNCLAIMED)
            continue;
        gather(p, d, start);
        if (pieces++ > 0) {
            flag(d, p);
            return FAIL(why,
                        "the region is not connected: no path in it leads from row %u, column %u "
                        "to row %u, column %u",
                        PLACE(d, first), PLACE(d, start));
        }
        first = start;
    }
    if (pieces == 0)
        return FAIL(why, "the region is empty; mark its %u cells with 'O'", s->region_size);
    bool ok = s->kind == STATEMENT_CONNECTED || check_shape(p, d, why);
    if (ok && p->count != s->region_size)
        ok = FAIL(why, "has %u cells, but the size is %u", p->count, s->region_size);
    if (!ok) {
        flag(d, p);
        return blame(p, d, why);
    }
    for (size_t i = 0; i < out->cell_count; i++)
        out->cells[i] = p->seen[i];
    if (s->kind == STATEMENT_RECTANGLE)
        out->rectangles[0] = p->box;
    return true;
}

bool drawing_check(solution *out, drawing *d, const statement *s, problem *why)
{
    size_t area = (size_t)s->rows * s->cols;
    piece p = {.cells = allocate(area, sizeof *p.cells), .seen = allocate(area, 1)};
    solution_init(out, s);
    bool ok = (s->kind == STATEMENT_SHIKAKU ? check_puzzle : check_region)(out, d, s, &p, why);
    if (!ok)
        solution_free(out);
    free_secret(p.cells, area, sizeof *p.cells);
    free_secret(p.seen, area, 1);
    return ok;
}
