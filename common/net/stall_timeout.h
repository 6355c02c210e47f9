/* How much longer a peer may keep us waiting. Waiting spends the credit and bytes earn it back, so
 * a peer that is silent or that trickles runs out, and one on a slow link does not. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    STALL_BYTES_PER_SECOND = 4096
};

/* Times are in seconds. */
typedef struct {
    double left, most, updated;
    uint64_t bytes;
    bool waiting;
} stall_timeout;

/* Fills the credit to a new size. */
void stall_timeout_start(stall_timeout *p, double seconds);

/* `bytes` is the total moved so far. `waiting` holds until the next update. */
void stall_timeout_update(stall_timeout *p, double now, uint64_t bytes, bool waiting);

/* The credit for a proof: a peer may be silent for longer over larger batches. */
double stall_timeout_for(double timeout, uint64_t batch_cards);
