/* Lists of rectangles. */
#pragma once

#include "common/puzzle/tables/table.h"
#include "prover/solution/drawing.h"

enum {
    RECTANGLE_LIST_READINGS = 6 * 2 * 2 * 2 * (RECORD_MAX_FIELDS - 3),
    CELL_LIST_READINGS = 2 * 2
};

/* Reads records into a fresh drawing, in one of the ways that their numbers could be meant. False
 * if their names rule that way out, or a rectangle leaves the grid. */
MUST_CHECK bool drawing_read_records(drawing *d, const table *t, unsigned way);

/* The same where each rectangle is a list of its cells, and each cell a pair of numbers. */
MUST_CHECK bool drawing_read_cell_lists(drawing *d, const table_list *list, unsigned way);
