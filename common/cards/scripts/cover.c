/* Exact cover, our own protocol for large grids. For each clue the prover picks one of the public
 * piles that stand for its candidate rectangles. Then each cell is shown to be covered once. */
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/cards/candidates.h"
#include "common/cards/narrator.h"
#include "common/cards/scripts/list.h"

/* A cell's row gets one card from each clue that reaches the cell. */
typedef struct {
    uint32_t length, filled;
    card *cards;
} cell_row;

typedef struct {
    const statement *s;
    cell_row *rows; /* NULL until measured. */

    uint32_t next_clue;
    candidates candidates; /* Of the clue before that. */
    uint32_t *reach;       /* Its cells, of which `checked` have been looked at. */
    uint32_t checked;
} script;

static void turn_to_clue(script *self, uint32_t index)
{
    candidates_find(&self->candidates, self->s, index);
    candidates_list_reach(self->reach, &self->candidates, self->s->cols);
}

/* Fails if the puzzle is false for all to see. */
static bool measure_rows(script *self, problem *why)
{
    const statement *s = self->s;
    self->rows = allocate((size_t)s->rows * s->cols, sizeof *self->rows);
    self->reach = allocate((size_t)s->rows * s->cols, sizeof *self->reach);
    for (uint32_t i = 0; i < s->clue_count; i++) {
        turn_to_clue(self, i);
        if (!candidates_exist(&self->candidates, why))
            return false;
        for (uint32_t a = 0; a < self->candidates.reach_size; a++)
            self->rows[self->reach[a]].length++;
    }
    for (uint32_t cell = 0; cell < s->rows * s->cols; cell++)
        if (self->rows[cell].length == 0)
            return FAIL(why, "no clue's rectangle can cover the cell in row %u, column %u",
                        cell / s->cols + 1, cell % s->cols + 1);
    return true;
}

static void *start(const statement *s)
{
    return duplicate(&(script){.s = s}, sizeof(script));
}

static void finish(void *state)
{
    script *self = state;
    for (uint32_t cell = 0; self->rows != NULL && cell < self->s->rows * self->s->cols; cell++)
        free(self->rows[cell].cards);
    free(self->rows);
    free(self->reach);
    free_secret(self, 1, sizeof *self);
}

static void note_candidate(void *list, uint32_t index, candidate z)
{
    ((candidate *)list)[index] = z;
}

/* A pile for each candidate, with a card for each cell of the reach: 1 where it covers the cell. */
static void lay_piles(const script *self, table *t, card *matrix)
{
    const candidates *all = &self->candidates;
    candidate *list = allocate(all->count, sizeof *list);
    candidates_visit(all, note_candidate, list);
    for (uint32_t a = 0; a < all->reach_size; a++) {
        uint32_t row = self->reach[a] / self->s->cols, col = self->reach[a] % self->s->cols;
        for (const candidate *z = list; z != list + all->count; z++)
            *matrix++ = table_place(t, (row - z->top < z->height) & (col - z->left < z->width));
    }
    free(list);
}

/* The prover's candidate comes to column 0, and its cards join their cells' rows. */
static void pick_candidate(script *self, table *t)
{
    uint32_t q = self->candidates.count, cells = self->candidates.reach_size;
    card *matrix = allocate((size_t)(cells + 1) * q, sizeof *matrix);
    lay_piles(self, t, matrix);
    STEP(t, q > 1 ? "cover.candidates" : "cover.only-candidate", q);
    if (q > 1) {
        card *choice = matrix + (size_t)cells * q;
        table_choose(t, choice, q);
        STEP(t, "cover.pick");
        table_cut(t, matrix, cells + 1, q, cells);
        table_discard(t, choice, q);
    }
    for (uint32_t a = 0; a < cells; a++) {
        cell_row *row = &self->rows[self->reach[a]];
        if (row->cards == NULL)
            row->cards = allocate(row->length, sizeof *row->cards);
        row->cards[row->filled++] = matrix[(size_t)a * q];
        NARRATE(t, covers, matrix[(size_t)a * q], self->reach[a]);
        table_discard(t, matrix + (size_t)a * q + 1, q - 1);
    }
    free(matrix);
}

static void show_covered_once(table *t, cell_row *row, uint32_t cell)
{
    if (row->length == 1) {
        STEP(t, "cover.cell-of-one", cell);
        table_show(t, row->cards[0], 1);
    } else {
        STEP(t, "cover.cell-of-many", cell, row->length);
        table_cut(t, row->cards, 1, row->length, 0);
    }
    table_discard(t, row->cards, row->length);
    free(row->cards);
    row->cards = NULL;
}

static bool step(void *state, table *t)
{
    script *self = state;
    if (self->rows == NULL) {
        problem why;
        bool possible = measure_rows(self, &why);
        self->checked = self->candidates.reach_size;
        if (!possible) {
            protocol_reject(t);
            self->next_clue = self->s->clue_count;
            return true;
        }
        STEP(t, "cover.plan");
    }
    while (self->checked < self->candidates.reach_size) {
        uint32_t cell = self->reach[self->checked++];
        cell_row *row = &self->rows[cell];
        if (row->filled == row->length) {
            show_covered_once(t, row, cell);
            return true;
        }
    }
    if (self->next_clue == self->s->clue_count)
        return false;
    STEP(t, "cover.clue", self->next_clue);
    turn_to_clue(self, self->next_clue++);
    self->checked = 0;
    pick_candidate(self, t);
    return true;
}

static bool list_cuts(const statement *s, outline *o, problem *why)
{
    script *self = start(s);
    bool possible = measure_rows(self, why), more = true;
    uint64_t waiting = 0; /* Cards in the cells' rows. */
    o->most_cards_in_play = 0;
    for (uint32_t i = 0; possible && i < s->clue_count; i++) {
        turn_to_clue(self, i);
        uint64_t q = self->candidates.count, cells = self->candidates.reach_size;
        uint64_t in_play = waiting + (cells + (q > 1)) * q;
        if (in_play > o->most_cards_in_play)
            o->most_cards_in_play = in_play;
        more = more && (q == 1 || o->cut(o, cells + 1, q));

        waiting += cells;
        for (uint32_t a = 0; a < cells; a++) {
            cell_row *row = &self->rows[self->reach[a]];
            if (++row->filled < row->length)
                continue;
            more = more && (row->length == 1 || o->cut(o, 1, row->length));
            waiting -= row->length;
        }
    }
    finish(self);
    return possible;
}

const card_protocol cover_protocol = {
    .name = "cover",
    .kind = STATEMENT_SHIKAKU,
    .start = start,
    .step = step,
    .finish = finish,
    .list_cuts = list_cuts,
};
