#include <stdio.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/text.h"
#include "common/explain/tell.h"

enum {
    LINE_WIDTH = 79,
    MOST_PILES_DRAWN = 12
};

static void put_wrapped(buffer *out, int indent, const char *text)
{
    size_t room = LINE_WIDTH - (size_t)indent;
    while (*text != 0) {
        size_t length = strlen(text);
        if (length > room)
            for (length = room; length > 1 && text[length] != ' ';)
                length--;
        buffer_printf(out, "%*s%.*s\n", indent, "", (int)length, text);
        text += length + (text[length] == ' ');
    }
}

static void put_escaped_line(buffer *out, const char *label, const char *text)
{
    if (*text == 0)
        return;
    buffer_printf(out, "%s", label);
    text_append_escaped(out, span_of_text(text));
    buffer_printf(out, "\n");
}

/* ---- The cards ---- */

static bool is_last(const explanation *st, const explain_step *step)
{
    return step == &st->steps[st->step_count - 1];
}

static int32_t turned_face(const explanation *st, const explain_step *step, uint32_t pile)
{
    return is_last(st, step) && st->wrong_row != NULL ? st->wrong_row[pile]
                                                      : pile == step->position;
}

/* Of a long row: its two ends, and the cards that matter with their neighbours. */
static bool is_drawn(const explanation *st, const explain_step *step, uint32_t pile)
{
    uint32_t q = step->matrix.piles;
    if (q <= MOST_PILES_DRAWN || pile < 2 || pile + 2 >= q)
        return true;
    for (uint32_t near = pile - 1; near <= pile + 1; near++)
        if (step->kind == STEP_CUT ? turned_face(st, step, near) != 0
                                   : near == (uint32_t)step->pile)
            return true;
    return false;
}

static void put_band(buffer *out, const explanation *st, const explain_step *step, uint32_t band)
{
    const explain_matrix *m = &step->matrix;
    buffer_printf(out, "    %-10s", m->names[band]);
    for (uint32_t pile = 0; pile < m->piles; pile++) {
        if (!is_drawn(st, step, pile))
            buffer_printf(out, "%s", is_drawn(st, step, pile - 1) ? " ..." : "");
        else if (step->kind == STEP_CUT && band == m->turned)
            buffer_printf(out, " [%d]", turned_face(st, step, pile));
        else if (step->kind == STEP_SHOW && (int32_t)band == step->band &&
                 (int32_t)pile == step->pile)
            buffer_printf(out, " [%d]", step->value);
        else
            buffer_printf(out, " [#]");
    }
    if (band == 0 && m->depth > 1)
        buffer_printf(out, "  (%u rows)", m->depth);
    buffer_printf(out, "\n");
}

static void put_cards(buffer *out, const explanation *st, const explain_step *step)
{
    if (step->kind == STEP_SHOW && step->band == EXPLAIN_NONE) {
        buffer_printf(out, "    %-10s [%d]\n", "card", step->value);
        return;
    }
    for (uint32_t band = 0; band < step->matrix.bands; band++)
        put_band(out, st, step, band);
    if (step->kind != STEP_CUT)
        return;
    buffer_printf(out, "    The verifier shifts by %u, the prover in secret.",
                  step->verifier_shift);
    if (!is_last(st, step))
        buffer_printf(out, " The 1 is in pile %u of %u.", step->position + 1, step->matrix.piles);
    buffer_printf(out, "\n");
}

/* ---- The grid ---- */

static void spell_cell(char text[16], const statement *s, uint32_t cell, const int32_t *board)
{
    uint32_t given = s->cells[cell];
    bool puzzle = s->kind == STATEMENT_SHIKAKU;
    if (board != NULL && board[cell] > 0)
        snprintf(text, 16, "%d", board[cell]);
    else if (board != NULL && board[cell] == EXPLAIN_OVERLAP)
        snprintf(text, 16, "!");
    else if (given == CELL_FREE || (puzzle && board != NULL))
        snprintf(text, 16, ".");
    else if (!puzzle)
        snprintf(text, 16, given == CELL_BLOCKED ? "X" : "O");
    else if (given == CLUE_ANY)
        snprintf(text, 16, "?");
    else
        snprintf(text, 16, "%u", given);
}

/* The statement, or with `known` the cards that lie on it. */
static void put_grid(buffer *out, const explanation *st, const explain_secret *known)
{
    const statement *s = st->s;
    size_t cells = (size_t)s->rows * s->cols;
    int32_t *board = known != NULL ? allocate(cells, sizeof *board) : NULL;
    for (size_t i = 0; known != NULL && i < known->paint_count; i++)
        board[st->paints[i].cell] = st->paints[i].value;

    char text[16];
    size_t width = 2;
    for (uint32_t cell = 0; cell < cells; cell++) {
        spell_cell(text, s, cell, board);
        width = strlen(text) > width ? strlen(text) : width;
    }
    for (uint32_t cell = 0; cell < cells; cell++) {
        spell_cell(text, s, cell, board);
        const char *margin = known != NULL ? "    |" : "   ";
        buffer_printf(out, "%s %*s%s", cell % s->cols == 0 ? margin : "", (int)width, text,
                      (cell + 1) % s->cols == 0 ? "\n" : "");
    }
    free_secret(board, cells, sizeof *board);
}

/* Each line starts with a bar, which sets it apart from what the verifier sees. */
static void put_secret(buffer *out, const explanation *st, size_t at)
{
    const explain_secret *known = &st->secrets[at];
    buffer facts = {0};
    if (st->steps[at].kind == STEP_CUT)
        buffer_printf(&facts, "; its own shift was %u", known->prover_shift);
    if (known->pick_count > 0)
        buffer_printf(&facts, "; it picked row %d, column %d",
                      known->picks[known->pick_count - 1].row + 1,
                      known->picks[known->pick_count - 1].col + 1);
    for (const explain_number *n = known->numbers; n < known->numbers + known->number_count; n++) {
        buffer_printf(&facts, "; %s = %u", n->name, n->value);
        if (n->direction != NULL)
            buffer_printf(&facts, " (%s)", n->direction);
    }
    if (facts.size > 0)
        buffer_printf(out, "    |%s\n", buffer_text(&facts) + 1);
    buffer_free(&facts);
    if (known->paint_count > (at > 0 ? known[-1].paint_count : 0) ||
        (!st->accepted && at + 1 == st->step_count))
        put_grid(out, st, known);
}

/* ---- The steps ---- */

static void put_step(buffer *out, const explanation *st, size_t at)
{
    const explain_step *step = &st->steps[at];
    buffer_printf(out, "\n%zu. %s\n", at + 1, step->topic);
    put_wrapped(out, 4, step->sentence);
    if (step->kind != STEP_ASIDE)
        put_cards(out, st, step);
    if (st->secrets != NULL)
        put_secret(out, st, at);
}

static void put_summary(buffer *out, const explanation *st, size_t first, size_t end)
{
    size_t counts[STEP_SHOW + 1] = {0};
    for (size_t at = first; at < end; at++)
        counts[st->steps[at].kind]++;
    buffer_printf(out, "Every check up to step %zu passes. Shuffles: %zu. Shown cards: %zu.\n", end,
                  counts[STEP_CUT], counts[STEP_SHOW]);
    if (st->secrets != NULL &&
        st->secrets[end - 1].paint_count > (first > 0 ? st->secrets[first - 1].paint_count : 0))
        put_grid(out, st, &st->secrets[end - 1]);
}

static void put_chapter(buffer *out, const explanation *st, size_t first, size_t end,
                        int32_t detailed)
{
    const explain_chapter *c = &st->chapters[st->steps[first].chapter];
    buffer_printf(out, "\n== %s ==\n", c->title);

    /* The step that fails is always told, with those that lead up to it. */
    size_t told_from = end;
    if (detailed == TELL_EVERY_CLUE || c->clue == detailed || c->clue == EXPLAIN_NONE)
        told_from = first;
    else if (!st->accepted && end == st->step_count)
        while (told_from > first &&
               strcmp(st->steps[told_from - 1].topic, st->steps[end - 1].topic) == 0)
            told_from--;

    if (told_from > first)
        put_summary(out, st, first, told_from);
    for (size_t at = told_from; at < end; at++)
        put_step(out, st, at);
}

void tell_as_text(buffer *out, const explanation *st, const explain_heading *h,
                  int32_t detailed_clue)
{
    put_escaped_line(out, "", h->title);
    put_escaped_line(out, "File: ", h->source);
    buffer_printf(out, "Protocol: %s\n\n", st->protocol->name);
    put_grid(out, st, NULL);
    buffer_printf(out, "\n");
    put_wrapped(out, 0, h->notice);
    buffer_printf(out, "[#] is a face-down card.\n");
    if (st->secrets != NULL)
        put_wrapped(out, 0,
                    "Lines marked | are what only the prover knows. In its grid, 1 is a first "
                    "flood, and rectangles are marked 2, 3, 4 and so on.");
    if (detailed_clue != TELL_EVERY_CLUE && st->s->clue_count > 1)
        buffer_printf(out, "Clue %d is told in full; for others, use --clue N or --clue all.\n",
                      detailed_clue + 1);

    for (size_t first = 0, end = 0; first < st->step_count; first = end) {
        while (end < st->step_count && st->steps[end].chapter == st->steps[first].chapter)
            end++;
        put_chapter(out, st, first, end, detailed_clue);
    }
    buffer_printf(out, "\n%s\n", st->verdict);
    if (st->secrets != NULL)
        put_escaped_line(out, "The solution's fault: ", h->fault);
}
