/* How a script's cuts fall into batches, and the sizes that follow from their shapes alone. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "common/base/problem.h"

/* The dialer proposes these. */
typedef struct {
    uint32_t piles, cards, cuts; /* The most in one batch, unless it is a single cut. */
    uint32_t window;
} batching;

extern const batching default_batching, largest_batching;

/* Whether each limit is between 1 and the largest. */
bool batching_in_range(const batching *limits);

/* The most batches that a side holds at once, however long the proof. */
size_t batching_most_alive(const batching *limits);

enum {
    CUT_MOST_CARDS = 1 << 25
};

typedef struct {
    size_t cuts, piles, cards;
    size_t bits;    /* Of all the prover's shifts together. */
    uint32_t depth; /* L: the most bits in one shift. */
    size_t height;  /* Of the tallest pile in this batch or an earlier one, and at least 1. */
} batch_shape;

batch_shape shape_first(void);
batch_shape shape_after(const batch_shape *previous);

/* If not, the batch closes before this cut. */
bool shape_has_room(const batch_shape *shape, const batching *limits, uint64_t rows, uint64_t q);
void shape_add_cut(batch_shape *shape, uint64_t rows, uint64_t q);

/* Of the claims argument. */
uint32_t shape_rounds(const batch_shape *shape);
