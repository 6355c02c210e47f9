/* A solution in any layout of common/puzzle/tables. Each table is tried in each way that it could
 * be meant, and the rules decide: a reading that solves the puzzle is a solution, whatever was
 * meant. If none does, the one with the fewest faulty cells is shown. */
#include "common/base/memory.h"
#include "common/puzzle/kinds/kind.h"
#include "prover/kinds/kind.h"
#include "prover/solution/corners.h"

enum {
    MOST_TRIED = 256
};

typedef struct {
    const statement *s;
    const document *doc;
    drawing best;
    uint32_t faults; /* In `best`, if it has flags. */
    uint32_t tried, handicap;
} contest;

static bool goes_on(const contest *c)
{
    return c->tried < MOST_TRIED && (c->best.flags == NULL || c->faults > 0);
}

/* Takes over `d`. */
static void enter(contest *c, drawing *d)
{
    solution sol;
    problem why;
    bool solves = drawing_check(&sol, d, c->s, &why);
    uint32_t faults = !solves;
    solution_free(&sol);
    for (uint32_t i = 0; i < d->rows * d->cols; i++) {
        faults += (d->flags[i] & FAULTY) != 0;
        d->flags[i] &= (uint8_t)~FAULTY;
    }
    /* A list can be read in so many ways that one may come closer than a grid by chance. */
    faults += faults > 0 ? c->handicap : 0;
    c->tried++;
    if (c->best.flags == NULL || faults < c->faults) {
        drawing loser = c->best;
        c->best = *d;
        c->faults = faults;
        *d = loser;
    }
    drawing_free(d);
}

static void try_as_written(contest *c, const text_grid *marks, problem *why)
{
    const solution_ops *ops = solution_ops_of(c->s);
    for (int as_areas = 0; as_areas <= kind_of(c->s)->has_clues && goes_on(c); as_areas++) {
        drawing d;
        drawing_init(&d, c->s);
        if (ops->read(&d, c->s, c->doc, marks, why) &&
            (!as_areas || drawing_divide_areas(&d, c->s)))
            enter(c, &d);
        drawing_free(&d);
    }
}

/* The A in "[A]" or "*A*", or in "A6" where the clue is 6. */
static span bare_label(span label, uint32_t cell)
{
    while (label.size > 1 && is_one_of(label.data[0], "[({<*"))
        label = span_after(label, 1);
    while (label.size > 1 && is_one_of(label.data[label.size - 1], "])}>*"))
        label.size--;
    span rest = label, letters = take_until(&rest, "0123456789");
    uint32_t number;
    bool has_clue = letters.size > 0 && cell != CELL_FREE &&
                    word_number(&number, span_past(label, letters)) && number == cell;
    return has_clue ? letters : label;
}

static void try_marks(contest *c, const text_grid *marks, problem *why)
{
    try_as_written(c, marks, why);
    uint32_t area = marks->rows * marks->cols;
    text_grid bare = {marks->rows, marks->cols, allocate(area, sizeof(span))};
    bool differs = false;
    for (uint32_t i = 0; i < area; i++) {
        bare.cells[i] = bare_label(marks->cells[i], c->s->cells[i]);
        differs |= bare.cells[i].size != marks->cells[i].size;
    }
    if (differs)
        try_as_written(c, &bare, why);
    grid_free(&bare);
}

/* A title or a remark may be as wide as the grid, and a row of letters looks like either. */
static void try_without_last_line(contest *c, const text_grid *lines)
{
    const span text = c->doc->answer, last = lines->cells[lines->rows * lines->cols - 1];
    span above = {text.data, (size_t)(last.data - text.data)};
    while (above.size > 0 && above.data[above.size - 1] != '\n')
        above.size--;
    text_grid shifted;
    problem absent;
    if (grid_find(&shifted, c->doc, above, lines->rows, lines->cols, &absent))
        try_marks(c, &shifted, &absent);
    grid_free(&shifted);
}

/* Where a drawing has heavy lines, the light ones may only mark the cells. */
static void try_walls(contest *c, const table *t)
{
    for (uint8_t weight = LINE_RIGHT; weight <= HEAVY_RIGHT && goes_on(c); weight *= HEAVY_RIGHT) {
        drawing d;
        drawing_init(&d, c->s);
        bool any = weight == LINE_RIGHT;
        for (uint32_t i = 0; i < d.rows * d.cols; i++) {
            bool right = t->walls[i] & weight && (i + 1) % d.cols != 0;
            bool below = t->walls[i] & weight * LINE_BELOW && i / d.cols + 1 < d.rows;
            d.flags[i] = (uint8_t)(right * WALL_RIGHT | below * WALL_BELOW);
            any |= right || below;
        }
        if (any)
            enter(c, &d);
        drawing_free(&d);
    }
}

static void try_rectangles(contest *c, const table *t, problem *why)
{
    bool fitted = false;
    c->tried++;
    for (unsigned way = 0; way < RECTANGLE_LIST_READINGS && goes_on(c); way++) {
        drawing d;
        drawing_init(&d, c->s);
        if (drawing_read_records(&d, t, way)) {
            enter(c, &d);
            fitted = true;
        }
        drawing_free(&d);
    }
    if (!fitted && (t->is_firm || t->grid.rows == c->s->clue_count) && t->grid.cols != c->s->cols)
        (void)FAIL_AT(why, c->doc, t->extent,
                      "as a list of rectangles, this does not fit the grid in any order, counted "
                      "from 0 or from 1");
}

static void try_cell_lists(contest *c, const table_list *list)
{
    c->handicap = c->s->rows * c->s->cols;
    for (unsigned way = 0; way < CELL_LIST_READINGS && goes_on(c); way++) {
        drawing d;
        drawing_init(&d, c->s);
        if (drawing_read_cell_lists(&d, list, way))
            enter(c, &d);
        drawing_free(&d);
    }
}

static void try_table(contest *c, const table *t, problem *why)
{
    const statement *s = c->s;
    const kind_ops *kind = kind_of(s);
    bool is_flat = t->form == TABLE_FLAT || (t->form == TABLE_ROWS && t->grid.rows == 1);
    if (t->form == TABLE_RECORDS) {
        /* Far too few records are a title. */
        if (kind->has_clues && t->grid.cols >= 4 &&
            (t->is_firm || 2 * t->grid.rows >= s->clue_count))
            try_rectangles(c, t, why);
    } else if (t->fault != NULL && t->grid.rows > 1 && t->fault_place.size < t->extent.size) {
        (void)FAIL_AT(why, c->doc, t->fault_place, "%s", t->fault);
    } else if (table_area(t) == s->rows * s->cols && (is_flat || t->grid.rows == s->rows)) {
        if (t->form == TABLE_DRAWING && kind->has_clues)
            try_walls(c, t);
        if (t->form != TABLE_DRAWING || !kind->has_clues || table_is_dense(t))
            try_marks(c, &(text_grid){s->rows, s->cols, t->grid.cells}, why);
    } else if (t->grid.rows == s->cols && t->grid.cols == s->rows) {
        grid_explain_swap(why, s->rows, s->cols);
    }
}

/* Lines that hold more than the grid's labels are a table's to read. */
static bool is_in_brackets(const table_list *list, const text_grid *grid)
{
    const uint8_t *last = grid->cells[grid->rows * grid->cols - 1].data;
    for (const table *t = list->items; t < list->items + list->count; t++)
        if (t->is_firm && t->form != TABLE_BARS && t->extent.data <= last &&
            last < t->extent.data + t->extent.size)
            return true;
    return false;
}

bool drawing_read_layouts(drawing *d, const statement *s, const document *doc, problem *why)
{
    contest c = {.s = s, .doc = doc};
    text_grid lines = {0};
    table_list list = tables_start(doc->answer);
    bool found = grid_find(&lines, doc, doc->answer, s->rows, s->cols, why);
    if (found)
        try_marks(&c, &lines, why);
    if (found && goes_on(&c))
        try_without_last_line(&c, &lines);
    if (goes_on(&c) && tables_find(&list, why)) {
        if (found && c.best.flags != NULL && is_in_brackets(&list, &lines))
            c.faults += 2 * s->rows * s->cols;
        if (kind_of(s)->has_clues)
            try_cell_lists(&c, &list);
        for (const table *t = list.items; t < list.items + list.count && goes_on(&c); t++) {
            c.handicap = t->form == TABLE_RECORDS && !t->is_firm ? s->rows * s->cols : 0;
            try_table(&c, t, why);
        }
    }
    grid_free(&lines);
    tables_free(&list);
    if (c.best.flags == NULL)
        return false;
    drawing_free(d);
    *d = c.best;
    return true;
}
