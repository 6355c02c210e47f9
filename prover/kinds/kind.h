/* All that differs between the solutions of the kinds of statement: one table for each row of
 * common/puzzle/kinds/list.h. */
#pragma once

#include "prover/solution/drawing.h"
#include "prover/solver/search.h"

typedef struct {
    /* Which parts of a `solution` the kind uses. NULL stands for no rectangles. */
    size_t (*count_rectangles)(const statement *s);
    bool marks_cells;

    /* Reads one mark for each cell, out of `doc`, into a fresh drawing. */
    bool (*read)(drawing *d, const statement *s, const document *doc, const text_grid *marks,
                 problem *why);

    /* As drawing_check and drawing_picture, which call these. *out comes from solution_init. */
    bool (*check)(solution *out, drawing *d, const statement *s, problem *why);
    void (*picture)(buffer *out, const drawing *d, const statement *s, bool unicode);

    /* Appends a valid solution in the form that `read` takes. `out` is then secret. */
    void (*write)(buffer *out, const statement *s, const solution *sol);

    /* Fills *out, from solution_init, with what comes closest to a wrong drawing, so that it can be
     * played with cards. Returns false if rectangles stand in for shapes that may be none. */
    bool (*stand_in)(solution *out, const drawing *d, const statement *s);

    solve_result (*search)(search *job);

    /* For solver_memory: the bytes that `search` needs beyond a few for each cell. May be NULL. */
    uint64_t (*search_memory)(const statement *s);
} solution_ops;

#define DECLARE_SOLUTIONS(name, NAME, number) extern const solution_ops name##_solutions;
EACH_KIND(DECLARE_SOLUTIONS)
#undef DECLARE_SOLUTIONS

const solution_ops *solution_ops_of(const statement *s);
