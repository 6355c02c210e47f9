#include "prover/solution/fillings.h"

#include "common/puzzle/genres/genre.h"
#include "common/puzzle/tables/tokens.h"
#include "prover/kinds/shakashaka.h"

static const struct {
    const char *typed[6], *saved;
} names[FILLINGS] = {
    [FILLING_NW] = {{"nw", "◤", "◸", "ul", "tl", "#/"}, "5"},
    [FILLING_NE] = {{"ne", "◥", "◹", "ur", "tr", "\\#"}, "4"},
    [FILLING_SE] = {{"se", "◢", "◿", "lr", "br", "/#"}, "3"},
    [FILLING_SW] = {{"sw", "◣", "◺", "ll", "bl", "#\\"}, "2"},
};

static uint8_t flags_named(span word, bool saved)
{
    for (uint32_t f = FILLING_NW; f < FILLINGS; f++)
        if (saved ? span_is(word, names[f].saved)
                  : span_is_any(word, names[f].typed, COUNT_OF(names[f].typed)))
            return (uint8_t)(f << FILLING_SHIFT);
    return 0;
}

/* A black cell may repeat the puzzle. A number in a white cell may be some code for a triangle. */
static bool is_no_triangle(span word, uint32_t cell)
{
    uint32_t copy;
    problem no_cell;
    if (classify(word) >= WORD_ZERO || span_is(word, "+") || span_is(word, "o"))
        return true;
    return shakashaka_genre.read_typed(&copy, word, 1, &no_cell) &&
           (cell != CELL_FREE || copy == CELL_FREE);
}

bool drawing_read_fillings(drawing *d, const statement *s, const document *doc,
                           const text_grid *marks, problem *why)
{
    for (uint32_t i = 0; i < s->rows * s->cols; i++) {
        span word = marks->cells[i];
        d->flags[i] = flags_named(word, false);
        if (d->flags[i] == 0 && !is_no_triangle(word, s->cells[i]))
            return FAIL_AT(why, doc, word,
                           "'%.*s' is not a triangle (nw, ne, se, sw, or ◤ ◥ ◢ ◣) or an empty cell "
                           "('.')",
                           QUOTED(word));
    }
    return true;
}

bool drawing_read_triangles(drawing *d, const document *doc, problem *why)
{
    text_grid grid;
    span rest = doc->answer;
    bool ok = grid_take(&grid, doc, &rest, d->rows, d->cols, why);
    for (uint32_t i = 0; ok && i < d->rows * d->cols; i++) {
        span word = grid.cells[i];
        d->flags[i] = flags_named(word, true);
        if (d->flags[i] == 0 && !span_has_only(word, ".+-01"))
            ok = FAIL_AT(why, doc, word, "an answer is 2 to 5, '.', '+' or '-', not '%.*s'",
                         QUOTED(word));
    }
    grid_free(&grid);
    return ok;
}
