/* Records that each give a clue's row, column and value. Whatever the text leaves unsaid is tried
 * both ways: the order of the fields and of the sides, and whether they count from 0 or 1. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/puzzle/tables/readings.h"

typedef struct {
    uint32_t rows, cols, base;
    uint32_t row_at, col_at, value_at; /* In a record. */
} plan;

static bool plan_size(plan *p, const table *t, unsigned way, const read_hints *hints)
{
    const stated_size *size = &t->size;
    bool named = size->rows != 0 && size->cols != 0;
    if (hints->rows != 0 || named) {
        p->rows = named ? size->rows : hints->rows;
        p->cols = named ? size->cols : hints->cols;
        return way == 0;
    }
    /* One of two lone numbers may be the side of a square. */
    p->rows = size->sides[way % 2];
    p->cols = size->sides[way < 2 ? 1 - way : way % 2];
    return way == 0 || (size->sides[0] != size->sides[1] && (way == 1 || size->is_guess));
}

static bool plan_fields(plan *p, const table *t, unsigned way)
{
    uint32_t column_first = way & 1, value_first = way >> 1;
    p->value_at = value_first ? 0 : 2;
    p->row_at = value_first + column_first;
    p->col_at = value_first + 1 - column_first;
    if (fields_are_named(t->fields))
        return t->fields[p->row_at] == FIELD_ROW && t->fields[p->col_at] == FIELD_COL &&
               t->fields[p->value_at] == FIELD_VALUE;
    return true;
}

static uint32_t number_at(const table *t, uint32_t record, uint32_t place)
{
    uint32_t number;
    word_ordinal(&number, t->grid.cells[3 * record + place]);
    return number;
}

static bool place_clues(uint32_t *cells, const plan *p, const table *t, const document *doc,
                        problem *why)
{
    for (uint32_t i = 0; i < t->grid.rows; i++) {
        uint32_t row = number_at(t, i, p->row_at), col = number_at(t, i, p->col_at);
        uint32_t value = number_at(t, i, p->value_at);
        if (row - p->base >= p->rows || col - p->base >= p->cols)
            return FAIL_AT(why, doc, t->grid.cells[3 * i],
                           "the clues of this list do not fit %u rows and %u columns, counted "
                           "from 0 or from 1: one is at row %u, column %u%s",
                           p->rows, p->cols, row, col,
                           row - p->base < p->cols && col - p->base < p->rows
                               ? "; width and height may be swapped"
                               : "");
        uint32_t *cell = &cells[(row - p->base) * p->cols + col - p->base];
        if (*cell != CELL_FREE)
            return FAIL_AT(why, doc, t->grid.cells[3 * i],
                           "the list has two clues at row %u, column %u", row, col);
        *cell = value;
    }
    return true;
}

static bool check_sum(const plan *p, const table *t, problem *why)
{
    uint64_t sum = 0;
    for (uint32_t i = 0; i < t->grid.rows; i++)
        sum += number_at(t, i, p->value_at);
    return sum == p->rows * p->cols ||
           FAIL(why, "the clues of the list sum to %" PRIu64 ", but the grid's area is %u", sum,
                p->rows * p->cols);
}

reading_result read_as_clue_list(reading *out, const table *t, unsigned way,
                                 const reading_context *c, problem *why)
{
    plan p = {.base = way & 1};
    bool named = fields_are_named(t->fields);
    *out = (reading){.is_stated = true};
    if (t->grid.cols != 3 || !c->genre->sums_to_area || !plan_fields(&p, t, way >> 1 & 3) ||
        !plan_size(&p, t, way >> 3, c->hints) ||
        (t->size.base_plus_one != 0 && t->size.base_plus_one != p.base + 1))
        return READING_NONE;
    /* What could be a grid three cells wide is at fault as a grid. */
    bool is_likely = named || (t->grid.rows > 1 && table_is_dense(t) &&
                               !sides_match((uint32_t[]){p.rows, p.cols}, t->grid.rows, 3));
    reading_result failure = is_likely ? READING_FAULTY : READING_NONE;
    if (p.rows == 0) {
        (void)FAIL_AT(why, c->doc, t->extent,
                      "this looks like a list of clues, but nothing gives the grid's size; pass "
                      "--size ROWSxCOLS");
        return is_likely ? READING_SHAPELESS : READING_NONE;
    }
    if (!grid_check_sides(p.rows, p.cols, why) || !hints_allow(c->hints, p.rows, p.cols, why) ||
        !check_sum(&p, t, why))
        return failure;

    snprintf(out->how, sizeof out->how, "%s first and from %u, in %u rows",
             p.row_at < p.col_at ? "row" : "column", p.base, p.rows);
    uint32_t *cells = allocate((size_t)p.rows * p.cols, sizeof *cells);
    bool ok = place_clues(cells, &p, t, c->doc, why) &&
              statement_make(&out->puzzle, c->genre->kind->number, p.rows, p.cols, cells, 0, why);
    free(cells);
    return ok ? READING_FOUND : failure;
}
