#include "common/puzzle/grid.h"

#include "common/base/memory.h"
#include "common/base/text.h"

cell_cursor cells_start(span line, char split)
{
    span rest = line, word = {line.data, 0}, second;
    if (split != SPLIT_CHARACTERS)
        return (cell_cursor){line, split, false};
    if (take_word(&word, &rest) && take_word(&second, &rest))
        return (cell_cursor){line, SPLIT_WORDS, false};
    return (cell_cursor){word, split, false};
}

/* Markdown's **3**, `3` and &nbsp;. */
static span without_markup(span cell)
{
    take_prefix(&cell, "&nbsp;");
    while (cell.size > 2 && is_one_of(cell.data[0], "*`") &&
           cell.data[cell.size - 1] == cell.data[0])
        cell = (span){cell.data + 1, cell.size - 2};
    return cell;
}

bool take_cell(span *cell, cell_cursor *c)
{
    size_t left = c->rest.size;
    if (c->split == SPLIT_WORDS)
        return take_word(cell, &c->rest);
    if (c->split == SPLIT_CHARACTERS) {
        uint32_t character;
        size_t length = left > 0 ? utf8_decode(&character, c->rest) : 0;
        *cell = (span){c->rest.data, length > 0 ? length : left > 0};
        c->rest = span_past(c->rest, *cell);
        return left > 0;
    }
    if (c->is_done)
        return false;
    *cell = take_until(&c->rest, c->split == '|' ? BARS : (const char[]){c->split, 0});
    c->is_done = cell->size == left;
    *cell = c->split == '|' ? without_markup(span_trimmed(*cell)) : span_trimmed(*cell);
    return true;
}

size_t line_split(span *cells, size_t room, span line, char split)
{
    size_t count = 0;
    span cell;
    for (cell_cursor c = cells_start(line, split); take_cell(&cell, &c); count++)
        if (count < room)
            cells[count] = cell;
    return count;
}

bool take_worded_line(span *line, span *rest)
{
    while (take_line(line, rest))
        if (line_split(NULL, 0, *line, SPLIT_WORDS) > 0)
            return true;
    return false;
}

bool line_dimensions(uint32_t sides[2], span line)
{
    line = span_trimmed(line);
    if (take_prefix(&line, "size:") || take_prefix(&line, "size"))
        line = span_trimmed(line);
    span first = take_until(&line, "xX");
    return line_numbers(&sides[0], 1, first) && line_numbers(&sides[1], 1, line);
}

static bool start_grid(text_grid *out, uint32_t rows, uint32_t cols, problem *why)
{
    *out = (text_grid){0};
    if (!grid_check_sides(rows, cols, why))
        return false;
    *out = (text_grid){rows, cols, allocate((size_t)rows * cols, sizeof(span))};
    return true;
}

void grid_free(text_grid *grid)
{
    free_secret(grid->cells, (size_t)grid->rows * grid->cols, sizeof(span));
    *grid = (text_grid){0};
}

bool grid_take(text_grid *out, const document *doc, span *rest, uint32_t rows, uint32_t cols,
               problem *why)
{
    if (!start_grid(out, rows, cols, why))
        return false;
    for (uint32_t row = 0; row < rows; row++) {
        span line, *cells = out->cells + row * cols;
        if (!take_worded_line(&line, rest))
            return FAIL_AT(why, doc, *rest, "the grid ends after %u of its %u rows", row, rows);
        size_t count = line_split(cells, cols, line, SPLIT_WORDS);
        if (count != cols && line_split(cells, cols, line, SPLIT_CHARACTERS) != cols)
            return FAIL_AT(why, doc, line, "row %u of %u should have %u cells, but has %zu",
                           row + 1, rows, cols, count);
    }
    return true;
}

/* A size header, a code fence, or a line with a word of three or more characters that starts with a
 * letter. */
static bool is_heading(span line, uint32_t rows, uint32_t cols)
{
    uint32_t sides[2];
    if (line_numbers(sides, 2, line) || line_dimensions(sides, line))
        return sides_match(sides, rows, cols);
    if (line_numbers(sides, 1, line))
        return sides[0] == rows || sides[0] == cols;
    for (span word; take_word(&word, &line);)
        if (word.size >= 3 &&
            (is_letter(word.data[0]) || word.data[0] >= 0x80 || word.data[0] == '`'))
            return true;
    return false;
}

/* Empty fields make a row; a line without words does not. */
static bool take_row(span *line, span *rest, char split)
{
    return splits_into_fields(split) ? take_line(line, rest) : take_worded_line(line, rest);
}

typedef struct {
    span from;    /* The text from its first line on. */
    size_t lines; /* Of equal width. */
} line_run;

/* The first run with at least `rows` lines of `cols` cells, or else the longest. */
static line_run find_run(span text, uint32_t rows, uint32_t cols, char split)
{
    line_run best = {text, 0}, run = {text, 0};
    for (span line; take_row(&line, &text, split);) {
        if (line_split(NULL, 0, line, split) == cols)
            run.lines++;
        else if (best.lines >= rows)
            break;
        else
            run = (line_run){text, 0};
        if (run.lines > best.lines)
            best = run;
    }
    return best;
}

/* Headings may happen to be as wide as the grid. Any other extra line is an extra row. */
static bool fill_from_run(text_grid *out, line_run run, char split)
{
    uint32_t row = 0;
    span line;
    for (size_t left = run.lines; left > 0 && take_row(&line, &run.from, split); left--) {
        bool spare = row == out->rows || (row == 0 && left > out->rows);
        if (spare && is_heading(line, out->rows, out->cols))
            continue;
        if (row == out->rows)
            return false;
        line_split(out->cells + row++ * out->cols, out->cols, line, split);
    }
    return row == out->rows;
}

bool grid_explain_swap(problem *why, uint32_t rows, uint32_t cols)
{
    return FAIL(why,
                "the grid should have %u rows of %u cells, but has %u of %u; width and height may "
                "be swapped, here or in the puzzle",
                rows, cols, cols, rows);
}

static bool explain_shape(const document *doc, span text, uint32_t rows, uint32_t cols,
                          problem *why)
{
    line_run run = find_run(text, rows, cols, SPLIT_WORDS);
    span line, rest = run.from;
    if (rows != cols && find_run(text, cols, rows, SPLIT_WORDS).lines == cols)
        return grid_explain_swap(why, rows, cols);
    if (run.lines > rows)
        return FAIL(why, "the grid should have %u rows, but has %zu", rows, run.lines);
    /* A ragged row lies just after the run or, if the run ends the text, before it. */
    for (size_t i = 0; i < run.lines && take_worded_line(&line, &rest);)
        i++;
    for (int pass = 0; pass < 2; pass++, rest = text) {
        while (take_worded_line(&line, &rest)) {
            size_t count = line_split(NULL, 0, line, SPLIT_WORDS);
            if (count != cols && !is_heading(line, rows, cols))
                return FAIL_AT(why, doc, line,
                               "the grid should have %u rows of %u cells, but this line has %zu",
                               rows, cols, count);
        }
    }
    return FAIL(why, "the grid should have %u rows of %u cells, but has %zu of that width", rows,
                cols, run.lines);
}

bool grid_find(text_grid *out, const document *doc, span text, uint32_t rows, uint32_t cols,
               problem *why)
{
    static const char splits[] = {SPLIT_WORDS, ',', ';', '\t', SPLIT_CHARACTERS};
    if (!start_grid(out, rows, cols, why))
        return false;
    for (size_t i = 0; i < COUNT_OF(splits); i++)
        if ((cols > 1 || i == 0) &&
            fill_from_run(out, find_run(text, rows, cols, splits[i]), splits[i]))
            return true;
    return explain_shape(doc, text, rows, cols, why);
}

bool take_size_lines(uint32_t *rows, uint32_t *cols, const document *doc, span *rest, problem *why)
{
    for (int i = 0; i < 2; i++) {
        span line = *rest;
        if (!take_worded_line(&line, rest) || !line_numbers(i == 0 ? rows : cols, 1, line))
            return FAIL_AT(why, doc, line, "expected the number of %s",
                           i == 0 ? "rows" : "columns");
    }
    return true;
}

bool word_clue(uint32_t *value, span word)
{
    *value = span_is(word, "?") ? CLUE_ANY : CELL_FREE;
    return word.size == 0 || is_blank_mark(word) || *value == CLUE_ANY || word_number(value, word);
}

bool grid_read_cell(uint32_t *cell, const document *doc, const text_grid *grid, uint32_t index,
                    cell_reader *read, problem *why)
{
    span word = grid->cells[index];
    if (read(cell, word, grid->rows * grid->cols, why))
        return true;
    if (is_error_value(word))
        problem_set(why, "'%.*s' is a spreadsheet's error value; mend the formula", QUOTED(word));
    if (doc->is_unfolded)
        problem_prefix(why, "row %u, column %u", index / grid->cols + 1, index % grid->cols + 1);
    document_locate(why, doc, word.data);
    return false;
}

bool grid_to_puzzle(document *doc, const text_grid *grid, statement_kind kind, cell_reader *read,
                    problem *why)
{
    uint32_t area = grid->rows * grid->cols, *cells = allocate(area, sizeof *cells);
    bool ok = true;
    for (uint32_t i = 0; ok && i < area; i++)
        ok = grid_read_cell(&cells[i], doc, grid, i, read, why);
    statement_free(&doc->statement);
    ok = ok && statement_make(&doc->statement, kind, grid->rows, grid->cols, cells, 0, why);
    free_secret(cells, area, sizeof *cells);
    return ok;
}

bool take_puzzle(document *doc, span *rest, uint32_t rows, uint32_t cols, statement_kind kind,
                 cell_reader *read, problem *why)
{
    text_grid grid;
    bool ok =
        grid_take(&grid, doc, rest, rows, cols, why) && grid_to_puzzle(doc, &grid, kind, read, why);
    grid_free(&grid);
    return ok;
}
