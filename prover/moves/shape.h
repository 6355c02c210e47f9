/* The shapes in a wrong drawing. For teaching only: nothing here is constant time. */
#pragma once

#include "prover/solution/drawing.h"

/* A shape has a flag for each card of the sea. Free it with shape_free. */
uint8_t *shape_of_clue(const statement *s, const drawing *d, uint32_t clue_index);
uint8_t *shape_of_region(const statement *s, const drawing *d);
void shape_free(uint8_t *shape, const statement *s);

/* For protocols that have cards only for rectangles: the box round each clue's shape. */
void shape_boxes(solution *out, const statement *s, const drawing *d);
