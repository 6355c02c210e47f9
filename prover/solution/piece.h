/* The pieces into which a drawing's walls cut the grid. */
#pragma once

#include "prover/solution/drawing.h"

/* For "row %u, column %u" in a message, which counts from 1. */
#define PLACE(d, index) (index) / (d)->cols + 1, (index) % (d)->cols + 1

/* Cells joined without crossing a wall. */
typedef struct {
    uint32_t *cells, count;
    uint8_t *seen; /* For each cell of the grid: whether it is in this piece or an earlier one. */
    rectangle box;
} piece;

void piece_init(piece *out, const drawing *d);
void piece_free(piece *p, const drawing *d);

/* Moves on to the piece that holds `start`, a cell not seen so far. */
void piece_gather(piece *p, const drawing *d, uint32_t start);

/* If it is no rectangle, `why` says so in words that piece_blame completes. */
MUST_CHECK bool piece_check_shape(const piece *p, const drawing *d, problem *why);

/* Puts the piece's name in front of the broken rule. */
void piece_blame(const piece *p, const drawing *d, problem *why);

/* Flags its cells as faulty. */
void piece_flag(drawing *d, const piece *p);

/* The least rectangle round some cells, of which there is at least one. */
rectangle box_round_cells(const uint32_t *cells, uint32_t count, uint32_t cols);
