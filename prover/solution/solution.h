/* The prover's secret. */
#pragma once

#include "common/puzzle/read.h"

typedef struct {
    uint32_t top, left, height, width;
} rectangle;

typedef struct {
    /* For a puzzle: one per clue, in the clues' order. For a `rectangle` statement: one. */
    rectangle *rectangles;
    size_t rectangle_count;
    /* For a `connected` statement: 1 for each cell of the region and 0 elsewhere, row by row. */
    uint8_t *cells;
    size_t cell_count;
} solution;

/* Zeroed, with the counts that `s` calls for. */
void solution_init(solution *out, const statement *s);
void solution_copy(solution *out, const solution *from);

/* Wipes it. Takes a zeroed one. */
void solution_free(solution *sol);
