/* What the searches for the three kinds of statement share. */
#pragma once

#include "prover/solver/solver.h"

typedef struct {
    const statement *s;
    const solution *excluded; /* Or NULL. Puzzles only. */
    uint32_t limit;           /* Stop at this many solutions. */
    double deadline;
    uint32_t count;
    solution *first; /* Zeroed, with the right counts; the search fills it in. */
} search;

/* Seconds on a clock that never goes back. */
double search_clock(void);

/* Each returns SOLVE_FOUND if it ran to its end or its limit, whatever the count. */
solve_result search_puzzle(search *job);
solve_result search_rectangle(search *job);
solve_result search_connected(search *job);
