/* Which proofs may run now, and which wait. Small and large proofs each keep their order, but a
 * large one never holds up a small one: it cannot take the last quarter of the places, and small
 * ones have a reserve of memory beyond the budget. */
#pragma once

#include "common/net/list.h"
#include "common/session/outcome.h"

bool proof_is_small(const cost *c, uint32_t rows, uint32_t cols);

/* One proof's place. Set `memory` and `small`, and zero the rest. */
typedef struct {
    list link;
    uint64_t memory;
    bool small, running;
} ticket;

typedef struct {
    size_t most_proofs, most_large_waiting;
    uint64_t most_memory;

    list waiting;
    size_t large_waiting;
    struct {
        size_t count;
        uint64_t memory;
    } small, large;
} admission;

void admission_init(admission *a, size_t most_proofs, size_t most_large_waiting,
                    uint64_t most_memory);

/* Puts it in the queue, unless too many like it are there. */
MUST_CHECK bool admission_join(admission *a, ticket *t);

/* A ticket that leaves the queue and now counts as running, or NULL. */
ticket *admission_next(admission *a);

/* For a ticket in any state. */
void admission_leave(admission *a, ticket *t);
