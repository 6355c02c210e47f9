#include "common/puzzle/tables/leftovers.h"

row_style row_style_of(const table *t, const reading *r, const genre *g)
{
    const span *cells = t->grid.cells;
    row_style style = {.cols = r->puzzle.cols,
                       .is_packed = t->grid.cols > 1 && cells[0].size > 0 &&
                                    cells[1].data == cells[0].data + cells[0].size,
                       .sums_to_area = g->sums_to_area,
                       .is_stated = r->is_stated};
    for (size_t i = table_area(t); i-- > 0;)
        if (r->puzzle.cells[i] == CELL_FREE)
            style.blank = cells[i];
    return style;
}

/* What a stretch of a line holds. */
typedef struct {
    uint32_t cells, blanks, numbers;
    uint32_t slips; /* Words that are no cell. */
    uint64_t sum;
    span first[3];
} tally;

static bool is_cell(span word, const row_style *style)
{
    word_class class = classify(word);
    if (class == WORD_NOTHING)
        return !style->sums_to_area || style->blank.data == NULL || span_equal(word, style->blank);
    return class >= WORD_NUMBER || span_is(word, "?") ||
           (class == WORD_LABEL && !style->sums_to_area && !is_letter(word.data[0]));
}

static void count(tally *t, span word, const row_style *style)
{
    uint32_t value = 0;
    if (t->cells < COUNT_OF(t->first))
        t->first[t->cells] = word;
    t->cells++;
    t->slips += !is_cell(word, style);
    t->numbers += word_number(&value, word) && value > 0;
    t->sum += classify(word) == WORD_NUMBER ? value : 0;
    t->blanks += style->blank.data != NULL ? span_equal(word, style->blank)
                                           : classify(word) > WORD_NUMBER && word.size > 0;
}

static tally tally_of(span line, char split, const row_style *style)
{
    tally t = {0};
    span cell;
    for (cell_cursor c = cells_start(line, split); take_cell(&cell, &c);)
        count(&t, cell, style);
    return t;
}

static bool has_empty_blanks(const row_style *style)
{
    return style->blank.data != NULL && style->blank.size == 0;
}

/* Column numbers. */
static bool counts(const tally *t)
{
    uint64_t n = t->cells, from_zero = n * (n - 1) / 2;
    return n >= 3 && (t->sum == from_zero || t->sum == from_zero + n) &&
           cells_count(t->first, COUNT_OF(t->first), 1);
}

/* Whether cells without a slip could be a row. Zeros and empty fields also occur in titles. */
static bool is_row(const tally *t, const row_style *style)
{
    bool fills_row = t->sum == style->cols && style->cols > 1;
    if (t->cells < style->cols || counts(t))
        return false;
    if (!style->sums_to_area)
        return t->blanks > 0 && t->blanks + t->numbers > 1 &&
               (!has_empty_blanks(style) || t->blanks < t->cells);
    if (has_empty_blanks(style))
        return t->numbers > 1 ? t->blanks > 0 || fills_row : fills_row;
    return (t->blanks > 0 && t->cells > 1) || (fills_row && t->cells <= style->cols + 1);
}

/* A row may have any words before and after it. */
static bool has_row_within(span line, const row_style *style)
{
    tally run = {0};
    token_kind before = TOKEN_COLON;
    field name = FIELD_UNNAMED;
    for (token t;; before = t.kind) {
        bool more = take_token(&t, &line), separates = more && t.kind == TOKEN_SEPARATOR;
        if (has_empty_blanks(style) && (separates || !more) &&
            (before == TOKEN_SEPARATOR || before == TOKEN_COLON))
            count(&run, (span){line.data, 0}, style);
        if (more && is_atom(&t) && is_cell(span_trimmed(t.text), style)) {
            count(&run, span_trimmed(t.text), style);
        } else if (!separates) {
            /* "Width,5,,," is a size. */
            if (is_row(&run, style) && !(run.numbers == 1 && name >= FIELD_HEIGHT))
                return true;
            run = (tally){0};
            name = more && is_atom(&t) ? field_named(t.text) : name;
        }
        if (!more)
            return false;
        if (style->is_packed && is_atom(&t) && is_packed_row(t.text)) {
            tally packed = tally_of(t.text, SPLIT_CHARACTERS, style);
            bool digits = packed.numbers > 0 && span_has_only(t.text, "0123456789");
            if (packed.cells == style->cols && is_row(&packed, style) &&
                (!digits || packed.sum == style->cols))
                return true;
        }
    }
}

/* A line as wide as the grid, in which a few cells are spoilt. */
static bool is_damaged_row(span line, const row_style *style)
{
    static const char splits[] = {SPLIT_WORDS, ',', ';', '\t', '|', SPLIT_CHARACTERS};
    for (size_t i = 0; i < COUNT_OF(splits) - !style->is_packed; i++) {
        tally t = tally_of(line, splits[i], style);
        if (t.cells != style->cols || t.slips == 0 || 2 * t.slips > t.cells)
            continue;
        /* In a spreadsheet, a title may have its number in the next field. */
        bool beside = t.cells > 1 && classify(t.first[1]) == WORD_NUMBER &&
                      (t.sum != style->cols || field_named(t.first[0]) != FIELD_UNNAMED);
        bool placed = t.numbers > beside && (t.sum <= style->cols || !style->sums_to_area);
        bool marked = t.blanks > (t.cells > 3 || t.numbers == 0);
        if (has_empty_blanks(style) ? placed && t.blanks > 0 : marked)
            return true;
    }
    return false;
}

/* A spreadsheet's row, however many of its formulas broke. */
static bool has_error_value(span line, const row_style *style)
{
    size_t separators = 0;
    for (size_t i = 0; i < line.size; i++)
        separators += is_one_of(line.data[i], " \t,;|");
    bool found = false;
    for (span word; take_word(&word, &line); found |= is_error_value(word))
        if (!is_error_value(word) && !is_cell(word, style))
            return false;
    return found && separators + 1 >= style->cols;
}

/* Without a sum or a size to check by, a row of the wrong length could be dropped unseen. */
static bool is_short_row(span line, const row_style *style)
{
    uint32_t sides[2];
    tally t = tally_of(line, style->is_packed ? SPLIT_CHARACTERS : SPLIT_WORDS, style);
    bool rule = t.blanks == t.cells && t.cells > style->cols + 1;
    return !style->sums_to_area && !style->is_stated && t.cells > 0 && t.slips == 0 && !rule &&
           !counts(&t) && !line_dimensions(sides, line) && (t.blanks > 0 || t.cells > 1);
}

/* A row that was commented out on purpose is whole after its mark. One whose first cell only
 * starts with '#' is not. */
static bool hides_row(span comment, const row_style *style)
{
    span rest = span_after(comment, 1), word = take_until(&rest, " \t,;|");
    bool glued = word.size > 0 && is_cell(word, style);
    return comment.data[0] == '#' && !glued && is_damaged_row(comment, style);
}

bool find_leftover_row(span *found, bool *at_answer, span text, const row_style *style)
{
    while (text.size > 0 && !*at_answer) {
        span line, rest = *found = take_until(&text, "\n" ROW_BREAK);
        if (!take_line(&line, &rest)) {
            *found = span_trimmed(*found);
            if (found->size > 0 && hides_row(*found, style))
                return true;
            continue;
        }
        *at_answer = is_answer_heading(line);
        if (has_error_value(line, style) || has_row_within(line, style) ||
            is_damaged_row(line, style) || is_short_row(line, style))
            return true;
    }
    return false;
}
