/* A spreadsheet may save empty rows and columns around the puzzle, and may drop the puzzle's own.
 * The puzzle is the one window that holds every filled cell and has the area that the clues sum to,
 * or the size that was stated. */
#include <inttypes.h>

#include "common/puzzle/formats/plain_layout.h"

/* Along one axis of the sheet. */
typedef struct {
    uint32_t first, end; /* Of the filled cells. */
    uint32_t total;
} extent;

static void include(extent *e, uint32_t at)
{
    e->first = at < e->first ? at : e->first;
    e->end = at >= e->end ? at + 1 : e->end;
}

/* In how many ways a window of this length covers the filled cells. Sets *start to the first. */
static uint32_t place(uint32_t *start, extent e, uint64_t length)
{
    *start = e.end > length ? e.end - (uint32_t)length : 0;
    uint32_t last = e.total > length ? e.total - (uint32_t)length : 0;
    last = e.first < last ? e.first : last;
    return *start <= last ? last - *start + 1 : 0;
}

static bool has_open_clue(const plain_reading *r)
{
    for (size_t i = 0; i < r->count; i++)
        if (span_has_any(r->rows[i].text, "?"))
            return true;
    return false;
}

static bool is_tidy(const plain_reading *r)
{
    for (size_t i = 0; i < r->count; i++)
        if (!is_row(&r->rows[i]))
            return false;
    return true;
}

static bool could_be(const plain_reading *r, const text_grid *sheet, uint32_t rows, uint32_t cols,
                     uint64_t sum)
{
    if (r->hints->rows != 0)
        return rows == r->hints->rows && cols == r->hints->cols;
    return rows * cols == sum && rows <= sheet->rows && cols <= sheet->cols &&
           header_allows(r, rows, cols);
}

bool plain_fit_fields(text_grid *grid, plain_reading *r, problem *why)
{
    const text_grid sheet = *grid;
    extent down = {sheet.rows, 0, sheet.rows}, across = {sheet.cols, 0, sheet.cols};
    for (uint32_t row = 0; row < sheet.rows; row++) {
        span line = r->rows[row].text;
        for (uint32_t col = 0; line.size > 0; col++) {
            if (span_trimmed(take_until(&line, (const char[]){r->layout->split, 0})).size > 0) {
                include(&down, row);
                include(&across, col);
            }
        }
    }
    uint64_t sum = sum_of(r->rows, r->count), area = (uint64_t)sheet.rows * sheet.cols, fits = 0;
    if (!is_tidy(r) || down.end == 0 || (r->hints->rows == 0 && sum == area))
        return true;
    if (r->hints->rows == 0 && has_open_clue(r))
        return down.first == 0 || r->layout->first == 0 ||
               FAIL_AT(why, r->doc, r->rows[0].text,
                       "this empty row may belong to the title; pass --size ROWSxCOLS");

    for (uint32_t rows = 1, top, left; rows <= GRID_MAX_SIDE; rows++) {
        uint32_t cols = r->hints->rows != 0 ? r->hints->cols : (uint32_t)(sum / rows);
        uint64_t ways = (uint64_t)place(&top, down, rows) * place(&left, across, cols);
        if (ways > 0 && could_be(r, &sheet, rows, cols, sum)) {
            *grid = (text_grid){rows, cols, NULL};
            r->top = top;
            r->left = left;
            fits += ways;
        }
    }
    if (fits > 1)
        return FAIL_AT(why, r->doc, r->rows[0].text,
                       "it is unclear which empty rows and columns belong to the puzzle; write '.' "
                       "in its empty corner cells");
    return fits == 1 || r->hints->rows != 0 ||
           FAIL(why,
                "the clues sum to %" PRIu64 ", but the grid's area is %" PRIu64
                "; if a spreadsheet dropped empty rows or columns at the end, pass --size "
                "ROWSxCOLS",
                sum, area);
}
