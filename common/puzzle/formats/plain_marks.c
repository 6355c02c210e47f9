#include "common/puzzle/formats/plain_marks.h"

#include "common/puzzle/grid.h"
#include "common/puzzle/tables/tokens.h"

/* How many cells the line has, or 0 if it has anything else. */
static size_t cells_in(span line, const genre *g)
{
    problem no_cell;
    uint32_t value;
    size_t count = 0;
    span cell;
    for (cell_cursor c = cells_start(line, SPLIT_CHARACTERS); take_cell(&cell, &c); count++)
        if (!g->read_typed(&value, cell, 1, &no_cell) &&
            !(classify(cell) == WORD_LABEL && span_has_only(cell, g->answer_characters)))
            return 0;
    return count;
}

/* Unlike "###" or "# 1". */
static bool is_surely_a_row(span line, const genre *g)
{
    span rest = span_trimmed(line);
    return cells_in(line, g) > 0 &&
           (!take_prefix(&rest, "#") || line_split(NULL, 0, line, SPLIT_WORDS) > 2 ||
            span_has_any(line, ".-_,;\xe2"));
}

void plain_mark_black_cells(document *doc, const genre *g)
{
    if (g->black_mark == 0)
        return;
    const span text = span_of(&doc->text);
    size_t cells = 0, words = 0;
    bool has_mark = false;
    for (span rest = text; rest.size > 0;) {
        span line = take_until(&rest, "\n");
        if (is_surely_a_row(line, g)) {
            cells = cells_in(line, g);
            words = line_split(NULL, 0, line, SPLIT_WORDS);
            has_mark |= span_has_any(line, (const char[]){g->black_mark, 0});
        }
    }
    for (span rest = text; rest.size > 0;) {
        span line = take_until(&rest, "\n");
        bool is_alike = !has_mark && cells > 0 && cells_in(line, g) == cells &&
                        line_split(NULL, 0, line, SPLIT_WORDS) == words;
        if (is_alike || is_surely_a_row(line, g))
            document_replace(doc, line, "#", g->black_mark);
    }
}

/* Whether it could be a row, or several, as no title could. */
static bool is_all_cells(span line)
{
    while (line.size > 0) {
        span word = take_until(&line, " \t,;|/\"");
        if (classify(word) == WORD_OTHER && !is_packed_row(word))
            return false;
    }
    return true;
}

/* The only line of the text that is no title or remark. */
static bool find_only_line(span *only, span text)
{
    size_t count = 0;
    for (span line; count < 2 && take_line(&line, &text);)
        if (is_all_cells(line) && count++ == 0)
            *only = line;
    return count == 1;
}

/* Whether the marks part it into groups with as many words each, and more than one. */
static bool has_even_groups(span line, const char *marks)
{
    size_t width = line_split(NULL, 0, take_until(&line, marks), SPLIT_WORDS), groups = 1;
    for (; span_trimmed(line).size > 0; groups++)
        if (line_split(NULL, 0, take_until(&line, marks), SPLIT_WORDS) != width)
            return false;
    return width > 1 && groups > 1;
}

void plain_break_only_line(document *doc)
{
    span line, rest;
    if (!find_only_line(&line, span_of(&doc->text)))
        return;
    rest = line;
    if (span_has_any(line, "|/")) {
        if (line_split(NULL, 0, take_until(&rest, "|/"), SPLIT_CHARACTERS) > 1)
            document_replace(doc, line, "|/", ROW_BREAK[0]);
    } else if (has_even_groups(line, ";") || has_even_groups(line, ",")) {
        document_replace(doc, line, has_even_groups(line, ";") ? ";" : ",", ROW_BREAK[0]);
    }
}
