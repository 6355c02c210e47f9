/* The inside of a `sat`.
 *
 * In a cover, each cell has a clause, "one of my options is chosen", and choosing an option rules
 * out the others in the clauses of its cells. */
#pragma once

#include "prover/solver/ranking.h"
#include "prover/solver/sat.h"

#define NOTHING UINT32_MAX
/* A reason is a clause's number, NOTHING for a decision, or this plus an overlapping option. */
#define OVERLAP 0x80000000u

typedef struct {
    uint32_t *literals; /* The first two are watched. */
    uint32_t size;
    uint32_t next[2]; /* The next clause that watches the same literal. */
    uint32_t levels;  /* 0 if it must be kept. */
    bool used;        /* Since the last forgetting. */
} clause;

typedef struct {
    uint32_t level, reason;
    bool seen, avoided, was_false;
} variable;

/* Where things stood before a decision. */
typedef struct {
    uint32_t trail_size, cursor;
} checkpoint;

struct sat {
    const rectangle *options; /* NULL, and `cells` is 0, unless it is a cover. */
    uint32_t count, cols, cells;
    uint32_t cursor; /* Every cell before it is covered. */
    variable *variables;
    uint8_t *holds;    /* Per literal. Neither of a pair holds while the option is open. */
    uint32_t *watcher; /* Per literal: its first clause. */
    clause *clauses;   /* The cells' come first. */
    size_t clause_count, clause_capacity;
    uint32_t *trail, trail_size, propagated;
    checkpoint *checkpoints;
    uint32_t level;
    uint32_t *learnt, learnt_size;
    uint32_t pair[2]; /* An overlap, as a clause. */
    ranking ranking;
    uint64_t conflicts, restarts, next_restart, next_forgetting;
    bool exhausted, found;
};

static inline clause overlap_clause(sat *x, uint32_t a, uint32_t b)
{
    x->pair[0] = 2 * a + 1;
    x->pair[1] = 2 * b + 1;
    return (clause){.literals = x->pair, .size = 2};
}

static inline void swap(uint32_t *a, uint32_t *b)
{
    uint32_t held = *a;
    *a = *b;
    *b = held;
}

/* From a clause that is false, derives `learnt`: a clause whose first literal alone was set at the
 * current level. */
void conflict_analyse(sat *x, clause conflict);
