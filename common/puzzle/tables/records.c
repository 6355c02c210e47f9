/* Lists in which each line or item is a few numbers: clues with their places, or rectangles. The
 * numbers may have names, beside them or in a heading. */
#include <string.h>

#include "common/base/memory.h"
#include "common/base/minmax.h"
#include "common/puzzle/tables/table.h"

enum {
    LONGEST_ITEM = 256 /* In tokens. Without a bound, each level of brackets reads all below it. */
};

typedef struct {
    span numbers[RECORD_MAX_FIELDS];
    field fields[RECORD_MAX_FIELDS];
    uint32_t words; /* Those that start with a letter: the lines of one list have as many. */
    uint32_t count; /* Past RECORD_MAX_FIELDS if it is no record. */
} record;

typedef struct {
    record *items;
    size_t count, capacity;
} record_run;

bool fields_are_named(const field fields[RECORD_MAX_FIELDS])
{
    bool row = false, col = false;
    for (size_t i = 0; i < RECORD_MAX_FIELDS; i++) {
        row |= fields[i] == FIELD_ROW;
        col |= fields[i] == FIELD_COL;
    }
    return row && col;
}

static void add_number(record *r, span digits, field *name)
{
    if (r->count < RECORD_MAX_FIELDS) {
        r->numbers[r->count] = digits;
        r->fields[r->count] = *name == FIELD_SIZE ? FIELD_VALUE : *name;
    }
    r->count++;
    *name = FIELD_UNNAMED;
}

/* A word may hold several names and numbers, as "r1c2", "2x3" and "0,1" do. */
static void add_word(record *r, span word, field *name)
{
    uint32_t value;
    bool is_blank = *name == FIELD_VALUE && word.size > 1 && classify(word) == WORD_NOTHING;
    if (is_blank || word_number(&value, word)) {
        add_number(r, (span){word.data, is_blank ? 0 : word.size}, name);
        return;
    }
    for (bool after_number = false; word.size > 0 && r->count <= RECORD_MAX_FIELDS;
         after_number = true) {
        span rest = word, letters = take_until(&rest, "0123456789");
        if (after_number && span_is(letters, "x")) {
            r->fields[min_u32(r->count, RECORD_MAX_FIELDS) - 1] = FIELD_HEIGHT;
            *name = FIELD_WIDTH;
        } else if (letters.size > 0) {
            *name = field_named(letters);
        }
        rest = word = span_past(word, letters);
        if (take_number(&value, &word))
            add_number(r, (span){rest.data, rest.size - word.size}, name);
    }
}

/* The digit in "x1:" is part of the key. Those in "r1c2:" are not. */
static bool is_key(span word, span rest)
{
    token next;
    if (word.size == 0 || !is_letter(word.data[0]) || !take_token(&next, &rest) ||
        next.kind != TOKEN_COLON)
        return false;
    take_until(&word, "0123456789");
    return span_has_only(word, "0123456789");
}

/* Puts named numbers in the order of their fields, and drops the others, such as an ID. */
static void sort_fields(record *r)
{
    record sorted = {0};
    uint32_t unnamed = 0, values = 0;
    for (uint32_t i = 0; i < r->count; i++) {
        unnamed += r->fields[i] == FIELD_UNNAMED;
        values += r->fields[i] > FIELD_COL && r->fields[i] != FIELD_ID;
    }
    /* The number of a line in a numbered list. */
    if (unnamed == 2 && r->fields[0] == FIELD_UNNAMED && r->fields[r->count - 1] == FIELD_UNNAMED) {
        r->fields[0] = FIELD_ID;
        unnamed--;
    }
    for (field f = FIELD_ROW; f <= FIELD_VALUE; f++) {
        for (uint32_t i = 0; i < r->count; i++) {
            bool implied = r->fields[i] == FIELD_UNNAMED && unnamed == 1 && values == 0;
            field name = implied ? FIELD_VALUE : r->fields[i];
            if (name == f)
                add_number(&sorted, r->numbers[i], &name);
        }
    }
    *r = sorted;
}

/* Cells named as in a spreadsheet: a clue such as "B1=3", or a rectangle such as "A1:C2". */
static bool parse_references(record *out, span text)
{
    *out = (record){0};
    uint32_t references = 0, number;
    for (span rest = text; rest.size > 0 && out->count < RECORD_MAX_FIELDS;) {
        span word = take_until(&rest, " \t,;:=->\"'()"), digits = word;
        span letters = take_until(&digits, "0123456789");
        digits = span_past(word, letters);
        if (word.size == 0)
            continue;
        /* "R1 C2" is a row and a column. */
        if (references == 1 && span_is(letters, "C") && span_is(out->numbers[0], "R"))
            return false;
        if (letters.size > 2 || !span_has_only(letters, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") ||
            !word_number(&number, digits))
            return false;
        references += letters.size > 0;
        if (letters.size > 0)
            add_number(out, letters, &(field){FIELD_COL});
        add_number(out, digits, &(field){letters.size > 0 ? FIELD_ROW : FIELD_VALUE});
    }
    sort_fields(out);
    return references == 1 ? out->count == 3
                           : references == 2 && out->count <= 5 && span_has_any(text, ":-");
}

/* `heading` may be NULL. */
static bool parse_record(record *out, span text, const record *heading)
{
    if (heading == NULL && parse_references(out, text))
        return true;
    *out = (record){0};
    field name = FIELD_UNNAMED;
    size_t dashes = 0;
    uint32_t words = 0;
    token_kind before = TOKEN_OPEN;
    span bulleted = span_trimmed(text);
    if (take_prefix(&bulleted, "- ("))
        text = bulleted;
    for (token t; out->count <= RECORD_MAX_FIELDS && take_token(&t, &text); before = t.kind) {
        if (t.kind == TOKEN_SEPARATOR && before == TOKEN_SEPARATOR && t.text.data[0] != '\t')
            return false;
        if (!is_atom(&t) || t.text.size == 0)
            continue;
        words += is_letter(t.text.data[0]) && name != FIELD_VALUE;
        if (name == FIELD_ID && before == TOKEN_COLON) {
            name = FIELD_UNNAMED;
            continue;
        }
        /* A blank shows a row of a grid, and nothing here is negative. */
        bool dash = span_is(t.text, "-");
        if (dash ? ++dashes > 1
                 : is_blank_mark(t.text) || span_is(t.text, "?") ||
                       (t.text.size > 1 && t.text.data[0] == '-' && is_digit(t.text.data[1])))
            return false;
        if (is_key(t.text, text))
            name = field_named(t.text);
        else if (t.kind == TOKEN_WORD || !span_has_any(t.text, "#"))
            add_word(out, t.text, &name);
    }
    if (out->count > RECORD_MAX_FIELDS)
        return false;
    if (heading != NULL && heading->count == out->count && !fields_are_named(out->fields))
        memcpy(out->fields, heading->fields, sizeof out->fields);
    if (fields_are_named(out->fields))
        sort_fields(out);
    else
        memset(out->fields, 0, sizeof out->fields); /* The "C" in "C: 0 1 3" is only a label. */
    out->words = words;
    return out->count >= 3;
}

/* "row,col,value", which may be in a comment. */
static bool parse_heading(record *out, span line)
{
    *out = (record){0};
    line = span_trimmed(line);
    while (take_prefix(&line, "#") || take_prefix(&line, "/"))
        continue;
    for (token t; out->count <= RECORD_MAX_FIELDS && take_token(&t, &line);) {
        field name = is_atom(&t) ? field_named(t.text) : FIELD_UNNAMED;
        if (t.kind == TOKEN_COLON)
            *out = (record){0};
        else if (is_atom(&t) && !span_has_only(t.text, "->"))
            add_number(out, t.text, &name);
    }
    return out->count <= RECORD_MAX_FIELDS && fields_are_named(out->fields);
}

static bool joins(const record_run *run, const record *r)
{
    return run->count == 0 || (r->count == run->items->count &&
                               memcmp(r->fields, run->items->fields, sizeof r->fields) == 0);
}

static void append(record_run *run, const record *r)
{
    run->items = grow(run->items, &run->capacity, run->count + 1, sizeof *run->items);
    run->items[run->count++] = *r;
}

static void add_records(table_list *list, table model, const record *items, size_t count)
{
    uint32_t cols = items->count;
    model.form = TABLE_RECORDS;
    model.grid = (text_grid){(uint32_t)count, cols, NULL};
    model.is_firm = count > 1 && fields_are_named(items->fields);
    memcpy(model.fields, items->fields, sizeof model.fields);
    table *t = tables_add(list, &model);
    for (size_t i = 0; t != NULL && i < count; i++)
        memcpy(t->grid.cells + i * cols, items[i].numbers, cols * sizeof(span));
}

/* An item ends at a separator, or where one bracket follows another. */
static bool take_item(span *item, span *rest, const char *separators)
{
    size_t depth = 0, length = 0;
    token_kind before = TOKEN_SEPARATOR;
    *item = (span){rest->data, 0};
    token t;
    for (span ahead = *rest; take_token(&t, &ahead); *rest = ahead, before = t.kind) {
        bool parts = (t.kind == TOKEN_SEPARATOR && span_has_any(t.text, separators)) ||
                     (t.kind == TOKEN_LINE_END && before != TOKEN_COLON);
        if (depth == 0 && item->size > 0 &&
            (parts || (t.kind == TOKEN_OPEN && before == TOKEN_CLOSE)))
            break;
        if (t.kind != TOKEN_LINE_END && ++length > LONGEST_ITEM) {
            item->size = 0; /* Which is no record. */
            return true;
        }
        depth += t.kind == TOKEN_OPEN;
        depth -= t.kind == TOKEN_CLOSE && depth > 0;
        if (!parts)
            *item = item->size == 0 ? t.whole : span_between(*item, t.whole);
    }
    return item->size > 0;
}

void find_record_items(table_list *list, const table *model, span inside)
{
    record_run run = {0};
    record r, heading;
    span item, line;
    bool headed =
        line_above(&line, list->text, model->extent.data) && parse_heading(&heading, line);
    /* In "0,1,3; 0,4,2", the commas lie inside the items. */
    const char *separators =
        span_has_any(inside, ";") && !span_has_any(inside, "\n") ? ";" : ",;\t" BARS;
    bool ok = true;
    while (ok && take_item(&item, &inside, separators)) {
        ok = parse_record(&r, item, headed ? &heading : NULL) && joins(&run, &r);
        if (ok)
            append(&run, &r);
    }
    if (ok && run.count > 0)
        add_records(list, *model, run.items, run.count);
    free_secret(run.items, run.capacity, sizeof *run.items);
}

/* The first of the lines may be "ROWS COLS COUNT". */
static void end_lines(table_list *list, record_run *run, span extent)
{
    table model = {.extent = extent, .size = list->size};
    uint32_t header[3];
    if (run->count == 0)
        return;
    add_records(list, model, run->items, run->count);
    bool counted =
        run->count > 1 && run->items->count == 3 && !fields_are_named(run->items->fields);
    for (size_t i = 0; counted && i < 3; i++)
        counted = word_number(&header[i], run->items->numbers[i]);
    if (counted && header[2] == run->count - 1) {
        memcpy(model.size.sides, header, sizeof model.size.sides);
        model.size.is_guess = false;
        add_records(list, model, run->items + 1, run->count - 1);
    }
    run->count = 0;
}

void find_record_lines(table_list *list)
{
    record_run run = {0};
    record r, heading;
    bool headed = false;
    span extent = list->text, above;
    for (span rest = list->text, line; !list->is_full && take_worded_line(&line, &rest);) {
        if (span_has_only(line, RULE_CHARACTERS))
            continue;
        if (run.count > 0 && parse_record(&r, line, headed ? &heading : NULL) && joins(&run, &r) &&
            r.words == run.items->words) {
            extent = span_between(extent, line);
            append(&run, &r);
            continue;
        }
        end_lines(list, &run, extent);
        if (!parse_record(&r, line, NULL)) {
            if (r.count > RECORD_MAX_FIELDS && span_has_any(line, ";=") &&
                !span_has_any(line, "[{"))
                find_record_items(list, &(table){.extent = line, .size = list->size}, line);
            continue;
        }
        bool has_above = line_above(&above, list->text, line.data);
        if (has_above && span_has_only(above, RULE_CHARACTERS))
            has_above = line_above(&above, list->text, above.data);
        headed = has_above && parse_heading(&heading, above);
        extent = line;
        if (parse_record(&r, line, headed ? &heading : NULL))
            append(&run, &r);
    }
    end_lines(list, &run, extent);
    free_secret(run.items, run.capacity, sizeof *run.items);
}
