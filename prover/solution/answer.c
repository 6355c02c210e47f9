#include "prover/solution/answer.h"

#include "common/puzzle/formats/list.h"

static bool read_drawing(drawing *d, const statement *s, const document *doc, problem *why)
{
    switch (doc->answer_form) {
    case ANSWER_LABELS:
        return drawing_read_labels(d, s, doc, why);
    case ANSWER_BORDERS:
        return drawing_read_borders(d, doc, why);
    case ANSWER_CORNERS:
        return drawing_read_corners(d, doc, why);
    case ANSWER_MOVES:
        return drawing_read_moves(d, doc, why);
    default:
        return true;
    }
}

static bool is_blank(const drawing *d)
{
    for (uint32_t i = 0; i < d->rows * d->cols; i++)
        if (d->flags[i] & (WALL_RIGHT | WALL_BELOW))
            return false;
    return true;
}

load_result answer_judge(solution *sol, drawing *d, const statement *s, const document *doc,
                         problem *why)
{
    drawing_init(d, s);
    if (!read_drawing(d, s, doc, why))
        return LOAD_UNREADABLE;
    /* An untouched board solves a puzzle with one clue. */
    if (doc->answer_form != ANSWER_NONE && drawing_check(sol, d, s, why))
        return LOAD_SOLVED;
    if (doc->answer_form == ANSWER_LABELS || doc->answer_form == ANSWER_CORNERS || !is_blank(d))
        return LOAD_WRONG;
    problem_set(why, "holds the puzzle but no solution");
    return LOAD_NO_SOLUTION;
}

load_result answer_judge_apart(solution *sol, drawing *d, const statement *s, document *doc,
                               problem *why)
{
    const read_hints detect_all = {0};
    if (format_detect(span_of(&doc->text)) == &plain_format) {
        doc->answer_form = ANSWER_LABELS;
        doc->answer = span_of(&doc->text);
        load_result result = answer_judge(sol, d, s, doc, why);
        problem not_a_puzzle;
        if (result == LOAD_SOLVED || !document_read(doc, &detect_all, &not_a_puzzle) ||
            !statement_equal(s, &doc->statement))
            return result;
        drawing_free(d);
    } else if (!document_read(doc, &detect_all, why)) {
        return LOAD_UNREADABLE;
    } else if (!statement_equal(s, &doc->statement)) {
        problem_set(why, "holds a different puzzle");
        return LOAD_UNREADABLE;
    }
    load_result result = answer_judge(sol, d, s, doc, why);
    return result == LOAD_NO_SOLUTION ? LOAD_UNREADABLE : result;
}
