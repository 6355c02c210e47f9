/* What a user drew on the grid, right or wrong. Every notation is read into this. Secret. */
#pragma once

#include "common/puzzle/grid.h"
#include "prover/solution/solution.h"

/* A cell's flags. The frame around the grid is implied. */
enum {
    WALL_RIGHT = 1,
    WALL_BELOW = 2,
    UNCLAIMED = 4, /* In no rectangle, or outside the region. */
    FAULTY = 8,    /* Set by drawing_check. */
};

typedef struct {
    uint32_t rows, cols;
    uint8_t *flags; /* Row by row. */
    span *labels;   /* Each cell's label, inside the document; or NULL. */
    bool overlaps;  /* Two rectangles of a list share the cell `overlap`. */
    uint32_t overlap;
} drawing;

void drawing_init(drawing *out, const statement *s);

/* Wipes it. Takes a zeroed one. */
void drawing_free(drawing *d);

/* Each reads one notation, from doc->answer, into a fresh drawing. */
MUST_CHECK bool drawing_read_layouts(drawing *d, const statement *s, const document *doc,
                                     problem *why);
MUST_CHECK bool drawing_read_triangles(drawing *d, const document *doc, problem *why);
MUST_CHECK bool drawing_read_borders(drawing *d, const document *doc, problem *why);
MUST_CHECK bool drawing_read_corners(drawing *d, const document *doc, problem *why);
MUST_CHECK bool drawing_read_moves(drawing *d, const document *doc, problem *why);

/* Reads a label for each cell into a fresh drawing. */
MUST_CHECK bool drawing_read_labels(drawing *d, const statement *s, const document *doc,
                                    const text_grid *marks, problem *why);

/* If the labels of `d` are the areas of their rectangles, adds the walls between equal ones. */
MUST_CHECK bool drawing_divide_areas(drawing *d, const statement *s);

/* Sets *out if the drawing solves `s`. If not, flags every faulty cell, and `why` names the first
 * faulty rectangle and the rule that it breaks. */
MUST_CHECK bool drawing_check(solution *out, drawing *d, const statement *s, problem *why);

/* Appends a picture, in box characters or in ASCII, with `!` in each faulty cell. */
void drawing_picture(buffer *out, const drawing *d, const statement *s, bool unicode);
