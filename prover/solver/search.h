/* What the searches for the kinds of statement share. */
#pragma once

#include "common/base/clock.h"
#include "prover/solver/solver.h"

typedef struct {
    const statement *s;
    const solution *excluded;     /* Or NULL. Shikaku only. */
    uint32_t limit;               /* Stop at this many solutions. */
    double deadline;              /* On clock_seconds. */
    const atomic_bool *cancelled; /* Or NULL. */
    uint32_t count;
    solution *first; /* Zeroed, with the right counts; the search fills it in. */
} search;

/* Every loop that could be long asks this, and its search then returns SOLVE_TIMED_OUT. */
static inline bool search_must_stop(const search *job)
{
    return (job->cancelled != NULL && atomic_load(job->cancelled)) ||
           clock_seconds() > job->deadline;
}

/* Each returns SOLVE_FOUND if it ran to its end or its limit, whatever the count. */
solve_result search_shikaku(search *job);
solve_result search_rectangle(search *job);
solve_result search_connected(search *job);
solve_result search_shakashaka(search *job);

uint64_t search_shikaku_memory(const statement *s);
uint64_t search_shakashaka_memory(const statement *s);
