#include "prover/solution/load.h"

#include <string.h>

#include "prover/solution/answer.h"

load_result solution_load_drawn(statement *s, solution *sol, const drawing_viewer *viewer,
                                const char *puzzle_source, const char *solution_source,
                                const read_hints *hints, problem *why)
{
    *s = (statement){0};
    *sol = (solution){0};
    document puzzle, apart = {0}, *last = &puzzle;
    drawing d = {0};
    load_result result = LOAD_UNREADABLE;

    if (document_open(&puzzle, puzzle_source, why) && document_read(&puzzle, hints, why)) {
        /* Standard input can be read only once. */
        bool both_piped = solution_source != NULL && strcmp(solution_source, "-") == 0 &&
                          strcmp(puzzle_source, "-") == 0;
        if (solution_source == NULL || both_piped) {
            result = answer_judge(sol, &d, &puzzle.statement, &puzzle, why);
        } else {
            last = &apart;
            if (document_open(&apart, solution_source, why))
                result = answer_judge_apart(sol, &d, &puzzle.statement, &apart, why);
        }
    }
    if (viewer != NULL && (result == LOAD_SOLVED || result == LOAD_WRONG))
        viewer->look(viewer->context, &d, &puzzle.statement, result == LOAD_WRONG ? why : NULL);
    if (result != LOAD_SOLVED)
        problem_prefix(why, "%s", last->name);
    if (result != LOAD_UNREADABLE)
        statement_copy(s, &puzzle.statement);
    drawing_free(&d);
    document_close(&apart);
    document_close(&puzzle);
    return result;
}

load_result solution_load(statement *s, solution *sol, const char *puzzle_source,
                          const char *solution_source, const read_hints *hints, problem *why)
{
    return solution_load_drawn(s, sol, NULL, puzzle_source, solution_source, hints, why);
}
