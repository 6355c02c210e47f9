/* Plain grids and CSV. The clues of a puzzle sum to its area, and that settles most doubts about
 * which lines are its rows. What it leaves open is an error. */
#include "common/base/memory.h"
#include "common/puzzle/draw.h"
#include "common/puzzle/formats/list.h"
#include "common/puzzle/formats/plain_layout.h"

/* One way to read the layout. */
typedef struct {
    document *doc;
    const read_hints *hints;
    const plain_layout *layout;
    const plain_line *rows;
    size_t count;
    const plain_line *header; /* Or NULL. */
    uint32_t sides[2];        /* The header's, in either order. */
} reading;

static uint64_t sum_of(const plain_line *rows, size_t count)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += rows[i].sum;
    return sum;
}

static bool is_whole(const plain_line *rows, size_t count)
{
    return sum_of(rows, count) == (uint64_t)count * rows[0].width;
}

static bool has_fields(const reading *r)
{
    return r->layout->split != SPLIT_WORDS && r->layout->split != SPLIT_CHARACTERS;
}

static bool has_open_clue(const reading *r)
{
    for (size_t i = 0; i < r->count; i++)
        if (span_has_any(r->rows[i].text, "?"))
            return true;
    return false;
}

static bool header_allows(const reading *r, size_t rows, size_t cols)
{
    return r->header == NULL || (r->sides[0] == rows && r->sides[1] == cols) ||
           (r->sides[0] == cols && r->sides[1] == rows);
}

/* Leaves out what follows a whole puzzle without a break: a stray number, or its solution. */
static void drop_tail(reading *r)
{
    uint32_t width = r->rows[0].width;
    size_t even = 1;
    while (even < r->count && r->rows[even].width == width)
        even++;
    bool stated = r->header != NULL || r->hints->rows != 0;
    if (even < r->count && is_whole(r->rows, even) && header_allows(r, even, width) &&
        (stated || (r->rows[even].width <= 2 && r->rows[even].blanks == 0)))
        r->count = even;

    size_t half = r->count / 2;
    bool labels = r->count % 2 == 0 && even >= r->count && !has_fields(r);
    for (size_t i = half; labels && i < r->count; i++)
        labels = r->rows[i].blanks == 0 && r->rows[i].sum > 0;
    if (labels && (stated || r->rows[half].after_a_gap) && !is_whole(r->rows, r->count) &&
        is_whole(r->rows, half) && header_allows(r, half, width))
        r->count = half;
}

static bool check_widths(const reading *r, problem *why)
{
    /* The middle row is not the odd one out, unless its neighbours agree against it. */
    const plain_line *middle = &r->rows[(r->count - 1) / 2];
    uint32_t width =
        r->rows[0].width == r->rows[r->count - 1].width ? r->rows[0].width : middle->width;
    for (size_t i = 0; i < r->count; i++)
        if (r->rows[i].width != width)
            return FAIL_AT(why, r->doc, r->rows[i].text,
                           "this row has %u cells, but others have %u; write '.' for a blank",
                           r->rows[i].width, width);
    return true;
}

/* Stacked puzzles of one width would also make one tall puzzle. */
static bool check_not_stacked(const reading *r, problem *why)
{
    size_t gaps = 0;
    for (size_t i = 1; i < r->count; i++)
        gaps += r->rows[i].after_a_gap;
    bool double_spaced = gaps == r->count - 1;
    if (double_spaced || r->header != NULL || r->hints->rows != 0 || !is_whole(r->rows, r->count))
        return true;
    for (size_t i = 2; i + 2 <= r->count; i++)
        if (r->rows[i].after_a_gap && is_whole(r->rows, i))
            return FAIL_AT(why, r->doc, r->rows[i].text,
                           "this may start a second puzzle; keep one in the file or, if it is all "
                           "one, pass --size %zux%u",
                           r->count, r->rows[0].width);
    return true;
}

/* Spreadsheets add empty rows and columns at the end, and drop them too. Finds the one size that
 * holds every clue and has the area that they sum to, unless the size is stated. */
static bool fit_fields(text_grid *grid, const reading *r, problem *why)
{
    uint32_t used_rows = 0, used_cols = 0, rows = 0, cols = 0, fits = 0;
    for (size_t row = 0; row < r->count; row++) {
        span cells[GRID_MAX_SIDE + 1];
        size_t width = line_split(cells, COUNT_OF(cells), r->rows[row].text, r->layout->split);
        for (uint32_t col = 0; col < width && col < COUNT_OF(cells); col++) {
            used_rows = cells[col].size > 0 ? (uint32_t)row + 1 : used_rows;
            used_cols = cells[col].size > 0 && col >= used_cols ? col + 1 : used_cols;
        }
    }
    uint64_t sum = sum_of(r->rows, r->count);
    if (r->hints->rows >= used_rows && r->hints->cols >= used_cols && r->hints->rows != 0) {
        *grid = (text_grid){r->hints->rows, r->hints->cols, NULL};
        return true;
    }
    if (sum == (uint64_t)grid->rows * grid->cols || has_open_clue(r) || used_rows == 0)
        return true;
    for (uint32_t h = used_rows; h <= grid->rows; h++) {
        if (sum % h == 0 && sum / h >= used_cols && sum / h <= grid->cols &&
            header_allows(r, h, sum / h)) {
            rows = h;
            cols = (uint32_t)(sum / h);
            fits++;
        }
    }
    if (fits != 1)
        return FAIL(why,
                    "the clues sum to %llu, but the grid's area is %llu; if a spreadsheet added or "
                    "dropped empty rows or columns at the end, pass --size ROWSxCOLS",
                    (unsigned long long)sum, (unsigned long long)grid->rows * grid->cols);
    *grid = (text_grid){rows, cols, NULL};
    return true;
}

static bool choose_size(text_grid *grid, const reading *r, problem *why)
{
    *grid = (text_grid){(uint32_t)r->count, 0, NULL};
    for (size_t i = 0; i < r->count; i++)
        grid->cols = r->rows[i].width > grid->cols ? r->rows[i].width : grid->cols;
    if (has_fields(r) ? !fit_fields(grid, r, why)
                      : !check_widths(r, why) || !check_not_stacked(r, why))
        return false;
    if (r->count == 1 && grid->cols == r->hints->rows * r->hints->cols)
        *grid = (text_grid){r->hints->rows, r->hints->cols, NULL};
    if (!header_allows(r, grid->rows, grid->cols))
        return FAIL_AT(why, r->doc, r->header->text,
                       "the size is given as %u by %u, but the grid has %u rows and %u columns",
                       r->sides[0], r->sides[1], grid->rows, grid->cols);
    return grid_check_sides(grid->rows, grid->cols, why);
}

/* pzprv3 writes '.' for a blank and '-' for an open clue. Only a full sum rules that out. */
static bool check_dashes(const reading *r, const text_grid *grid, problem *why)
{
    const span *dash = NULL, *dot = NULL;
    for (uint32_t i = grid->rows * grid->cols; i-- > 0;) {
        dash = span_is(grid->cells[i], "-") ? &grid->cells[i] : dash;
        dot = span_is(grid->cells[i], ".") ? &grid->cells[i] : dot;
    }
    if (dash == NULL || dot == NULL || sum_of(r->rows, r->count) >= grid->rows * grid->cols)
        return true;
    return FAIL_AT(why, r->doc, *dash,
                   "beside '.', a '-' may be a blank or a clue of any area; write '.' or '?'");
}

/* After the grid may come remarks and a solution, but no more of the puzzle, nor another. */
static bool check_surroundings(const reading *r, const text_grid *grid, problem *why)
{
    document *doc = r->doc;
    const plain_line *end = r->rows + r->count;
    for (const plain_line *l = r->layout->lines; l < r->layout->lines + r->layout->count; l++) {
        if (l >= end && (line_is(l->text, "solution") || line_is(l->text, "solution:")))
            break;
        bool outside = l >= end || l < r->layout->lines + r->layout->first;
        bool has_blank = l->blanks > 0 || (has_fields(r) && l->filled < l->width);
        if (outside && is_row(l) && l->sum > 0 && l->width > 2 && has_blank)
            return FAIL_AT(why, doc, l->text,
                           "this row is cut off from the grid; keep one puzzle in the file, and "
                           "start remarks inside it with '#'");
    }
    text_grid answer;
    problem absent;
    doc->answer = span_past(span_of(&doc->text), end[-1].text);
    doc->holds_solution = grid_find(&answer, doc, doc->answer, grid->rows, grid->cols, &absent) &&
                          answer.cells[0].size > 0;
    for (const plain_line *l = end; l < r->layout->lines + r->layout->count; l++)
        doc->holds_solution |= line_is(l->text, "solution");
    doc->answer_form = doc->holds_solution ? ANSWER_LABELS : ANSWER_NONE;
    grid_free(&answer);
    return true;
}

static bool read_rows(reading r, problem *why)
{
    text_grid grid;
    drop_tail(&r);
    if (!choose_size(&grid, &r, why))
        return false;
    uint32_t area = grid.rows * grid.cols;
    bool one_line = r.count == 1 && r.rows[0].width == area;
    grid.cells = allocate(area, sizeof *grid.cells);
    for (size_t row = 0; row < r.count && row < grid.rows; row++)
        line_split(grid.cells + row * grid.cols, one_line ? area : grid.cols, r.rows[row].text,
                   r.layout->split);
    for (uint32_t i = 0; i < area; i++)
        if (grid.cells[i].data == NULL)
            grid.cells[i] = (span){r.rows[0].text.data, 0};
    bool ok = check_surroundings(&r, &grid, why) && check_dashes(&r, &grid, why) &&
              grid_to_puzzle(r.doc, &grid, CELL_FREE, why);
    grid_free(&grid);
    if (ok && r.hints->rows != 0 && r.hints->rows != r.doc->statement.rows)
        return FAIL(why, "the grid has %u rows, but --size says %ux%u (ROWSxCOLS)",
                    r.doc->statement.rows, r.hints->rows, r.hints->cols);
    return ok;
}

/* Takes "3 4", "3" and "4" on two lines, or "4" alone off the top of the rows. */
static bool take_header(reading *r)
{
    size_t lines = 1;
    if (r->count < 2)
        return false;
    if (!line_numbers(r->sides, 2, r->rows[0].text)) {
        if (!line_numbers(r->sides, 1, r->rows[0].text))
            return false;
        lines += r->count > 2 && line_numbers(&r->sides[1], 1, r->rows[1].text) && r->sides[1] > 0;
        r->sides[1] = lines == 2 ? r->sides[1] : r->sides[0];
    }
    r->header = r->rows;
    r->rows += lines;
    r->count -= lines;
    return r->sides[0] > 0 && r->sides[1] > 0;
}

static bool read_layout(reading bare, problem *why)
{
    if (bare.layout->first > 0 && line_dimensions(bare.sides, bare.rows[-1].text)) {
        bare.header = &bare.rows[-1];
        return read_rows(bare, why);
    }
    reading headed = bare;
    if (!take_header(&headed))
        return read_rows(bare, why);
    if (headed.header->width != headed.rows->width && !has_fields(&bare))
        return read_rows(headed, why);

    /* Those numbers would also do as a first row. */
    problem other;
    bool with_header = read_rows(headed, &other), without = read_rows(bare, why);
    if (with_header && without)
        return FAIL_AT(why, bare.doc, bare.rows->text,
                       "this may be the size or the first row; pass --size ROWSxCOLS");
    return with_header ? read_rows(headed, why) : without;
}

static bool read_split(document *doc, const read_hints *hints, char split, problem *why)
{
    plain_layout layout;
    plain_lay_out(&layout, span_of(&doc->text), split);
    span link = span_of(&doc->text);
    bool ok;
    if (layout.first < layout.end)
        ok = read_layout((reading){.doc = doc,
                                   .hints = hints,
                                   .layout = &layout,
                                   .rows = layout.lines + layout.first,
                                   .count = layout.end - layout.first},
                         why);
    else if (take_through(&link, "://"))
        ok = FAIL(why, "this link holds no clues, and nothing is ever downloaded; give a puzz.link "
                       "or pzv.jp link, a game ID, or a file with the grid");
    else
        ok = FAIL_AT(why, doc, layout.count > 0 ? layout.lines[0].text : span_of(&doc->text),
                     "found no grid of numbers and blanks, and no link, game ID or saved game");
    plain_layout_free(&layout);
    return ok;
}

/* "0 2|2 0" is two rows, where "|0|2|" is one. */
static void break_at_bars(document *doc)
{
    span rest = span_of(&doc->text), line, other;
    if (!take_line(&line, &rest) || take_line(&other, &rest) || !span_has_any(line, "|/"))
        return;
    other = line;
    if (line_split(NULL, 0, take_until(&other, "|/"), SPLIT_CHARACTERS) < 2)
        return;
    document_replace(doc, line, "|/", ROW_BREAK[0]);
}

static bool read_plain(document *doc, const read_hints *hints, problem *why)
{
    break_at_bars(doc);
    problem second;
    char fallback, split = plain_choose_split(&fallback, span_of(&doc->text));
    return read_split(doc, hints, split, why) ||
           (fallback != 0 && read_split(doc, hints, fallback, &second));
}

/* Claims a text with two rows in a row, so that a link in a title does not win over the grid. */
static bool detect(span text)
{
    plain_layout layout;
    char fallback;
    plain_lay_out(&layout, text, plain_choose_split(&fallback, text));
    bool found = layout.end - layout.first >= 2 && layout.lines[layout.end - 1].width >= 2;
    plain_layout_free(&layout);
    return found;
}

static bool write_plain(buffer *out, const statement *s, problem *why)
{
    if (s->kind != STATEMENT_SHIKAKU)
        return region_format.write(out, s, why);
    /* A first row of one or two numbers could be taken for the size. */
    if (s->rows > 1 && s->cols <= 2 && s->cells[0] != CELL_FREE &&
        s->cells[s->cols - 1] != CELL_FREE)
        buffer_printf(out, "%ux%u\n", s->rows, s->cols);
    statement_write_cells(out, s, "", "");
    return true;
}

const format plain_format = {"plain", false, detect, read_plain, write_plain};
