/* Chooses rectangles that cover each cell of a grid exactly once. It learns a clause from each dead
 * end, as SAT solvers do, so that a mistake in one corner is not made again for every way of
 * filling the others. */
#pragma once

#include "prover/solver/solver.h"

typedef struct exact_cover exact_cover;

/* Borrows `options`, best given in reading order. Memory is four bytes for each cell of each. */
exact_cover *exact_cover_new(const rectangle *options, uint32_t count, uint32_t rows,
                             uint32_t cols);

/* Before the first search: no cover may hold all of these options, and each is avoided. */
void exact_cover_avoid(exact_cover *x, const uint32_t *options, uint32_t count);

/* Finds a cover that it has not found before. `deadline` is on clock_seconds. */
solve_result exact_cover_next(exact_cover *x, double deadline);

/* After SOLVE_FOUND. */
bool exact_cover_holds(const exact_cover *x, uint32_t option);

/* Wipes it. */
void exact_cover_free(exact_cover *x);
