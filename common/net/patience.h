/* How much longer a peer may keep us waiting. Waiting spends the credit and bytes earn it back, so
 * a peer that is silent or that trickles runs out, and one on a slow link does not. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    PATIENCE_BYTES_PER_SECOND = 4096
};

/* Times are in seconds. */
typedef struct {
    double left, most, updated;
    uint64_t bytes;
    bool waiting;
} patience;

/* Fills the credit to a new size. */
void patience_grant(patience *p, double seconds);

/* `bytes` is the total moved so far. `waiting` holds until the next update. */
void patience_update(patience *p, double now, uint64_t bytes, bool waiting);

/* The credit for a proof: a peer may be silent for longer over larger batches. */
double patience_for(double timeout, uint64_t batch_cards);
