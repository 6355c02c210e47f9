/* A Shakashaka solution in a file: a grid that names each triangle by its black corner. */
#pragma once

#include "prover/solution/drawing.h"

MUST_CHECK bool drawing_read_fillings(drawing *d, const statement *s, const document *doc,
                                      const text_grid *marks, problem *why);
