/* These tests are blunter than any finder, and know no quotes, brackets or comments: a line is
 * suspect when it resembles the grid's rows, whatever kept it from being read as one. */
#include "common/puzzle/tables/leftovers.h"

#define PUNCTUATION " \t,;:=\"'`()[]{}<>#/\\" BARS

static char split_of(const table *t)
{
    const span *cells = t->grid.cells;
    if (t->form == TABLE_BARS || t->form == TABLE_DRAWING)
        return '|';
    for (size_t i = 1; i < table_area(t) && i < t->grid.cols; i++)
        if (cells[i].size > 0 && cells[i].data == cells[i - 1].data + cells[i - 1].size)
            return SPLIT_CHARACTERS;
    for (const char *d = ",;\t"; *d != 0 && t->form <= TABLE_SHEET; d++)
        if (span_has_any(t->extent, (const char[]){*d, 0}) && table_tally(t, WORD_EMPTY) > 0)
            return *d;
    return SPLIT_WORDS;
}

row_style row_style_of(const table *t, const reading *r, const genre *g)
{
    row_style style = {.cols = r->puzzle.cols,
                       .split = split_of(t),
                       .is_drawn = t->form == TABLE_DRAWING,
                       .sums_to_area = g->sums_to_area,
                       .is_stated = r->is_stated};
    for (size_t i = table_area(t); i-- > 0;)
        if (r->puzzle.cells[i] == CELL_FREE)
            style.blank = t->grid.cells[i];
    return style;
}

/* What a stretch of a line holds. */
typedef struct {
    uint32_t words;
    uint32_t cells, blanks, numbers; /* Among the words. An empty field is none of them. */
    uint32_t empties;
    uint64_t sum;
    span first[3]; /* Cells. */
} tally;

static bool is_cell(span word, const row_style *style)
{
    word_class class = classify(word);
    if (class == WORD_NOTHING)
        return !style->sums_to_area || style->blank.data == NULL || span_equal(word, style->blank);
    return class >= WORD_NUMBER || span_is(word, "?") ||
           (class == WORD_LABEL && !style->sums_to_area && word.data[0] >= 0x80);
}

static void count(tally *t, span word, const row_style *style)
{
    uint32_t value;
    t->empties += word.size == 0;
    t->words += word.size > 0;
    if (word.size == 0 || !is_cell(word, style))
        return;
    if (t->cells < COUNT_OF(t->first))
        t->first[t->cells] = word;
    t->cells++;
    if (word_number(&value, word) && value > 0) {
        t->numbers++;
        t->sum += value;
    } else {
        bool any = style->blank.size == 0 || !style->sums_to_area;
        t->blanks += any || span_equal(word, style->blank);
    }
}

static tally tally_of(span line, char split, const row_style *style)
{
    tally t = {0};
    span cell;
    for (cell_cursor c = cells_start(line, split); take_cell(&cell, &c);)
        count(&t, cell, style);
    return t;
}

/* Column numbers. */
static bool counts(const tally *t)
{
    uint64_t n = t->cells, from_zero = n * (n - 1) / 2;
    return n >= 3 && (t->sum == from_zero || t->sum == from_zero + n) &&
           cells_count(t->first, COUNT_OF(t->first), 1);
}

/* If the grid is whole without a row, that row's clues sum to its width, or to less where one of
 * them is spoilt. */
static bool sum_allows(const tally *t, const row_style *style)
{
    return t->sum <= (style->sums_to_area ? 1 : 5) * (uint64_t)style->cols;
}

/* Whether cells that follow one another could be a row, or a row less one cell. */
static bool is_row(const tally *run, uint32_t words_on_line, const row_style *style)
{
    if (run->cells < 2 || run->cells + 1 < style->cols || counts(run))
        return false;
    if (run->cells >= style->cols)
        return run->blanks > 0 || (style->sums_to_area ? run->sum == style->cols
                                                       : run->cells > 2 && sum_allows(run, style));
    return sum_allows(run, style) && (run->blanks > 0 || words_on_line == style->cols);
}

/* The run of cells on a line that is most like a row, or one without cells. */
static tally row_among_words(span line, const row_style *style)
{
    const span whole = line;
    tally all = {0}, run = {0};
    uint32_t width = (uint32_t)line_split(NULL, 0, line, SPLIT_WORDS);
    for (span rest = line; rest.size > 0;)
        count(&all, take_until(&rest, PUNCTUATION), style);
    /* A program that prints one value on each line. */
    if (style->cols == 1 && all.words == 1 && all.cells == 1 && span_has_any(line, ","))
        return all;
    for (bool more = true; more;) {
        more = line.size > 0;
        span word = take_until(&line, PUNCTUATION);
        if (word.size > 0 && is_cell(word, style))
            count(&run, word, style);
        /* A label's number is not the row's. */
        bool ends = !more || (word.size > 0 && !is_cell(word, style)) ||
                    (line.data > word.data + word.size && is_one_of(line.data[-1], ":)]}"));
        if (ends && is_row(&run, width, style))
            return run;
        run = ends ? (tally){0} : run;
    }
    bool spoilt = (all.words == style->cols || (width == style->cols && all.cells + 1 == width &&
                                                !span_has_any(whole, "[{"))) &&
                  all.cells < all.words && 2 * all.cells >= style->cols;
    return spoilt && all.blanks > 0 && all.cells > 1 && sum_allows(&all, style) ? all : (tally){0};
}

static tally row_among_characters(span line, const row_style *style)
{
    /* With no sum to miss it by, a row that has a word or a space in it counts. */
    tally all = {0};
    for (span rest = line, word; !style->sums_to_area && take_word(&word, &rest);) {
        span cell;
        for (cell_cursor c = cells_start(word, SPLIT_CHARACTERS); take_cell(&cell, &c);)
            count(&all, cell, style);
    }
    if (all.cells + 1 >= style->cols && all.cells <= style->cols + 1 && 3 * all.cells > all.words &&
        all.blanks > 1 && span_has_any(line, "._") && !style->is_stated)
        return all;
    while (line.size > 0) {
        span word = take_until(&line, PUNCTUATION);
        tally t = tally_of(word, SPLIT_CHARACTERS, style);
        bool is_number = span_has_only(word, "0123456789-") && t.numbers > 0;
        /* A remark may stick to a whole row. */
        bool fits =
            t.words <= style->cols || (t.cells == style->cols && t.numbers > 0 && t.blanks > 0);
        if (fits && is_row(&t, 0, style) &&
            (!is_number || t.sum == style->cols || (!style->sums_to_area && t.blanks > 1)))
            return t;
    }
    return row_among_words(line, style);
}

/* A spreadsheet pads "Puzzle 7" or "Puzzle,7" with as many delimiters as a row has. */
static bool is_caption(span line, const tally *fields, const tally *words, const row_style *style)
{
    span first[2] = {line, line};
    line_split(first, 2, line, style->split);
    if (fields->cells > 1)
        return false;
    if (words->cells == 0 || field_named(first[0]) >= FIELD_HEIGHT)
        return true;
    bool beside = fields->cells == 1 && fields->first[0].data == first[1].data;
    if (fields->cells == 1 && !beside)
        return !sum_allows(fields, style);
    if (!style->sums_to_area)
        return words->blanks == 0 && (words->cells == 1 || !sum_allows(words, style));
    /* Unless its numbers would make a whole row. */
    bool fills = words->sum == style->cols || fields->sum == style->cols;
    return !fills || (fields->words == 1 && !span_has_any(line, ":="));
}

static tally row_among_fields(span line, const row_style *style)
{
    tally fields = tally_of(line, style->split, style), words = {0};
    for (span rest = line; rest.size > 0;)
        count(&words, take_until(&rest, PUNCTUATION), style);
    uint32_t width = fields.words + fields.empties;
    if (style->split == '|' && span_has_only(line, RULE_CHARACTERS) && span_has_any(line, "-="))
        return span_has_any(style->blank, "-") ? row_among_words(line, style) : (tally){0};
    if (width < (style->is_drawn ? 3 : style->cols) ||
        (counts(&words) && words.cells + 1 >= style->cols))
        return row_among_words(line, style);
    bool is_row = style->split == '|' ? words.cells > 0 || fields.empties > 2 || style->is_drawn
                                      : !is_caption(line, &fields, &words, style);
    words.cells += is_row;
    return is_row ? words : (tally){0};
}

static tally row_in(span line, const row_style *style)
{
    return style->split == SPLIT_WORDS        ? row_among_words(line, style)
           : style->split == SPLIT_CHARACTERS ? row_among_characters(line, style)
                                              : row_among_fields(line, style);
}

/* A spreadsheet's row, however many of its cells show an error, or #### for want of room. */
static bool has_error_value(span line, const row_style *style)
{
    size_t separators = 0;
    for (size_t i = 0; i < line.size; i++)
        separators += is_one_of(line.data[i], " \t,;|");
    bool found = false, has_cell = splits_into_fields(style->split);
    for (span word; take_word(&word, &line);) {
        bool is_error = is_error_value(word) || span_has_only(word, "#");
        if (!is_error && !is_cell(word, style))
            return false;
        found |= is_error;
        has_cell |= !span_has_only(word, "#");
    }
    return found && has_cell && separators + 1 >= style->cols;
}

/* Without a sum or a size to check by, a row of the wrong length could be dropped unseen. */
static bool is_short_row(span line, const row_style *style)
{
    uint32_t sides[2];
    tally t = tally_of(
        line, (char)(style->split == SPLIT_CHARACTERS ? SPLIT_CHARACTERS : SPLIT_WORDS), style);
    bool rule = span_has_only(line, RULE_CHARACTERS) && t.cells > style->cols + 1;
    return !style->sums_to_area && !style->is_stated && t.cells == t.words && !rule &&
           !counts(&t) && !line_dimensions(sides, line) && (t.blanks > 0 || t.cells > 1);
}

bool find_leftover_row(span *found, bool *at_answer, span text, const row_style *style)
{
    while (!*at_answer && take_line(found, &text)) {
        *at_answer = is_answer_heading(*found);
        if (has_error_value(*found, style) || row_in(*found, style).cells > 0 ||
            is_short_row(*found, style))
            return true;
    }
    return false;
}

/* Its '#' starts a cell, not a comment. */
static bool is_cut_by_comment(span line, const row_style *style)
{
    span rest = line, before;
    bool has_comment = !take_line(&before, &rest) || before.size < line.size;
    if (!has_comment || !span_has_any(line, "#"))
        return false;
    if (style->is_drawn)
        return span_has_any(line, BARS) && line_split(NULL, 0, line, '|') > 2;
    /* In "#. . 3", the mark stands before a whole cell. */
    rest = span_trimmed(line);
    span first = take_prefix(&rest, "#") ? take_until(&rest, PUNCTUATION) : (span){0};
    if (first.size > 0 && is_cell(first, style))
        return false;
    bool starts_cell = false;
    span cell;
    for (cell_cursor c = cells_start(line, style->split); take_cell(&cell, &c);)
        starts_cell |= take_prefix(&cell, "#");
    tally t = tally_of(line, style->split, style);
    uint32_t width = t.words + t.empties, frame = style->split == '|' ? 2 : 0;
    bool marked = starts_cell && (t.blanks + t.empties > 0 || t.cells > 1);
    return width == style->cols + frame && t.cells + t.empties + 1 == width && marked &&
           sum_allows(&t, style) && !counts(&t) && (t.cells > 0 || has_error_value(line, style));
}

/* The 7 in "#7 . 2 ." may be the puzzle's number. */
static tally row_in_comment(span line, const row_style *style)
{
    tally t = row_in(line, style);
    uint32_t serial;
    if (t.sum == style->cols || !take_through(&line, "#") || !take_number(&serial, &line))
        return t;
    tally rest = row_in(line, style);
    return rest.cells > 0 ? rest : t;
}

/* A lone row in a comment could be part of the grid. Several are another grid, put aside. */
bool find_hidden_row(span *found, span text, const row_style *style)
{
    uint32_t in_a_row = 0;
    bool fits = false;
    for (bool more = true; more;) {
        more = text.size > 0;
        span line = take_until(&text, "\n" ROW_BREAK), rest = line, content;
        bool is_comment = !span_has_only(line, " ") && !take_line(&content, &rest);
        tally t = is_comment ? row_in_comment(line, style) : (tally){0};
        if (t.cells == 0 && in_a_row == 1 && fits)
            return true;
        *found = line;
        if (is_cut_by_comment(line, style))
            return true;
        in_a_row = t.cells > 0 ? in_a_row + 1 : 0;
        fits = !style->sums_to_area || t.sum == style->cols;
    }
    return false;
}
