/* What a proof will cost, worked out without running it. */
#pragma once

#include "common/cards/protocol.h"
#include "common/proof/batching.h"

typedef struct {
    uint64_t shuffles, piles, cards, batches;
    uint64_t bytes;       /* Of all the frames, if the Hellos have no optional field. */
    uint64_t messages;    /* The Noise messages that the frames after the Hellos would fill. */
    uint64_t batch_cards; /* In the fullest batch: how long a peer may fairly be silent. */
    uint64_t memory;      /* An estimate, in bytes, of the most that either side holds at once. */
    bool exact;           /* If not, counting stopped early, and left lower bounds. */
} cost;

enum {
    COST_MOST_CUTS = 1 << 22
};

/* For a statement that the protocol applies to. Fails if the protocol refutes it in public. */
MUST_CHECK bool cost_of(cost *out, const card_protocol *p, const statement *s,
                        const batching *limits, size_t context_size, problem *why);

/* The same, but it stops counting once the piles or cards pass the ceiling's, if there is one. */
MUST_CHECK bool cost_up_to(cost *out, const card_protocol *p, const statement *s,
                           const batching *limits, size_t context_size, const cost *ceiling,
                           problem *why);

/* Both ways together, from the first Hello to an accepting Verdict, between two of our programs
 * that take every card protocol. */
uint64_t cost_on_wire(const cost *c, bool encrypted);
