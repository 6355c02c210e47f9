/* Grids of known size in text: what the formats share. */
#pragma once

#include "common/puzzle/document.h"

/* How a line falls into cells: one of these, or the delimiter of fields that may be empty. */
enum {
    SPLIT_WORDS = ' ',
    SPLIT_CHARACTERS = 'c', /* Unless the line has several words. */
};

static inline bool splits_into_fields(char split)
{
    return split != SPLIT_WORDS && split != SPLIT_CHARACTERS;
}

/* Stores the first `room` cells, and returns how many the line has. */
size_t line_split(span *cells, size_t room, span line, char split);

/* As take_line, but passes over lines without a word. */
bool take_worded_line(span *line, span *rest);

/* A line such as "3x4", "3 x 4" or "size: 3x4". */
bool line_dimensions(uint32_t sides[2], span line);

/* A grid's cells as text, row by row. */
typedef struct {
    uint32_t rows, cols;
    span *cells;
} text_grid;

/* Each needs grid_free, whatever the result. grid_take reads the next `rows` lines. grid_find looks
 * for the grid in `text`, past any title or size header, and fails unless it has just this size. */
MUST_CHECK bool grid_take(text_grid *out, const document *doc, span *rest, uint32_t rows,
                          uint32_t cols, problem *why);
MUST_CHECK bool grid_find(text_grid *out, const document *doc, span text, uint32_t rows,
                          uint32_t cols, problem *why);
void grid_free(text_grid *grid);

/* The number of rows on one line, and of columns on the next. */
MUST_CHECK bool take_size_lines(uint32_t *rows, uint32_t *cols, const document *doc, span *rest,
                                problem *why);

#define ZERO_CLUE "here 0 is a clue, not a blank, and no rectangle has that area"

/* Reads a blank, a number or `?`. */
bool word_clue(uint32_t *value, span word);

/* Sets doc->statement from the cells. `dash` is what `-` means: CELL_FREE or, in pzpr's files,
 * where 0 is no blank either, CLUE_ANY. */
MUST_CHECK bool grid_to_puzzle(document *doc, const text_grid *grid, uint32_t dash, problem *why);

/* grid_take, then grid_to_puzzle. */
MUST_CHECK bool take_puzzle(document *doc, span *rest, uint32_t rows, uint32_t cols, uint32_t dash,
                            problem *why);
