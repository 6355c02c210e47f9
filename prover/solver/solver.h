/* Finding solutions. Deterministic, so its running time depends on the public statement alone. */
#pragma once

#include "prover/solution/solution.h"

typedef enum {
    SOLVE_FOUND,
    SOLVE_NONE,
    SOLVE_TIMED_OUT
} solve_result;

/* *out is zeroed unless a solution is found. Safe to call on any thread. */
MUST_CHECK solve_result solver_find(solution *out, const statement *s, double seconds);
