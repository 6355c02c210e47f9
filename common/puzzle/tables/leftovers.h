/* No line that could be part of the grid is dropped without a word. */
#pragma once

#include "common/puzzle/tables/readings.h"

/* How a grid writes its rows. */
typedef struct {
    uint32_t cols;
    span blank;        /* Its first blank. The data is NULL if it has none. */
    bool is_packed;    /* Nothing separates its cells. */
    bool sums_to_area; /* Of its genre. */
    bool is_stated;    /* Its size is. */
} row_style;

row_style row_style_of(const table *t, const reading *r, const genre *g);

/* Looks through text that lies outside the grid, comments included, for a line that holds one more
 * row of it. Stops at the heading of a solution, and then sets *at_answer. */
bool find_leftover_row(span *found, bool *at_answer, span text, const row_style *style);
