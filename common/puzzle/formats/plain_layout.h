/* Where the grid lies in a plain file, which need not say how large it is. */
#pragma once

#include "common/puzzle/tables/table.h"

/* Adds the one grid that the text's lines make, as a table, unless no line looks like a row. If
 * they make none, the table's fault lies in `fault`. May set the answer of `doc`. */
void plain_find_sheet(table_list *list, document *doc, const read_hints *hints, problem *fault);

/* Whether two lines in a row look like rows. */
bool plain_has_rows(span text);

typedef struct {
    span text;
    uint32_t width;  /* In cells. */
    uint32_t filled; /* Cells that are not empty fields. */
    uint32_t clues;  /* Cells that are clues, or blanks other than empty fields. */
    uint32_t blanks; /* Blanks other than empty fields and zeros. */
    uint32_t zeros;
    uint64_t sum;      /* Of the numbers. */
    uint32_t gap;      /* Empty lines, comments and rules before it. */
    bool after_a_rule; /* Other than one in a table with bars. */
} plain_line;

typedef struct {
    char split;
    plain_line *lines; /* All but comments, empty lines and rules. */
    size_t count, capacity;
    size_t first, end; /* The run of lines that holds the grid; it may include a size header. */
} plain_layout;

/* Chooses how lines fall into cells. *fallback is another way to try, or 0. */
char plain_choose_split(char *fallback, span text);

/* The run is empty if no line looks like a row. */
void plain_lay_out(plain_layout *out, span text, char split);
void plain_layout_free(plain_layout *layout);

/* Whether every cell is a clue or a blank. */
static inline bool is_row(const plain_line *line)
{
    return line->clues == line->filled;
}

/* One way to read the layout. */
typedef struct {
    document *doc;
    table *out;
    const read_hints *hints;
    const plain_layout *layout;
    const plain_line *rows;
    size_t count;
    const plain_line *header; /* Or NULL. */
    uint32_t sides[2];        /* The header's, in either order. */
    uint32_t top, left;       /* Empty rows and columns that are not part of the puzzle. */
} plain_reading;

static inline bool header_allows(const plain_reading *r, size_t rows, size_t cols)
{
    return r->header == NULL || sides_match(r->sides, rows, cols);
}

uint64_t sum_of(const plain_line *rows, size_t count);

/* Where empty fields are blanks: turns the size of the sheet in `grid` into that of the puzzle,
 * and sets `top` and `left`. */
MUST_CHECK bool plain_fit_fields(text_grid *grid, plain_reading *r, problem *why);
