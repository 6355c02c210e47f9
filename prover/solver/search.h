/* What the searches for the kinds of statement share. */
#pragma once

#include "common/base/clock.h"
#include "prover/solver/solver.h"

typedef struct {
    const statement *s;
    const solution *excluded; /* Or NULL. Puzzles only. */
    uint32_t limit;           /* Stop at this many solutions. */
    double deadline;          /* On clock_seconds. */
    uint32_t count;
    solution *first; /* Zeroed, with the right counts; the search fills it in. */
} search;

/* Each returns SOLVE_FOUND if it ran to its end or its limit, whatever the count. */
solve_result search_puzzle(search *job);
solve_result search_rectangle(search *job);
solve_result search_connected(search *job);
