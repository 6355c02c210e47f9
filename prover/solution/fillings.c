#include "prover/solution/fillings.h"

#include "common/puzzle/grid.h"
#include "prover/kinds/shakashaka.h"

static bool read_filling(uint8_t *flags, const document *doc, span word, problem *why)
{
    static const char *const names[FILLINGS] = {".", "nw", "ne", "se", "sw"};
    for (uint32_t filling = 0; filling < FILLINGS; filling++) {
        if (span_is(word, names[filling])) {
            *flags = (uint8_t)(filling << FILLING_SHIFT);
            return true;
        }
    }
    return span_has_only(word, "-x01234") ||
           FAIL_AT(why, doc, word, "'%.*s' is not nw, ne, se, sw or a dot", QUOTED(word));
}

bool drawing_read_fillings(drawing *d, const statement *s, const document *doc, problem *why)
{
    text_grid grid;
    bool ok = grid_find(&grid, doc, doc->answer, s->rows, s->cols, why);
    for (uint32_t i = 0; ok && i < s->rows * s->cols; i++)
        ok = read_filling(&d->flags[i], doc, grid.cells[i], why);
    grid_free(&grid);
    return ok;
}
