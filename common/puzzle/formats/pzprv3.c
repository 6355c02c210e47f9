/* Files saved by pzpr: "pzprv3", the genre, rows, columns, the clues, and then the borders. */
#include "common/puzzle/formats/list.h"
#include "common/puzzle/grid.h"

/* Moves to just after the magic word. */
static bool take_magic(span *rest)
{
    for (span whole = *rest, line, word; take_line(&line, rest);) {
        span first = take_until(&line, "/");
        if ((line_is(first, "pzprv3") || line_is(first, "pzprv3.1")) && take_word(&word, &first)) {
            *rest = span_past(whole, word);
            return true;
        }
    }
    return false;
}

static bool detect(span text)
{
    return take_magic(&text);
}

static bool is_border_line(span line)
{
    return span_has_only(line, "-012 \t,;\"");
}

static bool read_pzprv3(document *doc, const read_hints *hints, problem *why)
{
    (void)hints;
    span rest = span_of(&doc->text), line, genre;
    uint32_t rows, cols;
    if (!take_magic(&rest))
        return FAIL(why, "a pzprv3 file starts with 'pzprv3'");
    if (take_prefix(&rest, "/"))
        document_replace(doc, rest, "/", ROW_BREAK[0]);
    if (!take_worded_line(&line, &rest) || !take_word(&genre, &line))
        return FAIL_AT(why, doc, rest, "the file ends before its genre");
    if (!span_is(genre, "shikaku"))
        return FAIL_AT(why, doc, genre, OTHER_GENRE, QUOTED(genre));
    if (!take_size_lines(&rows, &cols, doc, &rest, why) ||
        !take_puzzle(doc, &rest, rows, cols, CLUE_ANY, why))
        return false;

    doc->answer = rest;
    /* A single cell has no borders to list. */
    doc->answer_form = rows * cols == 1 ? ANSWER_BORDERS : ANSWER_NONE;
    while (take_worded_line(&line, &rest) && is_border_line(line)) {
        doc->answer_form = ANSWER_BORDERS;
        doc->holds_solution |= span_has_any(line, "12");
    }
    rest = doc->answer;
    doc->holds_solution |= take_through(&rest, "history:");
    rest = doc->answer;
    return !take_magic(&rest) || FAIL_AT(why, doc, rest, SECOND_PUZZLE);
}

const format pzprv3_format = {"pzprv3", false, detect, read_pzprv3, NULL};
