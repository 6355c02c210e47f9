/* Finds values for boolean variables that satisfy a set of clauses, learning a clause from each
 * dead end, so that a mistake in one corner is not made again for every way of filling the others.
 *
 * Literal 2i says that variable i is true, and 2i + 1 that it is false. */
#pragma once

#include "prover/solver/search.h"

typedef struct sat sat;

sat *sat_new(uint32_t variables);

/* An exact cover: variable i says that options[i] is chosen, and each cell of the job's grid lies
 * in exactly one chosen option. Borrows `options`, best given in reading order. Memory is four
 * bytes for each cell of each. Returns NULL if the job must stop. */
sat *sat_new_cover(const rectangle *options, uint32_t count, const search *job);

/* Before the first search: one of these literals must hold. No variable may appear twice, unless an
 * earlier clause of one literal has fixed it. */
void sat_add_clause(sat *x, const uint32_t *literals, uint32_t count);

/* Before the first search: no cover may hold all of these options, and each is avoided. */
void sat_avoid(sat *x, const uint32_t *options, uint32_t count);

/* Finds values that it has not found before. */
solve_result sat_next(sat *x, const search *job);

/* After SOLVE_FOUND. */
bool sat_holds(const sat *x, uint32_t number);

/* Wipes it. */
void sat_free(sat *x);
