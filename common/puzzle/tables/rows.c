/* Tables made of lines that have the same number of cells, with or without bars between them. */
#include "common/base/memory.h"
#include "common/base/minmax.h"
#include "common/puzzle/tables/table.h"

typedef struct {
    span whole, cells; /* The line, and the part of it that is not margin. */
    char split;
    uint32_t width;
    uint32_t gap;    /* Empty lines, comments and rules before it. */
    bool after_rule; /* One with bars or corners. */
} row;

/* Lines that could be one grid. */
typedef struct {
    table_list *list;
    row *rows;
    size_t count, capacity;
} block;

static bool all_cells(span line, char split)
{
    span cell;
    for (cell_cursor c = cells_start(line, split); take_cell(&cell, &c);)
        if (classify(cell) == WORD_OTHER)
            return false;
    return true;
}

static bool is_prose(const token *t)
{
    return is_atom(t) && classify(t->text) == WORD_OTHER;
}

/* The longest stretch of cells in a line such as "Row 1: . . 3 (hard)". */
static span without_margins(span line, char split)
{
    span best = {line.data, 0}, run = best;
    size_t most = 0, count = 0;
    uint32_t sides[2];
    token before = {TOKEN_LINE_END, best, best}, after;
    for (token t; take_token(&t, &line); before = t) {
        if (t.kind == TOKEN_WORD && split == SPLIT_WORDS && t.text.size > max_u64(most, 2) &&
            is_packed_row(t.text) && is_prose(&t) && !line_dimensions(sides, t.text)) {
            most = t.text.size;
            best = t.whole;
        }
        /* A word beside a delimiter fills that field, so the field is no blank. */
        span ahead = line;
        bool delimits = t.kind == TOKEN_SEPARATOR && t.text.data[0] == (uint8_t)split &&
                        !is_prose(&before) &&
                        !(before.kind == TOKEN_COLON && before.text.data + 1 == t.text.data) &&
                        !(take_token(&after, &ahead) && is_prose(&after) &&
                          !is_one_of(after.text.data[0], "<-"));
        if (delimits || (is_atom(&t) && !is_prose(&t)))
            run = count++ == 0 ? t.whole : span_between(run, t.whole);
        else if (t.kind != TOKEN_SEPARATOR)
            count = 0;
        if (count > most) {
            most = count;
            best = run;
        }
    }
    return best;
}

/* Such as "#REF!", "2*" or "2a", but not the label "2:", "2nd" or "2x3". */
static bool is_spoilt_cell(span word)
{
    uint32_t number, sides[2];
    span rest = word;
    if (is_error_value(word) || span_is(word, "n/a"))
        return true;
    if (!take_number(&number, &rest) || rest.size == 0 || line_dimensions(sides, word))
        return false;
    if (is_letter(rest.data[0]))
        return rest.size == 1 || !is_letter(rest.data[1]);
    return is_one_of(rest.data[0], "*?!%'");
}

/* A column of those is no margin, even if the rest of the grid would be whole without it. */
static bool borders_on_spoilt_cell(span line, span cells)
{
    span before = {line.data, (size_t)(cells.data - line.data)}, after = span_past(line, cells);
    span word, last = {line.data, 0};
    while (take_word(&word, &before))
        last = word;
    return is_spoilt_cell(last) || (take_word(&word, &after) && is_spoilt_cell(word));
}

/* Bars part the cells if no field holds several. */
static bool measure_bars(row *out, span line)
{
    line = span_trimmed(line);
    if (!span_has_any(line, BARS))
        return false;
    line = span_after(line, is_one_of(line.data[0], BARS));
    line.size -= line.size > 0 && is_one_of(line.data[line.size - 1], BARS);
    span rest = line, label = span_trimmed(take_until(&rest, BARS));
    if (span_has_any(label, " ") && field_named(label) == FIELD_ROW)
        line = rest;
    out->cells = line;
    out->split = '|';
    out->width = (uint32_t)line_split(NULL, 0, line, '|');
    return all_cells(line, '|');
}

static bool measure(row *out, span line, char split)
{
    uint32_t sides[2];
    span word;
    if (line_dimensions(sides, line) && line_split(NULL, 0, line, SPLIT_WORDS) != 3)
        return false;
    word = span_trimmed(line);
    if (take_prefix(&word, "> ")) /* Quoted in Markdown, or in a mail. */
        line = word;
    if (measure_bars(out, line))
        return true;
    const span whole = line;
    for (int pass = 0; pass < 2; pass++, line = without_margins(line, split)) {
        out->cells = line;
        out->width = (uint32_t)line_split(&word, 1, line, split);
        bool packed = out->width == 1 && is_packed_row(word) && !is_blank_mark(word);
        out->split = (char)(packed ? SPLIT_CHARACTERS : split);
        out->width = packed ? (uint32_t)line_split(NULL, 0, line, out->split) : out->width;
        if (out->width > (uint32_t)pass && all_cells(line, out->split))
            return !borders_on_spoilt_cell(whole, line);
    }
    return false;
}

/* Words of two letters could be cells, unless the line is too wide with them. */
static void fit_width(row *r, uint32_t width)
{
    span rest = r->cells, word, kept = {NULL, 0};
    if (r->split != SPLIT_WORDS || r->width <= width)
        return;
    while (take_word(&word, &rest))
        if (word.size != 2 || classify(word) != WORD_LABEL)
            kept = kept.data == NULL ? word : span_between(kept, word);
    if (kept.data != NULL && line_split(NULL, 0, kept, SPLIT_WORDS) == width) {
        r->cells = kept;
        r->width = width;
    }
}

/* A spreadsheet pads a size header to the width of the grid. */
static void add_without_header(table_list *list, table t, const row *first)
{
    uint32_t *sides = t.size.sides;
    t.grid.rows--;
    t.grid.cells += t.grid.cols;
    t.size.is_guess = false;
    if (line_numbers(sides, 2, first->cells) && sides_match(sides, t.grid.rows, t.grid.cols))
        tables_add_grid(list, &t);
}

static void add_rows(table_list *list, const row *rows, size_t count, bool is_parted)
{
    uint32_t cols = rows->width;
    table t = {.form = rows->split == '|' ? TABLE_BARS : TABLE_ROWS,
               .grid = {(uint32_t)count, cols, allocate(count * cols, sizeof(span))},
               .extent = span_between(rows->whole, rows[count - 1].whole),
               .size = list->size,
               .is_parted = is_parted};
    for (size_t i = 0; i < count; i++) {
        line_split(t.grid.cells + i * cols, cols, rows[i].cells, rows[i].split);
        t.is_trimmed |= rows[i].cells.size != rows[i].whole.size;
    }
    bool empties = table_tally(&t, WORD_EMPTY) > 0;
    t.is_fields = empties && t.form == TABLE_ROWS;
    t.is_firm = empties && t.form == TABLE_BARS && count > 1 && !is_parted &&
                table_tally(&t, WORD_MARK) + table_tally(&t, WORD_ZERO) == 0;
    /* A date in a title is no row. */
    if (count > 1 || !t.is_trimmed || rows->split != SPLIT_CHARACTERS)
        tables_add_grid(list, &t);
    if (count > 1 && t.form == TABLE_ROWS)
        add_without_header(list, t, rows);
    grid_free(&t.grid);
}

/* Adds the lines as one table and, where a gap is wider than the others, as several. */
static void add_parts(table_list *list, const row *rows, size_t count, bool headed)
{
    uint32_t narrowest = UINT32_MAX;
    size_t start = 0;
    for (size_t i = 1; i < count; i++)
        narrowest = min_u32(narrowest, rows[i].gap);
    for (size_t i = 1 + headed; i < count; i++) {
        if (rows[i].gap > narrowest) {
            add_rows(list, rows + start, i - start, false);
            start = i;
        }
    }
    if (start > 0)
        add_rows(list, rows + start, count - start, false);
    add_rows(list, rows, count, start > 0);
}

/* Markdown wants a heading row, which may be left empty or be the first row of the grid. */
static void end_block(block *b)
{
    const row *rows = b->rows;
    size_t count = b->count, first = b->list->count;
    b->count = 0;
    if (count == 0)
        return;
    bool headed = count > 1 && rows->split == '|' && !rows->after_rule && rows[1].after_rule &&
                  (count == 2 || !rows[2].after_rule);
    bool empty = headed && line_split(NULL, 0, rows->cells, SPLIT_WORDS) == 0, empties = false;
    if (empty) {
        add_parts(b->list, rows + 1, count - 1, false);
        for (size_t i = first; i < b->list->count; i++) {
            table *t = &b->list->items[i];
            empties |= table_tally(t, WORD_EMPTY) > 0;
            if (t->extent.data == rows[1].whole.data)
                t->extent = span_between(rows->whole, t->extent);
        }
    }
    if (!empty || empties)
        add_parts(b->list, rows, count, headed);
}

/* Where blanks have a mark, separators only separate. Otherwise an empty field is a blank. */
static char choose_split(span text)
{
    char split = SPLIT_WORDS;
    for (span line, cell; take_line(&line, &text);) {
        for (const char *d = ",;\t"; *d != 0; d++) {
            if (!span_has_any(line, (const char[]){*d, 0}))
                continue;
            span cells = span_has_any(line, ":") ? without_margins(line, *d) : line;
            if (!all_cells(cells, *d))
                continue;
            size_t left = line_split(NULL, 0, cells, *d);
            for (cell_cursor c = cells_start(cells, *d); take_cell(&cell, &c); left--) {
                if (is_blank_mark(cell))
                    return SPLIT_WORDS;
                /* A separator at the end of each line proves nothing. */
                if (cell.size == 0 && left > 1 && line_split(NULL, 0, cells, SPLIT_WORDS) > 0)
                    split = *d;
            }
        }
    }
    return split;
}

/* Such as "-----" or "|:-:|:-:|". Dashes that are as many as the cells above may be blanks. */
static bool is_rule(span line, span below, const block *b)
{
    const row *above = b->count > 0 ? &b->rows[b->count - 1] : NULL;
    span word = span_trimmed(line), rest = line;
    if (!span_has_only(line, RULE_CHARACTERS))
        return false;
    if (above != NULL && above->split == SPLIT_CHARACTERS && word.size == above->width &&
        is_packed_row(word))
        return false;
    /* Markdown's shortest rule, in a table that has no dashes for blanks. */
    if (b->count <= 1 && span_has_any(line, "|") && span_has_any(line, "-") &&
        take_line(&word, &below) && !span_has_any(word, "-") &&
        (above == NULL || !span_has_any(above->whole, "-")))
        return true;
    for (; take_word(&word, &rest);)
        if (!is_blank_mark(word))
            return true;
    return false;
}

/* A first row of blanks, written without separators, looks like a rule until the next is seen. */
static bool starts_packed_grid(span line, span rest, char split)
{
    span next;
    row below;
    line = span_trimmed(line);
    while (is_packed_row(line) && take_line(&next, &rest) && measure(&below, next, split) &&
           below.split == SPLIT_CHARACTERS && below.width == line.size) {
        span mark = {line.data, 1};
        if (!span_has_only(next, RULE_CHARACTERS))
            return span_has_any(next, (const char[]){(char)mark.data[0], 0});
        if (rest.data - line.data > GRID_MAX_SIDE * (GRID_MAX_SIDE + 2) / 16)
            break;
    }
    return false;
}

void find_rows(table_list *list)
{
    block b = {.list = list};
    char split = choose_split(list->text);
    row r = {0};
    const uint8_t *end = list->text.data;
    for (span rest = list->text, line; !list->is_full && take_line(&line, &rest);) {
        for (; end < line.data; end++)
            r.gap += *end == '\n';
        end = rest.data;
        if (is_rule(line, rest, &b) && (b.count > 0 || !starts_packed_grid(line, rest, split))) {
            r.gap++;
            r.after_rule = span_has_any(line, "+" BARS);
            continue;
        }
        r.whole = line;
        bool is_row = measure(&r, line, split);
        if (!is_row && line_split(NULL, 0, line, SPLIT_WORDS) == 0) {
            r.gap++;
            continue;
        }
        if (is_row && b.count > 0)
            fit_width(&r, b.rows->width);
        if (is_row && b.count == 1)
            fit_width(b.rows, r.width);
        if (!is_row || (b.count > 0 && (r.width != b.rows->width || r.split != b.rows->split)))
            end_block(&b);
        if (is_row) {
            b.rows = grow(b.rows, &b.capacity, b.count + 1, sizeof *b.rows);
            b.rows[b.count++] = r;
        }
        r = (row){0};
    }
    end_block(&b);
    free_secret(b.rows, b.capacity, sizeof *b.rows);
}
