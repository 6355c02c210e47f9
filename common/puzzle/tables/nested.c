/* Tables in brackets: JSON, and array literals in any language. */
#include "common/base/memory.h"
#include "common/puzzle/tables/table.h"

#define NO_ROW "this stands among the rows, and is not one"

/* What a list inherits from those round it. */
typedef struct {
    table_list *list;
    const tree *t;
    table model;
} scope;

static void set_once(uint32_t *slot, uint32_t value)
{
    *slot = *slot != 0 ? *slot : value;
}

static void note_size(stated_size *size, field meaning, span value)
{
    uint32_t n[2];
    if (value.size > 2 && is_one_of(value.data[0], "([{"))
        value = (span){value.data + 1, value.size - 2};
    bool single = word_number(n, value);
    if (single && meaning == FIELD_BASE && n[0] <= 1)
        set_once(&size->base_plus_one, n[0] + 1);
    if (single && (meaning == FIELD_HEIGHT || meaning == FIELD_WIDTH))
        set_once(meaning == FIELD_HEIGHT ? &size->rows : &size->cols, n[0]);
    if (meaning == FIELD_SIZE && size->sides[0] == 0 &&
        (single || line_numbers(n, 2, value) || line_dimensions(n, value))) {
        size->sides[0] = n[0];
        size->sides[1] = n[!single];
        size->is_guess = single;
    }
}

/* "rows: 4" or "rows 4", or "4 rows". */
static void note_sizes(stated_size *size, const tree *t, const node *list)
{
    const node *word = NULL, *number = NULL;
    EACH_CHILD(child, t, list)
    {
        bool named = child->name.size > 0, after_word = word != NULL && word->line == child->line;
        if ((named || after_word) && span_has_any(child->text, "0123456789"))
            note_size(size, field_named(named ? child->name : word->text), child->text);
        bool is_word = !child->is_list && child->text.size > 2 && is_letter(child->text.data[0]);
        bool is_unit = is_word && number != NULL && number + 1 == child &&
                       number->line == child->line &&
                       (span_is(child->text, "rows") || field_named(child->text) == FIELD_WIDTH);
        if (is_unit)
            note_size(size, field_named(child->text), number->text);
        word = is_word &&
                       (number == NULL || number->line != child->line || number->name.size > 0) &&
                       !is_unit
                   ? child
                   : NULL;
        field meaning = field_named(child->name);
        bool is_taken = after_word || (named && meaning != FIELD_UNNAMED && meaning != FIELD_SIZE);
        number = is_word || is_taken ? number : child;
    }
}

/* "size": {"x": 5, "y": 3}, or a width and a height under any other key. */
static void note_size_object(stated_size *size, const tree *t, const node *object)
{
    stated_size own = {0};
    bool is_size = field_named(object->name) == FIELD_SIZE;
    note_sizes(is_size ? size : &own, t, object);
    EACH_CHILD(child, t, object)
    {
        field axis = field_named(child->name);
        if (axis != FIELD_ROW && axis != FIELD_COL)
            continue;
        if (!is_size)
            return; /* A rectangle. */
        note_size(size, axis == FIELD_ROW ? FIELD_HEIGHT : FIELD_WIDTH, child->text);
    }
    if (own.rows != 0 && own.cols != 0 && size->rows == 0 && size->cols == 0 &&
        size->sides[0] == 0) {
        size->rows = own.rows;
        size->cols = own.cols;
        size->is_borrowed = true;
    }
}

static stated_size size_within(const scope *outer, const node *list)
{
    stated_size size = {0};
    note_sizes(&size, outer->t, list);
    EACH_CHILD(child, outer->t, list)
    if (child->is_list && child->name.size > 0)
        note_size_object(&size, outer->t, child);
    bool is_weaker =
        size.is_borrowed && outer->model.size.rows != 0 && !outer->model.size.is_borrowed;
    if (is_weaker || (size.rows == 0 && size.cols == 0 && size.sides[0] == 0)) {
        uint32_t base = size.base_plus_one;
        size = outer->model.size;
        size.base_plus_one = base != 0 ? base : size.base_plus_one;
    }
    return size;
}

/* The cells of a list that holds nothing else, as in [1, 2], (list 1 2) or array([1, 2]). */
static size_t cells_of(const node **first, const tree *t, const node *list)
{
    while (list->is_list && list->text.data[0] == '(' && list + 1 < t->nodes + list->next &&
           list[1].is_list && list[1].next == list->next)
        list++;
    if (!list->is_list || list->is_open)
        return 0;
    EACH_CHILD(child, t, list)
    if (child->is_list || child->name.size > 0)
        return 0;
    size_t count = list->next - (size_t)(list - t->nodes) - 1;
    bool call = count > 1 && (span_is(list[1].text, "list") || span_is(list[1].text, "vector"));
    *first = list + 1 + call;
    return count - call;
}

static bool mostly_cells(const node *first, size_t count)
{
    size_t cells = 0;
    for (size_t i = 0; i < count; i++)
        cells += classify(first[i].text) != WORD_OTHER;
    return 2 * cells > count;
}

/* Adds `model` with the nodes as its cells. */
static void add_cells(table_list *list, const table *model, const node *first)
{
    table *t = tables_add(list, model);
    for (size_t i = 0; t != NULL && i < table_area(t); i++)
        t->grid.cells[i] = first[i].text;
}

static span string_row(const node *n)
{
    span text = n->text;
    if (text.size >= 2 && span_is(span_after(text, text.size - 2), "\\n"))
        text.size -= 2;
    return text;
}

/* ["..3", "2.."] */
static void add_strings(table_list *list, table model, const node *first, size_t count)
{
    size_t cols = line_split(NULL, 0, string_row(first), SPLIT_CHARACTERS);
    for (size_t i = 0; i < count; i++)
        if (!first[i].is_string || span_has_any(first[i].text, "\n:/") ||
            line_split(NULL, 0, string_row(&first[i]), SPLIT_CHARACTERS) != cols)
            return;
    model.form = TABLE_NESTED;
    model.grid = (text_grid){(uint32_t)count, (uint32_t)cols, NULL};
    table *t = count > 1 && cols > 1 ? tables_add(list, &model) : NULL;
    for (size_t i = 0; t != NULL && i < count; i++)
        line_split(t->grid.cells + i * cols, cols, string_row(&first[i]), SPLIT_CHARACTERS);
}

/* Lines of equal length are its rows. Otherwise it is one row, which a size may fold. */
static void add_flat(table_list *list, table model, const node *first, size_t count)
{
    add_strings(list, model, first, count);
    if (count < 3 || !mostly_cells(first, count))
        return;
    size_t cols = 1;
    while (cols < count && first[cols].line == first->line)
        cols++;
    bool even = cols > 1 && count % cols == 0;
    for (size_t i = 1; even && i < count; i++)
        even = (first[i].line != first[i - 1].line) == (i % cols == 0);
    cols = even ? cols : count;
    model.form = TABLE_FLAT;
    model.grid = (text_grid){(uint32_t)(count / cols), (uint32_t)cols, NULL};
    add_cells(list, &model, first);
}

/* "..32.." or "0,0,3,2,0,0" with a size beside it. */
static void add_packed(const scope *s, const node *list)
{
    table model = s->model;
    const uint64_t area = (uint64_t)model.size.rows * model.size.cols;
    EACH_CHILD(child, s->t, list)
    {
        if (!child->is_string || area < 2 || span_has_any(child->text, "\n") ||
            line_split(NULL, 0, child->text, SPLIT_CHARACTERS) != area)
            continue;
        if (!is_packed_row(child->text) && !span_has_only(child->text, "0123456789.-_?xX ,"))
            continue;
        model.form = TABLE_FLAT;
        model.extent = child->text;
        model.is_answer = s->model.is_answer || names_an_answer(child->name);
        model.grid = (text_grid){1, (uint32_t)area, NULL};
        table *t = tables_add(s->list, &model);
        if (t != NULL)
            line_split(t->grid.cells, t->grid.cols, child->text, SPLIT_CHARACTERS);
    }
}

/* Lists of cells that follow one another. */
typedef struct {
    table model;
    const node *first, *last;
    uint32_t spacing; /* In lines, from the first row to the second. */
} row_run;

static span without_digits(span name)
{
    while (name.size > 0 && is_digit(name.data[name.size - 1]))
        name.size--;
    return name;
}

/* Outside brackets, a wider gap ends a run. Names may differ as row1 and row2 do. */
static bool continues(const row_run *run, const node *row, bool bracketed)
{
    bool same_name = row->name.size == 0 ||
                     span_equal(without_digits(row->name), without_digits(run->first->name));
    return same_name &&
           (bracketed || run->first == run->last || row->line - run->last->line <= run->spacing);
}

static void set_fault(table *t, const char *fault, span place)
{
    t->fault_place = t->fault != NULL ? t->fault_place : place;
    t->fault = t->fault != NULL ? t->fault : fault;
}

/* The [3] in "new int[3] {" or the [4][6] in "grid[4][6] = {". */
static bool is_dimension(const tree *t, const node *n)
{
    const uint8_t *start = t->nodes[0].text.data;
    size_t children = n->next - (size_t)(n - t->nodes) - 1;
    return n->text.data > start && n->text.data[0] == '[' && children == 1 &&
           (is_letter(n->text.data[-1]) || n->text.data[-1] == ']');
}

/* An object in a list may hold one row, and a number for it: {"y": 0, "cells": [0, 2]}. */
static const node *row_within(const tree *t, const node *object)
{
    const node *row = NULL;
    EACH_CHILD(child, t, object)
    {
        field meaning = field_named(child->name);
        if (child->name.size == 0 || (child->is_list ? row != NULL : meaning != FIELD_ROW))
            return object;
        row = child->is_list ? child : row;
    }
    return row != NULL ? row : object;
}

static size_t row_cells(const node **first, const tree *t, const node *n, bool bracketed)
{
    n = bracketed && n->name.size == 0 ? row_within(t, n) : n;
    size_t count = n->is_list && !is_dimension(t, n) ? cells_of(first, t, n) : 0;
    return count > 0 && (bracketed || mostly_cells(*first, count)) ? count : 0;
}

static void end_run(const scope *s, row_run *run, bool bracketed)
{
    const node *cells, *row = run->first;
    if (row == NULL)
        return;
    table *model = &run->model;
    run->first = NULL;
    model->form = TABLE_NESTED;
    model->extent = span_between(row->text, run->last->text);
    model->is_answer |= names_an_answer(row->name);
    model->is_firm = model->grid.rows > 1 && model->grid.cols > 1;
    if (model->grid.rows == 1 && (!bracketed || row->name.size > 0))
        return;
    if (!bracketed && model->grid.cols == 1 && run->last->line - row->line + 1 < model->grid.rows)
        return; /* These are find_boxes' to read. */
    if (!bracketed)
        find_record_items(s->list, model, model->extent);
    if (table_area(model) > TABLES_MAX_CELLS)
        model->grid.rows = 1; /* Only ragged rows can come to so many. */

    span *next = model->grid.cells = allocate(table_area(model), sizeof(span));
    for (span *end = next + table_area(model); next < end; row = s->t->nodes + row->next) {
        size_t count = row_cells(&cells, s->t, row, bracketed);
        for (size_t col = 0; count > 0 && col < model->grid.cols; col++)
            *next++ = cells[col < count ? col : 0].text;
    }
    tables_add_grid(s->list, model);
    grid_free(&model->grid);
}

static void find_row_runs(const scope *s, const node *list, bool bracketed)
{
    row_run run = {0};
    const node *cells, *spoilt = NULL; /* The last list that was no row. */
    EACH_CHILD(child, s->t, list)
    {
        size_t count = row_cells(&cells, s->t, child, bracketed);
        if (count == 0) {
            /* Words such as "new" may stand between the rows. A cell may not. */
            bool stray = child->is_list
                             ? child->next > child - s->t->nodes + 2
                             : classify(child->text) >= WORD_NUMBER || span_is(child->text, "...");
            spoilt = child->is_list && child->name.size == 0 && bracketed ? child : spoilt;
            if (run.first != NULL && bracketed && stray && child->name.size == 0)
                set_fault(&run.model, NO_ROW, child->text);
            else if (!bracketed || child->name.size > 0)
                end_run(s, &run, bracketed);
            continue;
        }
        if (run.first != NULL && !continues(&run, child, bracketed))
            end_run(s, &run, bracketed);
        if (run.first == NULL) {
            run = (row_run){s->model, child, child, 0};
            run.model.grid.cols = (uint32_t)count;
            if (spoilt != NULL && count > 1 && spoilt + count + 1 == child &&
                spoilt->text.data[0] == child->text.data[0])
                set_fault(&run.model, NO_ROW, spoilt->text);
        }
        run.spacing = run.model.grid.rows++ == 1 ? child->line - run.last->line : run.spacing;
        run.last = child;
        if (count != run.model.grid.cols)
            set_fault(&run.model, "this row is not as long as the first", child->text);
    }
    end_run(s, &run, bracketed);
}

/* One cell in brackets of its own, as in "[3]" and "[ ]". */
static bool is_box(const tree *t, const node *n)
{
    size_t inside = n->next - (size_t)(n - t->nodes) - 1;
    return n->is_list && (inside == 0 || (inside == 1 && !n[1].is_list));
}

/* Lines that hold as many boxes each, up to a wider gap. */
static void find_boxes(table_list *list, const tree *t)
{
    for (const node *n = t->nodes + 1, *end = t->nodes + t->count; n < end;
         n = t->nodes + n->next) {
        const node *first = n, *last = n;
        uint32_t count = 0, cols = 0, spacing = 0;
        bool even = true;
        for (; n < end && is_box(t, n); last = n, n = t->nodes + n->next, count++) {
            uint32_t step = n->line - last->line;
            spacing = spacing == 0 ? step : spacing;
            if (step > spacing || (step > 0 && cols < 2))
                break;
            cols += n->line == first->line;
            even &= n->line == first->line || (n->line != last->line) == (count % cols == 0);
        }
        n = last;
        if (cols < 2 || count == cols || !even || count % cols != 0)
            continue;
        table *found = tables_add(list, &(table){.form = TABLE_NESTED,
                                                 .grid = {count / cols, cols, NULL},
                                                 .extent = span_between(first->text, last->text),
                                                 .size = list->size,
                                                 .is_firm = true});
        for (uint32_t i = 0; found != NULL && i < count; i++, first = t->nodes + first->next)
            found->grid.cells[i] =
                first + 1 < t->nodes + first->next ? first[1].text : (span){first->text.data, 0};
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): TREE_MAX_DEPTH bounds it. */
static void visit(const scope *outer, const node *list)
{
    scope s = *outer;
    bool is_root = list == s.t->nodes;
    /* An open parenthesis is more often prose than code. */
    bool bracketed = !is_root && !(list->is_open && list->text.data[0] == '(');
    s.model.size = size_within(outer, list);
    s.model.is_answer |= names_an_answer(list->name);
    if (!bracketed)
        s.list->size = s.model.size;
    if (bracketed && list->is_open) {
        s.model.fault = "this bracket is never closed; the file may be cut short";
        s.model.fault_place = list->text;
    }

    const node *cells;
    size_t count = is_root || list[list->next > list - s.t->nodes + 1].is_list
                       ? 0
                       : cells_of(&cells, s.t, list);
    table whole = s.model;
    whole.extent = list->text;
    if (count > 0)
        add_flat(s.list, whole, cells, count);
    if (bracketed && list->text.size > 2) {
        /* The width of a rectangle in the list is not the grid's. */
        whole.size = outer->model.size;
        find_record_items(s.list, &whole, (span){list->text.data + 1, list->text.size - 2});
    }
    add_packed(&s, list);
    size_t before = s.list->count;
    find_row_runs(&s, list, bracketed);
    /* The rows of a grid, or the records of a list, are no tables of their own. */
    bool has_rows = s.list->count > before && s.list->items[s.list->count - 1].grid.rows > 1;
    EACH_CHILD(child, s.t, list)
    if (child->is_list && !s.list->is_full &&
        !(has_rows && child->name.size == 0 && bracketed &&
          cells_of(&cells, s.t, row_within(s.t, child)) > 0))
        visit(&s, child);
}

void find_nested(table_list *list, const tree *t)
{
    visit(&(scope){.list = list, .t = t}, t->nodes);
    find_boxes(list, t);
}
