/* Finding solutions. Deterministic, so its running time depends on the public statement alone. */
#pragma once

#include <stdatomic.h>

#include "prover/solution/solution.h"

/* About the most that one search holds at its start. A long one adds the clauses that it learns. */
enum {
    SOLVER_MAX_BYTES = 400 << 20
};

typedef enum {
    SOLVE_FOUND,
    SOLVE_NONE,
    SOLVE_TIMED_OUT,
    SOLVE_TOO_LARGE, /* The clues allow more rectangles than the solver will hold in memory. */
} solve_result;

/* *out is zeroed unless a solution is found. Safe to call on any thread. */
MUST_CHECK solve_result solver_find(solution *out, const statement *s, double seconds);

/* The same, but gives up with SOLVE_TIMED_OUT once another thread sets *cancelled. Takes NULL. */
MUST_CHECK solve_result solver_find_unless(solution *out, const statement *s, double seconds,
                                           const atomic_bool *cancelled);

/* Counts solutions into *count, stopping at `limit`. *out is set whenever *count is not 0, and the
 * result is SOLVE_TIMED_OUT if time ran out before the count was complete or at its limit. */
MUST_CHECK solve_result solver_count(solution *out, uint32_t *count, const statement *s,
                                     uint32_t limit, double seconds);

/* For Shikaku: finds a solution other than `known`, and tries to differ in many places. */
MUST_CHECK solve_result solver_find_other(solution *out, const statement *s, const solution *known,
                                          double seconds);

/* A quick upper estimate of what a search holds at its start. At most SOLVER_MAX_BYTES. */
uint64_t solver_memory(const statement *s);

/* Says why there is no solution to show, for any result but SOLVE_FOUND. */
void solver_explain(problem *why, solve_result result, double seconds);
