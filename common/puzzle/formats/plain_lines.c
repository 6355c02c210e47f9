/* Lines of cells, and CSV. The clues of a puzzle sum to its area, and that settles most doubts
 * about which lines are its rows. What it leaves open is an error. */
#include <string.h>

#include "common/base/memory.h"
#include "common/base/minmax.h"
#include "common/puzzle/formats/plain_layout.h"
#include "common/puzzle/genres/genre.h"

enum {
    MAX_LINES = 10000
};

static bool is_whole(const plain_line *rows, size_t count)
{
    return sum_of(rows, count) == (uint64_t)count * rows[0].width;
}

/* Leaves out what follows a whole puzzle without a break: a stray number, or its solution. */
static void drop_tail(plain_reading *r)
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
    bool labels = half > 1 && width > 1 && r->count % 2 == 0 && even >= r->count &&
                  !splits_into_fields(r->layout->split);
    for (size_t i = half; labels && i < r->count; i++)
        labels = r->rows[i].blanks == 0 && r->rows[i].sum > 0;
    if (labels && (stated || r->rows[half].gap > 0) && !is_whole(r->rows, r->count) &&
        is_whole(r->rows, half) && header_allows(r, half, width))
        r->count = half;
}

static bool check_widths(const plain_reading *r, problem *why)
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
static bool check_not_stacked(const plain_reading *r, problem *why)
{
    uint32_t narrowest = UINT32_MAX;
    for (size_t i = 1; i < r->count; i++) {
        narrowest = min_u32(narrowest, r->rows[i].gap);
        if (r->rows[i].width != r->rows[0].width)
            return true;
    }
    if (r->header != NULL || r->hints->rows != 0 || !is_whole(r->rows, r->count))
        return true;
    uint64_t sum = r->rows[0].sum;
    for (size_t i = 1; i < r->count; sum += r->rows[i++].sum)
        if (r->rows[i].gap > narrowest && sum == (uint64_t)i * r->rows[0].width &&
            (r->rows[i].after_a_rule || (i >= 2 && i + 2 <= r->count)))
            return FAIL_AT(why, r->doc, r->rows[i].text,
                           "this may start a second puzzle; keep one in the file or, if it is all "
                           "one, pass --size %zux%u",
                           r->count, r->rows[0].width);
    return true;
}

static bool choose_size(text_grid *grid, plain_reading *r, problem *why)
{
    *grid = (text_grid){(uint32_t)r->count, 0, NULL};
    for (size_t i = 0; i < r->count; i++)
        grid->cols = r->rows[i].width > grid->cols ? r->rows[i].width : grid->cols;
    if (!check_not_stacked(r, why) ||
        !(splits_into_fields(r->layout->split) ? plain_fit_fields(grid, r, why)
                                               : check_widths(r, why)))
        return false;
    if (r->count == 1 && r->left == 0 && grid->cols == r->hints->rows * r->hints->cols)
        *grid = (text_grid){r->hints->rows, r->hints->cols, NULL};
    if (r->header != NULL && !header_allows(r, grid->rows, grid->cols))
        return FAIL_AT(why, r->doc, r->header->text,
                       "the size is given as %u by %u, but the grid has %u rows and %u columns; if "
                       "this line is a title, start it with '#'",
                       r->sides[0], r->sides[1], grid->rows, grid->cols);
    return grid_check_sides(grid->rows, grid->cols, why);
}

/* pzprv3 writes '.' for a blank and '-' for an open clue. Only a full sum rules that out. */
static bool check_dashes(const plain_reading *r, const text_grid *grid, problem *why)
{
    const span *dash = NULL, *dot = NULL;
    for (uint32_t i = grid->rows * grid->cols; i-- > 0;) {
        dash = span_is(grid->cells[i], "-") ? &grid->cells[i] : dash;
        dot = span_is(grid->cells[i], ".") ? &grid->cells[i] : dot;
    }
    if (dash == NULL || dot == NULL || sum_of(r->rows, r->count) >= grid->rows * grid->cols)
        return true;
    return FAIL_AT(why, r->doc, *dash, DASH_BESIDE_DOT);
}

/* Around the grid there may be remarks and a solution, but no more of the puzzle, nor another. */
static bool check_surroundings(const plain_reading *r, problem *why)
{
    const plain_layout *layout = r->layout;
    const plain_line *end = r->rows + r->count, *stray = NULL;
    size_t cells = 0, zeros = 0, blanks = 0;
    for (const plain_line *l = layout->lines; l < layout->lines + layout->count; l++) {
        if (l >= end && is_answer_heading(l->text))
            break;
        bool outside = l >= end || l < layout->lines + layout->first;
        bool has_twin = l + 1 < layout->lines + layout->count && l[1].width == l->width &&
                        is_row(l + 1) && l->sum + l[1].sum > 0;
        bool wide = l->width == r->rows[0].width || (l->sum > 0 && l->width > 3) || has_twin;
        /* One filled field may be a puzzle's number. */
        if (!outside || !wide || !is_row(l) || l->clues < 2)
            continue;
        stray = stray != NULL ? stray : l;
        cells += l->width;
        zeros += l->zeros;
        blanks += l->blanks + l->width - l->filled;
    }
    /* A solution has no blanks, but may have the label 0. */
    return stray == NULL || (blanks == 0 && 2 * zeros <= cells) ||
           FAIL_AT(why, r->doc, stray->text,
                   "this row is cut off from the grid; keep one puzzle in the file, start "
                   "remarks inside it with '#', and put a line 'solution' before a solution");
}

/* Anything below that has a solution's heading or its shape counts as one. */
static void find_answer(const plain_reading *r)
{
    document *doc = r->doc;
    const statement *s = &doc->statement;
    const plain_line *end = r->rows + r->count;
    text_grid labels;
    problem absent;
    doc->answer = span_past(span_of(&doc->text), end[-1].text);
    bool found = grid_find(&labels, doc, doc->answer, s->rows, s->cols, &absent) &&
                 labels.cells[0].size > 0 && s->rows > 1 &&
                 2 * table_tally(&(table){.grid = labels}, WORD_EMPTY) < s->rows * s->cols;
    for (const plain_line *l = r->layout->lines + r->layout->count; l-- > end;) {
        if (is_answer_heading(l->text)) {
            doc->answer = span_past(span_of(&doc->text), l->text);
            found = true;
        }
    }
    doc->holds_solution = found;
    doc->answer_form = found ? ANSWER_LABELS : ANSWER_NONE;
    grid_free(&labels);
}

/* Cells that a spreadsheet left out are blanks. */
static void fill(text_grid *grid, const plain_reading *r)
{
    uint32_t area = grid->rows * grid->cols;
    bool one_line = r->count == 1 && r->rows[0].width == area;
    grid->cells = allocate(area, sizeof *grid->cells);
    for (uint32_t i = 0; i < area; i++)
        grid->cells[i] = (span){r->rows[0].text.data, 0};
    for (size_t row = 0; r->top + row < r->count && row < grid->rows; row++) {
        span line = r->rows[r->top + row].text;
        for (uint32_t col = 0; col < r->left; col++)
            take_until(&line, (const char[]){r->layout->split, 0});
        line_split(grid->cells + row * grid->cols, one_line ? area : grid->cols, line,
                   r->layout->split);
    }
}

static bool read_rows(plain_reading r, problem *why)
{
    REQUIRE(r.count > 0 && r.rows != NULL);
    text_grid grid;
    drop_tail(&r);
    if (!check_surroundings(&r, why) || !choose_size(&grid, &r, why))
        return false;
    fill(&grid, &r);
    bool ok = check_dashes(&r, &grid, why) &&
              grid_to_puzzle(r.doc, &grid, STATEMENT_SHIKAKU, shikaku_genre.read_typed, why) &&
              hints_allow(r.hints, grid.rows, grid.cols, why);
    if (!ok) {
        grid_free(&grid);
        return false;
    }
    find_answer(&r);
    grid_free(&r.out->grid);
    r.out->grid = grid;
    r.out->extent =
        span_between((r.header != NULL ? r.header : r.rows)->text, r.rows[r.count - 1].text);
    r.out->size.sides[0] = r.header != NULL ? r.sides[0] : 0;
    r.out->size.sides[1] = r.header != NULL ? r.sides[1] : 0;
    return true;
}

/* Takes "3 4", "3" and "4" on two lines, or "4" alone off the top of the rows. */
static bool take_header(plain_reading *r)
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

static bool read_layout(plain_reading bare, problem *why)
{
    REQUIRE(bare.rows != NULL);
    if (bare.layout->first > 0 && line_dimensions(bare.sides, bare.rows[-1].text)) {
        bare.header = &bare.rows[-1];
        return read_rows(bare, why);
    }
    plain_reading headed = bare;
    if (!take_header(&headed))
        return read_rows(bare, why);
    if (headed.header->width != headed.rows->width && !splits_into_fields(bare.layout->split))
        return read_rows(headed, why);

    /* Those numbers would also do as a first row. */
    problem other;
    bool with_header = read_rows(headed, &other), without = read_rows(bare, why);
    if (with_header && without)
        return FAIL_AT(why, bare.doc, bare.rows->text,
                       "this may be the size or the first row; pass --size ROWSxCOLS");
    return with_header ? read_rows(headed, why) : without;
}

/* Where it fails, it leaves in `out` the place and the bulk of the lines that it tried. */
static bool read_split(table *out, document *doc, const read_hints *hints, char split, problem *why)
{
    plain_layout layout;
    plain_lay_out(&layout, span_of(&doc->text), split);
    const plain_reading whole = {.doc = doc,
                                 .out = out,
                                 .hints = hints,
                                 .layout = &layout,
                                 .rows = layout.count > 0 ? layout.lines + layout.first : NULL,
                                 .count = layout.end - layout.first};
    bool ok = whole.count > 0 && read_layout(whole, why);
    if (!ok && whole.count > 0) {
        grid_free(&out->grid);
        out->grid.rows = 1;
        for (size_t i = 0; i < whole.count; i++)
            out->grid.cols += whole.rows[i].width;
        out->grid.cells = allocate(out->grid.cols, sizeof(span));
        out->extent = span_between(whole.rows->text, whole.rows[whole.count - 1].text);
    }
    plain_layout_free(&layout);
    return ok;
}

/* Far more than a grid, its solution and remarks need. It bounds the work on a wrong file. */
static bool has_too_many_lines(span text)
{
    size_t lines = 0;
    for (span line; lines <= MAX_LINES && take_line(&line, &text);)
        lines++;
    return lines > MAX_LINES;
}

void plain_find_sheet(table_list *list, document *doc, const read_hints *hints, problem *fault)
{
    table found = {.form = TABLE_SHEET}, second = found;
    problem other;
    char fallback;
    if (has_too_many_lines(list->text)) {
        problem_set(fault, "more than %d lines is too long for a grid, which has up to %d rows",
                    MAX_LINES, GRID_MAX_SIDE);
        found.grid = (text_grid){1, 2 * MAX_LINES, NULL};
        found.extent = list->text;
        found.fault = fault->text;
    } else if (!read_split(&found, doc, hints, plain_choose_split(&fallback, list->text), fault)) {
        found.fault = fault->text;
        if (fallback != 0 && read_split(&second, doc, hints, fallback, &other)) {
            grid_free(&found.grid);
            found = second;
            second.grid = (text_grid){0};
        }
    }
    table *t = found.extent.data != NULL ? tables_add(list, &found) : NULL;
    if (t != NULL && found.fault == NULL && found.grid.cells != NULL)
        memcpy(t->grid.cells, found.grid.cells, table_area(t) * sizeof(span));
    grid_free(&found.grid);
    grid_free(&second.grid);
}

bool plain_has_rows(span text)
{
    if (has_too_many_lines(text))
        return false;
    plain_layout layout;
    char fallback;
    plain_lay_out(&layout, text, plain_choose_split(&fallback, text));
    bool found = layout.end - layout.first >= 2 && layout.lines[layout.end - 1].width >= 2;
    plain_layout_free(&layout);
    return found;
}
