/* No line that could be part of the grid is dropped without a word. */
#pragma once

#include "common/puzzle/tables/readings.h"

/* How a grid writes its rows. */
typedef struct {
    uint32_t cols;
    span blank;        /* Its first blank. The data is NULL if it has none. */
    char split;        /* As for line_split. */
    bool is_drawn;     /* With walls. */
    bool sums_to_area; /* Of its genre. */
    bool is_stated;    /* Its size is. */
} row_style;

row_style row_style_of(const table *t, const reading *r, const genre *g);

/* Looks through text that lies outside the grid for a line that holds one more row of it, whole or
 * damaged. Stops at the heading of a solution, and then sets *at_answer. */
bool find_leftover_row(span *found, bool *at_answer, span text, const row_style *style);

/* Looks through any text for a row that a comment hides, wholly or in part. */
bool find_hidden_row(span *found, span text, const row_style *style);
