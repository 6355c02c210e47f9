/* The borders in a pzprv3 file: those to the right of cells, then those below. */
#include "common/puzzle/grid.h"
#include "prover/solution/drawing.h"

static bool read_block(drawing *d, uint8_t wall, const document *doc, span *rest, problem *why)
{
    uint32_t rows = d->rows - (wall == WALL_BELOW), cols = d->cols - (wall == WALL_RIGHT);
    if (rows == 0 || cols == 0)
        return true;
    text_grid grid;
    bool ok = grid_take(&grid, doc, rest, rows, cols, why);
    for (uint32_t i = 0; ok && i < rows * cols; i++) {
        /* -1 is a player's mark for "no border here", and 2 is a border with that mark. */
        span value = grid.cells[i];
        if (span_is(value, "1") || span_is(value, "2"))
            d->flags[i / cols * d->cols + i % cols] |= wall;
        else if (!span_is(value, "0") && !span_is(value, "-1"))
            ok = FAIL_AT(why, doc, value, "a border is 0, 1, 2 or -1, not '%.*s'", QUOTED(value));
    }
    grid_free(&grid);
    return ok;
}

bool drawing_read_borders(drawing *d, const document *doc, problem *why)
{
    span rest = doc->answer;
    return read_block(d, WALL_RIGHT, doc, &rest, why) && read_block(d, WALL_BELOW, doc, &rest, why);
}
