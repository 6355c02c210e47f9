/* A table whose cells are those of the puzzle. One long row may have to be folded. */
#include <stdio.h>

#include "common/base/memory.h"
#include "common/puzzle/tables/readings.h"

enum {
    LONGEST_PLAIN_ROW = 16 /* A line up to this long is one row, whether or not it can be solved. */
};

/* x, null and their like are blanks only in a grid that spells its blanks in no other way. */
static bool has_own_blank(const table *t, const genre *g)
{
    span blank = {0};
    uint32_t value;
    problem no_cell;
    for (size_t i = 0; i < table_area(t); i++) {
        span cell = t->grid.cells[i];
        word_class class = classify(cell);
        if (class == WORD_NOTHING && g->read_typed(&value, cell, 1, &no_cell))
            continue;
        if (class == WORD_NOTHING && blank.size == 0)
            blank = cell;
        if (class == WORD_MARK || (class == WORD_ZERO && g->sums_to_area) ||
            (class == WORD_NOTHING && cell.size != blank.size))
            return false;
    }
    /* In Shakashaka, programs use -1 for white and for black alike. */
    return g->sums_to_area || !span_is(blank, "-1");
}

static bool read_cells(uint32_t *cells, const table *t, const reading_context *c, problem *why)
{
    const genre *g = c->genre;
    const span *dash = NULL, *dot = NULL;
    bool own_blank = has_own_blank(t, g);
    uint64_t sum = 0;
    for (uint32_t i = 0; i < table_area(t); i++) {
        const span *cell = &t->grid.cells[i];
        bool is_blank = own_blank && classify(*cell) == WORD_NOTHING &&
                        !g->read_typed(&cells[i], *cell, 1, why);
        if (is_blank)
            cells[i] = CELL_FREE;
        else if (!grid_read_cell(&cells[i], c->doc, &t->grid, i, g->read_typed, why))
            return false;
        dash = dash == NULL && span_is(*cell, "-") ? cell : dash;
        dot = span_is(*cell, ".") ? cell : dot;
        sum += cells[i] == CLUE_ANY ? 0 : cells[i];
    }
    if (dash == NULL || dot == NULL)
        return true;
    if (!g->sums_to_area)
        return FAIL_AT(why, c->doc, *dash,
                       "beside '.', a '-' may be a white cell or part of a rule; write '.' or "
                       "remove the line");
    /* pzprv3 writes '.' for a blank and '-' for an open clue. Only a full sum rules that out. */
    return sum >= table_area(t) || FAIL_AT(why, c->doc, *dash, DASH_BESIDE_DOT);
}

/* Whether the cells can be cut into stretches that each hold one clue, which is their length. */
static bool is_solvable_row(const uint32_t *cells, uint32_t count)
{
    /* The stretches so far can end anywhere from `first` to `last`. */
    uint32_t first = 0, last = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (cells[i] == CELL_FREE)
            continue;
        last = last < i ? last : i;
        if (first > last)
            return false;
        first = cells[i] == CLUE_ANY || first + cells[i] <= i ? i + 1 : first + cells[i];
        last = cells[i] == CLUE_ANY ? count : last + cells[i];
    }
    return first <= count && count <= last;
}

/* The number of rows in the squarest grid of so many cells. */
static uint32_t squarest(uint32_t count)
{
    uint32_t rows = 1;
    for (uint32_t side = 2; side * side <= count; side++)
        rows = count % side == 0 ? side : rows;
    return rows;
}

static bool is_line(const table *t)
{
    if (t->form == TABLE_NESTED)
        return t->grid.rows == 1; /* As in array([0, 2]). */
    return (t->grid.rows == 1 || t->grid.cols == 1) && t->form != TABLE_BARS &&
           t->form < TABLE_NESTED;
}

/* Whether each row would be a whole puzzle if it were folded, and is none as it stands. */
static bool rows_are_puzzles(const uint32_t *cells, const table *t)
{
    const text_grid *grid = &t->grid;
    uint32_t side = squarest(grid->cols);
    if (grid->rows < 2 || grid->cols < LONGEST_PLAIN_ROW || side == 1 ||
        (side * side != grid->cols && grid->rows < 4 && !t->is_trimmed))
        return false;
    uint32_t solvable = 0;
    for (uint32_t row = 0; row < grid->rows; row++, cells += grid->cols) {
        uint64_t sum = 0;
        for (uint32_t col = 0; col < grid->cols; col++)
            sum += cells[col];
        if (sum != grid->cols)
            return false;
        solvable += is_solvable_row(cells, grid->cols);
    }
    /* Rows taken out of code or prose have nothing else to tie them together. */
    return t->is_trimmed || 2 * solvable < grid->rows;
}

/* Whether a number in the text could be a side of a grid with this many cells. */
static bool holds_a_side(span text, uint32_t count)
{
    for (uint32_t side; text.size > 0;) {
        if (!take_number(&side, &text))
            text = span_after(text, 1);
        else if (side > 1 && side < count && count % side == 0)
            return true;
    }
    return false;
}

/* A program may give a flat array's size under any name, or as in reshape(3, 5). */
static bool may_have_size(const table *t, span text)
{
    uint32_t count = (uint32_t)table_area(t);
    span before = {text.data, (size_t)(t->grid.cells->data - text.data)};
    return span_has_any(before, t->form == TABLE_SHEET ? "[{" : "([{") &&
           (holds_a_side(before, count) ||
            holds_a_side(span_past(text, t->grid.cells[count - 1]), count));
}

/* For a table whose size nothing confirms. */
static bool check_shape(const uint32_t *cells, const table *t, const reading_context *c,
                        problem *why)
{
    const text_grid *grid = &t->grid;
    uint32_t count = (uint32_t)table_area(t), rows = squarest(count);
    bool sums = c->genre->sums_to_area;
    bool is_bare = t->form == TABLE_SHEET || (!sums && t->form == TABLE_ROWS && !t->is_trimmed);
    if (is_line(t) && rows > 1 && (!is_bare || count > LONGEST_PLAIN_ROW) &&
        !(sums && count <= GRID_MAX_SIDE && is_solvable_row(cells, count) &&
          !may_have_size(t, span_of(&c->doc->text))))
        return FAIL_AT(why, c->doc, t->extent,
                       "these %u cells do not show where a row ends; pass --size ROWSxCOLS, such "
                       "as %ux%u",
                       count, rows, count / rows);
    if (sums && rows_are_puzzles(cells, t))
        return FAIL_AT(why, c->doc, t->extent,
                       "each row may be a puzzle of its own, which makes %u puzzles; keep one in "
                       "the file or, if it is all one, pass --size %ux%u",
                       grid->rows, grid->rows, grid->cols);
    /* Without a sum, nothing tells a white edge from the margin of a spreadsheet. */
    bool filled[4] = {false};
    for (uint32_t row = 0; row < grid->rows; row++) {
        for (uint32_t col = 0; col < grid->cols; col++) {
            bool here = grid->cells[row * grid->cols + col].size > 0;
            filled[0] |= here && row == 0;
            filled[1] |= here && row + 1 == grid->rows;
            filled[2] |= here && col == 0;
            filled[3] |= here && col + 1 == grid->cols;
        }
    }
    return sums || !t->is_fields || (filled[0] && filled[1] && filled[2] && filled[3]) ||
           FAIL_AT(why, c->doc, t->extent,
                   "an empty row or column at the edge may not belong to the puzzle; write '.' in "
                   "the white cells, or pass --size ROWSxCOLS");
}

/* Sets the shape that the text or --size asks of a row of cells. False if there is no such way. */
static bool fold(uint32_t shape[2], const table *t, unsigned way, const read_hints *hints)
{
    const stated_size *size = &t->size;
    uint32_t count = (uint32_t)table_area(t), rows = hints->rows;
    if (!is_line(t) && t->form != TABLE_FLAT)
        return way == 0;
    if (rows == 0 && (size->rows != 0 || size->cols != 0))
        rows = size->rows != 0 ? size->rows : count / size->cols;
    if (rows == 0 && (uint64_t)size->sides[0] * size->sides[1] == count &&
        !sides_match(size->sides, shape[0], shape[1]))
        rows = size->sides[way];
    else if (way > 0)
        return false;
    /* The lines of a list count against a size that is only the other way round. */
    if (rows != 0 && count % rows == 0 && (is_line(t) || rows != shape[1])) {
        shape[0] = rows;
        shape[1] = count / rows;
    }
    return true;
}

static bool check_size(reading *out, const uint32_t shape[2], const table *t,
                       const reading_context *c, problem *why)
{
    const stated_size *size = &t->size;
    uint32_t rows = size->rows != 0 ? size->rows : shape[0];
    uint32_t cols = size->cols != 0 ? size->cols : shape[1];
    bool named = size->rows != 0 && size->cols != 0, fits = rows == shape[0] && cols == shape[1];
    bool swapped = !fits && rows == shape[1] && cols == shape[0];
    bool bare_fits = sides_match(size->sides, shape[0], shape[1]);
    out->is_stated = c->hints->rows != 0 || (fits && (named || out->is_folded)) || bare_fits;
    /* The lines of a plain grid settle the order, but a program may list columns. */
    if (swapped && t->form <= TABLE_BARS)
        fits = true;
    if (!fits && ((named && !size->is_borrowed) || t->form == TABLE_FLAT))
        return FAIL_AT(why, c->doc, t->extent,
                       "the height is given as %u and the width as %u, but the grid has %u rows "
                       "and %u columns%s",
                       rows, cols, shape[0], shape[1],
                       swapped ? "; width and height may be swapped" : "");
    if (size->sides[0] != 0 && !size->is_guess && !bare_fits && t->form != TABLE_SHEET)
        return FAIL_AT(why, c->doc, t->extent,
                       "the size is given as %u by %u, but the grid has %u rows and %u columns",
                       size->sides[0], size->sides[1], shape[0], shape[1]);
    return hints_allow(c->hints, shape[0], shape[1], why);
}

reading_result read_as_grid(reading *out, const table *t, unsigned way, const reading_context *c,
                            problem *why)
{
    uint32_t shape[2] = {t->grid.rows, t->grid.cols};
    *out = (reading){0};
    if (!fold(shape, t, way, c->hints))
        return READING_NONE;
    out->is_folded = shape[0] != t->grid.rows;
    snprintf(out->how, sizeof out->how, "%u rows of %u cells", shape[0], shape[1]);
    if (table_area(t) > GRID_MAX_SIDE * GRID_MAX_SIDE && !grid_check_sides(shape[0], shape[1], why))
        return READING_FAULTY;

    uint32_t *cells = allocate(table_area(t), sizeof *cells);
    reading_result result = READING_FAULTY;
    if (read_cells(cells, t, c, why) && check_size(out, shape, t, c, why)) {
        /* A wrong sum is wrong in any shape. */
        bool has_shape = out->is_stated || check_shape(cells, t, c, why);
        uint32_t rows = has_shape ? shape[0] : squarest(shape[0] * shape[1]);
        if (statement_make(&out->puzzle, c->genre->kind->number, rows, shape[0] * shape[1] / rows,
                           cells, 0, why))
            result = has_shape ? READING_FOUND : READING_SHAPELESS;
        if (!has_shape)
            statement_free(&out->puzzle);
    }
    /* The table may be a solution. */
    free_secret(cells, table_area(t), sizeof *cells);
    return result;
}
