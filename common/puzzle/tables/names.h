/* The names that people and programs give to the parts of a puzzle. */
#pragma once

#include "common/puzzle/scan.h"

/* What a number stands for. */
typedef enum {
    FIELD_UNNAMED,
    FIELD_ROW, /* Also y, top and bottom. */
    FIELD_COL,
    FIELD_HEIGHT,
    FIELD_WIDTH,
    FIELD_VALUE,
    FIELD_SIZE, /* Of a grid, its sides. Of a clue, its value. */
    FIELD_BASE, /* What rows and columns count from. */
    FIELD_ID,   /* Its digits mean nothing. */
} field;

field field_named(span name);

/* Whether a key or a heading announces a solution. */
bool names_an_answer(span name);

/* Whether the line holds nothing but such a heading. */
bool is_answer_heading(span line);
