/* The picture of a drawing that is made of walls. */
#pragma once

#include "prover/solution/drawing.h"

/* As drawing_picture. A region's free cells show a `*`. */
void picture_walls(buffer *out, const drawing *d, const statement *s, bool unicode);
