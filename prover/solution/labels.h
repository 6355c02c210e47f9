/* The plain solution file: a grid with one label per rectangle, or a region's cells marked. */
#pragma once

#include "prover/solution/solution.h"

/* Appends a valid solution in that form. `out` is then secret. */
void solution_write(buffer *out, const statement *s, const solution *sol);
