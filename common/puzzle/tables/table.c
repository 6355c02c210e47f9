#include "common/puzzle/tables/table.h"

#include <string.h>

#include "common/base/memory.h"

enum {
    LINES_ABOVE = 5,     /* How far up a size or a heading may stand. */
    LONGEST_ABOVE = 4096 /* Bounds the look back, in bytes. */
};

table_list tables_start(span text)
{
    return (table_list){.items = allocate(1, sizeof(table)), .capacity = 1, .text = text};
}

table *tables_add(table_list *list, const table *model)
{
    list->is_full |=
        list->count == TABLES_MAX || list->cells + table_area(model) > TABLES_MAX_CELLS;
    if (list->is_full)
        return NULL;
    list->cells += table_area(model);
    list->items = grow(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    table *t = &list->items[list->count++];
    *t = *model;
    t->grid.cells = allocate(table_area(t), sizeof *t->grid.cells);
    return t;
}

/* Whether the line above numbers every column but the first, which then numbers the rows. */
static bool has_empty_corner(const table_list *list, const table *t)
{
    const text_grid *g = &t->grid;
    span line, heads[GRID_MAX_SIDE];
    return t->form == TABLE_ROWS && g->cols <= GRID_MAX_SIDE &&
           cells_count(g->cells, g->rows, g->cols) &&
           line_above(&line, list->text, t->extent.data) &&
           line_split(heads, COUNT_OF(heads), line, SPLIT_WORDS) == g->cols - 1 &&
           cells_count(heads, g->cols - 1, 1);
}

void tables_add_grid(table_list *list, const table *model)
{
    const text_grid *g = &model->grid;
    bool has_corner = has_empty_corner(list, model);
    for (uint32_t edges = 0; edges < 16; edges++) {
        uint32_t top = edges & 1, bottom = edges >> 1 & 1, left = edges >> 2 & 1,
                 right = edges >> 3;
        if (top + bottom >= g->rows || left + right >= g->cols || (has_corner && !left))
            continue;
        table inner = *model;
        uint32_t rows = inner.grid.rows -= top + bottom, cols = inner.grid.cols -= left + right;
        const span *first = g->cells + top * g->cols + left;
        if ((top && !cells_count(first - g->cols, cols, 1)) ||
            (bottom && !cells_count(first + rows * g->cols, cols, 1)) ||
            (left && !cells_count(first - 1, rows, g->cols)) ||
            (right && !cells_count(first + cols, rows, g->cols)))
            continue;
        inner.is_numbered = edges != 0;
        inner.size.cols = has_corner && inner.size.cols == 0 ? cols : inner.size.cols;
        table *t = tables_add(list, &inner);
        for (uint32_t row = 0; t != NULL && row < rows; row++)
            memcpy(t->grid.cells + row * cols, first + row * g->cols, cols * sizeof(span));
    }
}

size_t table_tally(const table *t, word_class wanted)
{
    size_t count = 0;
    for (size_t i = 0; i < table_area(t); i++)
        count += classify(t->grid.cells[i]) == wanted;
    return count;
}

bool table_is_dense(const table *t)
{
    size_t count[WORD_EMPTY + 1] = {0};
    for (size_t i = 0; i < table_area(t); i++)
        count[classify(t->grid.cells[i])]++;
    return count[WORD_MARK] + count[WORD_EMPTY] == 0 &&
           2 * (count[WORD_ZERO] + count[WORD_NOTHING]) <= table_area(t);
}

bool line_above(span *line, span text, const uint8_t *place)
{
    size_t at = (size_t)(place - text.data), floor = at > LONGEST_ABOVE ? at - LONGEST_ABOVE : 0;
    for (bool own = true;; own = false) {
        size_t end = at;
        while (at > floor && text.data[at - 1] != '\n')
            at--;
        *line = (span){text.data + at, end - at};
        if (!own && line_split(NULL, 0, *line, SPLIT_WORDS) > 0)
            return true;
        if (at-- == floor)
            return false;
    }
}

/* Bare numbers above a table: "4x6", "4 6", or lines of one number, which prove nothing. */
static void look_above(table *t, span text)
{
    stated_size *size = &t->size;
    uint32_t numbers[3];
    span raw = t->extent, line;
    bool is_near = true;
    for (int i = 0; i < LINES_ABOVE && line_above(&raw, text, raw.data); i++) {
        span rest = raw;
        if (!take_line(&line, &rest) || span_has_only(line, " ([{"))
            continue;
        t->is_answer |= is_near && is_answer_heading(line);
        if (size->sides[0] != 0 && !size->is_guess)
            return;
        bool counted = t->form == TABLE_RECORDS && line_numbers(numbers, 3, line) &&
                       numbers[2] == t->grid.rows;
        if (counted || line_numbers(numbers, 2, line) || line_dimensions(numbers, line)) {
            size->is_guess = !is_near || numbers[0] == 0 || numbers[1] == 0;
            memcpy(size->sides, numbers, sizeof size->sides);
            return;
        }
        if (line_numbers(numbers, 1, line)) {
            size->sides[1] = size->sides[0] != 0 ? size->sides[0] : numbers[0];
            size->sides[0] = numbers[0];
            size->is_guess = true;
        }
        is_near = false;
    }
}

bool tables_find(table_list *list, problem *why)
{
    const size_t given = list->count;
    tree t;
    bool ok = tree_parse(&t, list->text, why);
    if (ok) {
        find_nested(list, &t);
        find_drawings(list);
        find_rows(list);
        find_record_lines(list);
    }
    tree_free(&t);
    for (size_t i = 0; i < given; i++) {
        list->items[i].size.rows = list->size.rows;
        list->items[i].size.cols = list->size.cols;
    }
    for (size_t i = given; i < list->count; i++)
        look_above(&list->items[i], list->text);
    return ok;
}

void tables_free(table_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free_secret(list->items[i].walls, table_area(&list->items[i]), 1);
        grid_free(&list->items[i].grid);
    }
    free_secret(list->items, list->capacity, sizeof *list->items);
    *list = (table_list){0};
}
