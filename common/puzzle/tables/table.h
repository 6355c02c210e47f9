/* Finding what is laid out in rows and columns in a text. The finders give no cell a meaning, and
 * report every layout that fits, so tables may overlap. weigh.c chooses the puzzle among them, and
 * prover/solution the solution. */
#pragma once

#include "common/puzzle/grid.h"
#include "common/puzzle/tables/names.h"
#include "common/puzzle/tables/tree.h"

/* From the least explicit to the most. */
typedef enum {
    TABLE_RECORDS, /* A list of clues or rectangles: a row for each, and a column for each field. */
    TABLE_ROWS,    /* Lines of equal width. */
    TABLE_SHEET,   /* The grid that formats/plain_lines.c settles on. */
    TABLE_BARS,    /* Lines with a bar between every two cells, as in Markdown. */
    TABLE_FLAT,    /* One bracketed list of cells. */
    TABLE_NESTED,  /* A bracketed list for each row. */
    TABLE_DRAWING,
} table_form;

/* What the text says about a table's size. 0 where it is silent. */
typedef struct {
    uint32_t rows, cols; /* Named as such. */
    uint32_t sides[2];   /* In either order. */
    bool is_guess;       /* `sides` may be some other numbers. */
    bool is_borrowed;    /* `rows` and `cols` stand in an object nearby, and may be its own. */
    uint32_t base_plus_one;
} stated_size;

enum {
    RECORD_MAX_FIELDS = 8,
    TABLES_MAX = 4096,
    TABLES_MAX_CELLS = 1 << 21,
};

/* A drawing's flags for a cell. */
enum {
    LINE_RIGHT = 1,
    LINE_BELOW = 2,
    HEAVY_RIGHT = 4,
    HEAVY_BELOW = 8,
};

typedef struct {
    table_form form;
    text_grid grid; /* Its sides are not yet bounded. */
    span extent;    /* The text that it accounts for. */
    stated_size size;
    field fields[RECORD_MAX_FIELDS]; /* Of records. */
    uint8_t *walls;                  /* Of a drawing: flags for each cell. */

    bool is_answer;   /* A key or a heading calls it a solution. */
    bool is_firm;     /* Its own marks delimit it, so its lines cannot be read another way. */
    bool is_parted;   /* A gap in it may lie between two puzzles. */
    bool is_trimmed;  /* Labels or remarks were taken off its lines. */
    bool is_numbered; /* Row or column numbers were taken off. */
    bool is_fields;   /* Empty fields of CSV are among its cells. */

    const char *fault; /* Why it cannot be a puzzle, or NULL. */
    span fault_place;
} table;

typedef struct {
    table *items;
    size_t count, capacity;
    size_t cells;
    bool is_full; /* There were more than the bounds above allow. */
    span text;
    stated_size size; /* Named outside any bracket. */
} table_list;

/* An empty list, which needs tables_free. */
table_list tables_start(span text);

/* Adds the tables in the text. Their cells point into it, and may be secret. */
MUST_CHECK bool tables_find(table_list *list, problem *why);
void tables_free(table_list *list);

static inline size_t table_area(const table *t)
{
    return (size_t)t->grid.rows * t->grid.cols;
}

/* How many of its cells are of this class. */
size_t table_tally(const table *t, word_class wanted);

/* Whether it has too few blanks to be anything but a solution. 0 may be a label. */
bool table_is_dense(const table *t);

/* Whether its records name their rows and columns. */
bool fields_are_named(const field fields[RECORD_MAX_FIELDS]);

/* For the finders. */

/* Adds a table like `model`, with room for its cells. Returns NULL if the list is full. */
table *tables_add(table_list *list, const table *model);

/* Adds `model` once for each way to take row and column numbers off its edges, and once whole. */
void tables_add_grid(table_list *list, const table *model);

/* The line before the one that holds `place`, as it stands. Passes over empty lines. */
bool line_above(span *line, span text, const uint8_t *place);

void find_nested(table_list *list, const tree *t);
void find_rows(table_list *list);
void find_drawings(table_list *list);
void find_record_lines(table_list *list);

/* Takes `inside` as a list whose items are records, if it is one. */
void find_record_items(table_list *list, const table *model, span inside);
