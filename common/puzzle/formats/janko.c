/* The text inside janko.at's pages: keys in any order, and grids under headings. */
#include "common/puzzle/formats/list.h"
#include "common/puzzle/grid.h"

typedef struct {
    uint32_t rows, cols;
    span genre, problem, solution, second_problem; /* Each has NULL data if it is absent. */
    bool has_moves;
} sections;

/* Written bare or in square brackets. */
static bool is_heading(span line, const char *name)
{
    line = span_trimmed(line);
    if (take_prefix(&line, "["))
        line = take_until(&line, "]");
    return line_is(line, name);
}

static void read_key(sections *out, span line)
{
    span key, word;
    uint32_t number;
    if (!take_word(&key, &line))
        return;
    key = take_until(&key, ":");
    if (line_numbers(&number, 1, line)) {
        out->rows = span_is(key, "rows") || span_is(key, "size") ? number : out->rows;
        out->cols = span_is(key, "cols") || span_is(key, "size") ? number : out->cols;
    } else if (span_is(key, "puzzle") && out->problem.data == NULL && take_word(&word, &line)) {
        out->genre = word;
    }
}

static sections find_sections(span rest)
{
    sections out = {0};
    bool in_solution = false, ended = false;
    for (span line; out.second_problem.data == NULL && take_line(&line, &rest);) {
        if (is_heading(line, "problem")) {
            *(out.problem.data == NULL ? &out.problem : &out.second_problem) =
                out.problem.data == NULL ? rest : line;
        } else if (ended) {
            continue;
        } else if (is_heading(line, "solution")) {
            out.solution = (span){rest.data, 0};
            in_solution = true;
        } else if (is_heading(line, "moves") || is_heading(line, "end")) {
            out.has_moves |= is_heading(line, "moves");
            ended = is_heading(line, "end") && out.problem.data != NULL;
            in_solution = false;
        } else {
            read_key(&out, line);
            if (in_solution)
                out.solution.size = (size_t)(rest.data - out.solution.data);
        }
    }
    return out;
}

static bool detect(span text)
{
    sections found = find_sections(text);
    return found.problem.data != NULL && (found.rows > 0 || span_is(found.genre, "sikaku"));
}

static bool read_janko(document *doc, const read_hints *hints, problem *why)
{
    sections found = find_sections(span_of(&doc->text));
    if (found.problem.data == NULL)
        return FAIL(why, "janko.at text has its grid under a line 'problem'");
    if (found.genre.size > 0 && !span_is(found.genre, "sikaku") && !span_is(found.genre, "shikaku"))
        return FAIL_AT(why, doc, found.genre, OTHER_GENRE, QUOTED(found.genre));
    if (found.second_problem.data != NULL)
        return FAIL_AT(why, doc, found.second_problem, SECOND_PUZZLE);
    uint32_t rows = found.rows > 0 ? found.rows : hints->rows;
    uint32_t cols = found.cols > 0 ? found.cols : hints->cols;
    if (rows == 0 || cols == 0)
        return FAIL(why, "no line gives 'size', or 'rows' and 'cols'; pass --size ROWSxCOLS");

    doc->answer = found.solution;
    doc->answer_form = found.solution.size > 0 ? ANSWER_LABELS : ANSWER_NONE;
    doc->holds_solution = found.solution.size > 0 || found.has_moves;
    return take_puzzle(doc, &found.problem, rows, cols, CELL_FREE, why);
}

const format janko_format = {"janko", false, detect, read_janko, NULL};
