/* Lines on their way to a descriptor that may block. A thread of its own writes them, and a line
 * that finds the queue full is dropped whole and counted. Every call is safe on any thread. */
#pragma once

#include "common/base/bytes.h"

enum {
    OUTLET_MOST_BYTES = 1 << 20
};

typedef struct outlet outlet;

/* It lasts as long as the process, since its thread may never come back from a write. */
outlet *outlet_new(int descriptor);

/* Never waits for the descriptor. `lines` ends with a line end. */
void outlet_put(outlet *o, span lines);

/* Waits at most this long for the queue to empty. */
void outlet_flush(outlet *o, double seconds);

typedef struct {
    uint64_t queued, dropped; /* In lines. */
    bool failed;              /* A write returned an error. */
} outlet_counts;

outlet_counts outlet_count(outlet *o);
