#include "common/puzzle/tables/weigh.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/puzzle/tables/leftovers.h"

enum {
    SMALLEST_GRID = 4, /* Fewer cells than this turn up in any title. */
    MOST_TRIED = 16,   /* Readings that are held against the rest of the text. */
    MOST_LOCATED = 32  /* Tables whose faults get a line number, each for a pass over the text. */
};

/* What became of one table. */
typedef struct {
    const table *table;
    bool is_hidden; /* A more explicit table takes its text. */
    bool is_labels; /* It has the look of a solution. */
    bool has_zeros; /* Or other blanks that could be labels. */
    bool may_win;   /* If not, it only counts towards a collection. */
    bool is_found;  /* Then `reading` is set. */
    reading reading;
    char other[sizeof((reading){0}).how]; /* A second reading, which gives another puzzle. */
} candidate;

typedef struct {
    reading_context context;
    const table_list *list;
    candidate *all, *end;
    size_t cells; /* In all readings. */
    problem complaint;
    uint64_t complaint_weight;
} scales;

static bool overlap(const table *a, const table *b)
{
    return a->extent.data < b->extent.data + b->extent.size &&
           b->extent.data < a->extent.data + a->extent.size;
}

/* The larger table counts for more, and then the more explicit. */
static uint64_t weight_of(const table *t)
{
    return (table_area(t) * 4 + t->is_firm) * 8 + t->form + 1;
}

/* Of all the reasons to refuse, the user hears the one about the weightiest table. */
static void complain(scales *s, uint64_t weight, const problem *why)
{
    if (weight > s->complaint_weight) {
        s->complaint_weight = weight;
        s->complaint = *why;
    }
}

static bool is_hidden(const table_list *list, const table *t)
{
    for (const table *u = list->items; t->form != TABLE_RECORDS && u < list->items + list->count;
         u++)
        if (u->is_firm && (u->form > t->form || u->form == TABLE_RECORDS) && overlap(t, u))
            return true;
    return false;
}

/* Where clues sum to the area, bare lines are the sheet's to settle. */
static bool may_win(const table *t, const reading *r, const genre *g)
{
    if (t->form != TABLE_ROWS)
        return true;
    if (t->is_trimmed && table_area(t) < SMALLEST_GRID)
        return false;
    /* Without a sum, a word in a field may as well be a spoilt cell as a remark. */
    if (!g->sums_to_area)
        return !(t->is_trimmed && t->is_fields);
    return t->is_trimmed || t->is_numbered || r->is_folded || table_tally(t, WORD_NOTHING) > 0;
}

static void keep(scales *s, candidate *c, reading *r)
{
    if (!c->is_found) {
        c->reading = *r;
        c->is_found = true;
        s->cells += (size_t)r->puzzle.rows * r->puzzle.cols;
        return;
    }
    if (!statement_equal(&c->reading.puzzle, &r->puzzle))
        snprintf(c->other, sizeof c->other, "%s", r->how);
    statement_free(&r->puzzle);
}

static void try_table(scales *s, candidate *c)
{
    const table *t = c->table;
    const genre *g = s->context.genre;
    bool is_list = t->form == TABLE_RECORDS;
    problem why;
    if (t->fault != NULL) {
        problem_set(&why, "%s", t->fault);
        if (t->fault_place.data != NULL)
            document_locate(&why, s->context.doc, t->fault_place.data);
        complain(s, weight_of(t), &why);
        return;
    }
    /* A short edge of a grid without a sum may count by chance. */
    if (t->is_numbered && !g->sums_to_area && t->size.cols != t->grid.cols &&
        (t->grid.rows < 3 || t->grid.cols < 3))
        return;
    for (unsigned way = 0; way < (is_list ? CLUE_LIST_READINGS : GRID_READINGS); way++) {
        reading r;
        reading_result result =
            (is_list ? read_as_clue_list : read_as_grid)(&r, t, way, &s->context, &why);
        bool eligible = may_win(t, &r, g);
        c->may_win |= eligible && result == READING_FOUND;
        if (result == READING_FOUND)
            keep(s, c, &r);
        /* A table that has lost its numbered edge, or is taken as a list, has still seen as much of
         * the text as the whole one, and has understood more. */
        uint64_t more = t->is_numbered ? 32 * (t->grid.rows + t->grid.cols + 2)
                        : is_list      ? 32 * 4
                                       : 0;
        /* The code round a flat array adds words to its line. */
        more += result == READING_SHAPELESS && t->form == TABLE_FLAT ? weight_of(t) : 0;
        if (result == READING_SHAPELESS || (result == READING_FAULTY && eligible))
            complain(s, weight_of(t) + more + (result == READING_SHAPELESS ? 8 : 0), &why);
    }
}

/* Whether it is a puzzle in its own right, and not a title or a solution that reads as one. */
static bool stands_alone(const candidate *c)
{
    return c->is_found && !c->is_labels && !c->table->is_answer &&
           c->reading.puzzle.rows * c->reading.puzzle.cols >= SMALLEST_GRID;
}

/* A grid with a gap in it is one puzzle only if no part of it is one. */
static bool falls_apart(const scales *s, const candidate *c)
{
    for (const candidate *part = s->all; c->table->is_parted && part < s->end; part++)
        if (!c->reading.is_stated && part->is_found && !part->table->is_parted &&
            overlap(c->table, part->table) && part->table->form == c->table->form)
            return true;
    return false;
}

static bool is_answer_to(const candidate *c, const candidate *puzzle)
{
    const table *t = c->table;
    const statement *s = &puzzle->reading.puzzle;
    if (c->is_hidden || (overlap(t, puzzle->table) && c != puzzle))
        return false;
    bool same_shape = t->grid.rows == s->rows && t->grid.cols == s->cols;
    if (t->form == TABLE_DRAWING && same_shape) {
        if (stands_alone(c) && !statement_equal(&c->reading.puzzle, s))
            return false;
        size_t walls = 0, frame = s->rows + s->cols;
        for (size_t i = 0; i < table_area(t); i++)
            walls += (size_t)((t->walls[i] & LINE_RIGHT) + (t->walls[i] & LINE_BELOW) / LINE_BELOW);
        bool heavy = span_has_any(t->extent, HEAVY_BAR);
        return walls > frame && (walls < 2 * table_area(t) || heavy);
    }
    if (c == puzzle)
        return false;
    if (t->is_answer)
        return true;
    /* Where 0 is a blank, rows of the puzzle can look like labels or like rectangles. */
    bool is_unlike = t->grid.cols != s->cols || !puzzle->has_zeros;
    if (t->form == TABLE_RECORDS)
        return t->grid.cols >= 4 && t->grid.rows == s->clue_count && t->grid.rows > 1 &&
               (is_unlike || t->is_firm) && table_is_dense(t);
    return same_shape && s->rows > 1 && c->is_labels && (is_unlike || !c->is_found);
}

static bool is_retold(const table *a, const table *b)
{
    return (a->form == TABLE_RECORDS) != (b->form == TABLE_RECORDS) ||
           (a->form == TABLE_DRAWING) != (b->form == TABLE_DRAWING);
}

/* A program's board for the player's moves. */
static bool is_unplayed(const table *t, const table *puzzle)
{
    return t->form == TABLE_NESTED && t->is_firm && t->grid.rows == puzzle->grid.rows &&
           t->grid.cols == puzzle->grid.cols && table_tally(t, WORD_ZERO) == table_area(t);
}

/* Text that is accounted for: the puzzle, the same in another form, or a solution. */
static bool is_accounted_for(const candidate *c, const candidate *puzzle)
{
    return c == puzzle || is_answer_to(c, puzzle) ||
           (!c->is_found && is_unplayed(c->table, puzzle->table)) ||
           (c->is_found && is_retold(c->table, puzzle->table) &&
            !overlap(c->table, puzzle->table) &&
            statement_equal(&c->reading.puzzle, &puzzle->reading.puzzle));
}

static int by_start(const void *a, const void *b)
{
    const uint8_t *left = ((const span *)a)->data, *right = ((const span *)b)->data;
    return (left > right) - (left < right);
}

static bool check_leftovers(const scales *s, const candidate *c, problem *why)
{
    if (c->table->form == TABLE_RECORDS)
        return true; /* A lost clue shows in the sum. */
    const span text = s->list->text;
    size_t count = 0;
    span *taken = allocate(s->list->count + 2, sizeof *taken), row;
    for (const candidate *other = s->all; other < s->end; other++)
        if (is_accounted_for(other, c))
            taken[count++] = other->table->extent;
    if (c->table->form == TABLE_SHEET && s->context.doc->holds_solution)
        taken[count++] = s->context.doc->answer;
    qsort(taken, count, sizeof *taken, by_start);
    taken[count++] = span_after(text, text.size);

    row_style style = row_style_of(c->table, &c->reading, s->context.genre);
    const uint8_t *from = text.data;
    bool found = false, at_answer = false;
    for (const span *part = taken; !found && part < taken + count; part++) {
        /* A heading above the puzzle covers only the table under it. */
        at_answer &= from > c->table->extent.data + c->table->extent.size;
        if (from < part->data)
            found = find_leftover_row(&row, &at_answer, (span){from, (size_t)(part->data - from)},
                                      &style);
        from = part->data + part->size > from ? part->data + part->size : from;
    }
    free(taken);
    if (!found && !find_hidden_row(&row, text, &style))
        return true;
    return FAIL_AT(why, s->context.doc, row, "'%.*s' looks like a row, but %s", QUOTED(row),
                   found ? "does not fit the grid; mend or remove it, or put a line 'solution' "
                           "before a solution"
                         : "a comment hides it; mend or remove it");
}

/* Whether some other table is as likely to be the puzzle, readable or not. */
static bool has_rival(const scales *s, const candidate *c)
{
    const table *t = c->table;
    for (const candidate *other = s->all; other < s->end; other++) {
        const table *u = other->table;
        /* A row that has a size of its own is a whole puzzle. */
        if (t->form == TABLE_ROWS && t->grid.rows > 1 && u->form == TABLE_FLAT && overlap(t, u) &&
            other->is_found && other->reading.is_folded && other->reading.puzzle.cols > 1)
            return true;
        if (other->is_hidden || u->form == TABLE_SHEET || overlap(t, u) || u->is_answer ||
            is_accounted_for(other, c))
            continue;
        if (stands_alone(other) && (u->grid.rows > 1 || t->grid.rows == 1 || u->form == TABLE_FLAT))
            return true;
        /* One row among its like, or the size header of another grid. */
        bool is_line = c->reading.puzzle.rows == 1 || c->reading.puzzle.cols == 1;
        if (is_line && t->form >= TABLE_FLAT && u->form == t->form &&
            table_area(u) == table_area(t) && !other->is_labels)
            return true;
        if (table_area(t) < SMALLEST_GRID && t->form == TABLE_ROWS && !c->reading.is_stated &&
            other->may_win && other->reading.is_stated)
            return true;
        /* Between bars, even an empty line is a row. */
        if (u->form == TABLE_BARS && t->form == TABLE_BARS && u->grid.cols == t->grid.cols &&
            !other->is_labels)
            return true;
        bool is_grid = u->form != TABLE_RECORDS && u->form != TABLE_DRAWING &&
                       (u->grid.rows > 1 || t->grid.rows == 1 || u->form == TABLE_FLAT) &&
                       !other->is_labels;
        bool is_header = c->reading.is_stated && u->grid.rows == 1 && u->grid.cols == 2;
        bool is_explicit = u->is_firm || (u->form == TABLE_NESTED && is_grid);
        if (table_area(u) > table_area(t) && !is_header &&
            (table_area(t) < SMALLEST_GRID
                 ? is_explicit || u->form == TABLE_FLAT || t->form != TABLE_SHEET
                 : is_grid && (is_explicit || t->form != TABLE_SHEET)))
            return true;
    }
    return false;
}

static bool check_unambiguous(const scales *s, const candidate *c, problem *why)
{
    /* With a full sum, an edge that counts is part of the grid. */
    bool sums = s->context.genre->sums_to_area;
    const char *other = c->other;
    for (const candidate *twin = s->all; other[0] == 0 && twin < s->end; twin++)
        if (twin->may_win && !(sums && twin->table->is_numbered && !c->table->is_numbered) &&
            twin->table->form == c->table->form && twin->table->is_parted == c->table->is_parted &&
            overlap(twin->table, c->table) &&
            !statement_equal(&twin->reading.puzzle, &c->reading.puzzle))
            other = twin->reading.how;
    if (other[0] == 0)
        return true;
    if (c->table->form != TABLE_RECORDS)
        return FAIL_AT(why, s->context.doc, c->table->extent,
                       "the grid may be %s or %s; pass --size ROWSxCOLS", c->reading.how, other);
    return FAIL_AT(why, s->context.doc, c->table->extent,
                   "the coordinates in this list of clues are ambiguous: they fit with the %s, and "
                   "with the %s; put lines 'rows R', 'columns C' and 'base 0' (or 1) above it, and "
                   "then a heading such as 'row column value'",
                   c->reading.how, other);
}

/* Counts the puzzles that do not overlap, each time taking the one that ends first. */
static bool check_not_collection(const scales *s, problem *why)
{
    const table *last = NULL, *second = NULL, *whole = NULL;
    size_t count = 0;
    for (;; count++) {
        const table *next = NULL;
        for (const candidate *c = s->all; c < s->end; c++) {
            const table *t = c->table;
            whole = t->is_parted && c->is_found ? t : whole;
            if (stands_alone(c) && (t->grid.rows > 1 || t->form == TABLE_FLAT) &&
                (last == NULL || t->extent.data >= last->extent.data + last->extent.size) &&
                (next == NULL ||
                 t->extent.data + t->extent.size < next->extent.data + next->extent.size))
                next = t;
        }
        if (next == NULL)
            break;
        second = count == 1 ? next : second;
        last = next;
    }
    if (second == NULL)
        return true;
    const document *doc = s->context.doc;
    if (whole != NULL)
        return FAIL_AT(why, doc, second->extent,
                       "this may start a second puzzle, of %zu puzzles in all; keep one in the "
                       "file or, if it is all one, pass --size %ux%u",
                       count, whole->grid.rows, whole->grid.cols);
    if (second->form == TABLE_ROWS)
        return FAIL_AT(why, doc, second->extent,
                       "this row is cut off from the grid above, and starts a second puzzle; the "
                       "file holds %zu puzzles, so keep one puzzle in each",
                       count);
    return refuse_collection(why, doc, second->extent, count);
}

/* The weightiest reading that the rest of the text bears out. */
static const candidate *choose(scales *s)
{
    problem why;
    for (int tries = 0; tries < MOST_TRIED; tries++) {
        candidate *best = NULL;
        for (candidate *c = s->all; c < s->end; c++)
            if (c->may_win && (best == NULL || weight_of(c->table) > weight_of(best->table)))
                best = c;
        if (best == NULL)
            break;
        if (!check_unambiguous(s, best, &why)) {
            complain(s, UINT64_MAX, &why);
            break;
        }
        const table *t = best->table;
        if (falls_apart(s, best)) {
            (void)FAIL_AT(&why, s->context.doc, t->extent,
                          "a gap parts this grid into whole puzzles; keep one in the file or, if "
                          "it is all one, pass --size %ux%u",
                          t->grid.rows, t->grid.cols);
            complain(s, 2 * weight_of(t), &why);
        } else if (has_rival(s, best)) {
            (void)FAIL_AT(&why, s->context.doc, t->extent,
                          "this may be only a part of the grid, or one of several; keep one "
                          "puzzle in the file, without empty lines inside it");
            complain(s, weight_of(t), &why);
        } else if (!check_leftovers(s, best, &why)) {
            complain(s, weight_of(t) + 8, &why);
        } else {
            return best;
        }
        best->may_win = false;
    }
    return NULL;
}

static void note_answer(document *doc, const scales *s, const candidate *puzzle)
{
    const span text = s->list->text, own = puzzle->table->extent;
    if (puzzle->table->form != TABLE_SHEET) {
        doc->holds_solution = false;
        doc->answer_form = ANSWER_NONE;
    }
    for (const candidate *c = s->all; c < s->end && !doc->holds_solution; c++) {
        if (!is_answer_to(c, puzzle))
            continue;
        doc->holds_solution = true;
        doc->answer_form = ANSWER_LABELS;
        doc->answer = c == puzzle ? own
                      : c->table->extent.data > own.data
                          ? span_past(text, own)
                          : (span){text.data, (size_t)(own.data - text.data)};
    }
    /* A solution in a form that no finder knows is as secret as any other. */
    span rest = span_past(text, own), line;
    while (!doc->holds_solution && take_line(&line, &rest)) {
        if (is_answer_heading(line) && span_has_any(rest, "0123456789")) {
            doc->holds_solution = true;
            doc->answer_form = ANSWER_LABELS;
            doc->answer = rest;
        }
    }
}

bool tables_weigh(document *doc, const table_list *list, const genre *g, const read_hints *hints,
                  problem *why)
{
    scales s = {.context = {doc, g, hints}, .list = list, .complaint = *why};
    document without_lines = *doc;
    without_lines.is_unfolded = true;
    s.end = s.all = allocate(list->count, sizeof *s.all);
    for (const table *t = list->items; t < list->items + list->count; t++) {
        candidate *c = s.end++;
        *c = (candidate){.table = t, .is_hidden = is_hidden(list, t)};
        c->is_labels = t->form != TABLE_RECORDS &&
                       (table_is_dense(t) || table_tally(t, WORD_LABEL) >= SMALLEST_GRID);
        /* A heading above the only grid is a title. */
        bool is_solution = t->is_answer && (c->is_labels || t->form == TABLE_RECORDS);
        s.context.doc = c - s.all < MOST_LOCATED ? doc : &without_lines;
        if (!c->is_hidden && !is_solution && !list->is_full && s.cells <= TABLES_MAX_CELLS)
            try_table(&s, c);
        c->has_zeros = c->is_found && table_tally(t, WORD_ZERO) + table_tally(t, WORD_NOTHING) > 0;
        c->is_labels &= !c->is_found || table_is_dense(t);
    }

    s.context.doc = doc;
    bool is_whole = !list->is_full && s.cells <= TABLES_MAX_CELLS;
    const candidate *chosen = is_whole ? choose(&s) : NULL;
    statement_free(&doc->statement);
    if (chosen != NULL) {
        statement_copy(&doc->statement, &chosen->reading.puzzle);
        note_answer(doc, &s, chosen);
    } else if (!is_whole) {
        problem_set(why, "there are more tables or puzzles in it than can be counted; keep one "
                         "puzzle in the file");
    } else if (check_not_collection(&s, why)) {
        *why = s.complaint;
    }
    for (candidate *c = s.all; c < s.end; c++)
        statement_free(&c->reading.puzzle);
    free(s.all);
    return chosen != NULL;
}
