/* What a proof will cost, worked out without running it. */
#pragma once

#include "common/cards/protocol.h"
#include "common/proof/batching.h"

typedef struct {
    uint64_t shuffles, piles, cards, batches;
    uint64_t bytes;       /* Both ways together, from the first Hello to an accepting Verdict. */
    uint64_t batch_cards; /* In the fullest batch: how long a peer may fairly be silent. */
    uint64_t memory;      /* An estimate, in bytes, of the most that either side holds at once. */
    bool exact;           /* Counting stops after COST_MOST_CUTS, and leaves lower bounds. */
} cost;

enum {
    COST_MOST_CUTS = 1 << 22
};

/* For a statement that the protocol applies to. Fails if the protocol refutes it in public. */
MUST_CHECK bool cost_of(cost *out, const card_protocol *p, const statement *s,
                        const batching *limits, size_t context_size, problem *why);
