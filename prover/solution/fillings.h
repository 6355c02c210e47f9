/* The plain solution file of a Shakashaka puzzle: a grid that names each triangle's black corner.
 */
#pragma once

#include "prover/solution/drawing.h"

MUST_CHECK bool drawing_read_fillings(drawing *d, const statement *s, const document *doc,
                                      problem *why);
