/* Reading a statement together with a solution of it. */
#pragma once

#include "prover/solution/solution.h"

typedef enum {
    LOAD_SOLVED,      /* Both are set, and the solution is valid. */
    LOAD_NO_SOLUTION, /* The statement is set. No solution was named, and its source holds none. */
    LOAD_WRONG,       /* The statement is set. `why` names the rectangle and the rule it breaks. */
    LOAD_UNREADABLE,
} load_result;

/* `solution_source` may be NULL, for the solution that the puzzle's own source holds. `why` is set
 * unless the result is LOAD_SOLVED. Whatever is not set is zeroed. Safe to call on any thread. */
MUST_CHECK load_result solution_load(statement *s, solution *sol, const char *puzzle_source,
                                     const char *solution_source, const read_hints *hints,
                                     problem *why);

/* The same. If there is a solution to show, right or wrong, it also appends a picture of it, in box
 * characters or in ASCII. `picture` is then secret. */
MUST_CHECK load_result solution_load_drawn(statement *s, solution *sol, buffer *picture,
                                           bool unicode, const char *puzzle_source,
                                           const char *solution_source, const read_hints *hints,
                                           problem *why);
