/* A window of the grid, with one row of dummies below it and one column to its right. Cuts are
 * cyclic, so it is a torus, and those dummies fence all four sides.
 *
 * A cell is picked by a cut on the rows and then a cut on the columns. Nothing is put back between
 * picks: two home rows ride through the cuts, and remember how far the window has moved. */
#pragma once

#include "common/cards/candidates.h"
#include "common/cards/flood.h"

typedef enum {
    TORUS_ROWS,
    TORUS_COLUMNS,
    TORUS_AXES
} torus_axis;

typedef struct {
    surface surface; /* Its cards lie row by row. */
    cell_box window;
    uint32_t size[TORUS_AXES]; /* With the dummies. */
    card *home[TORUS_AXES];
    card *matrix; /* Room for a cut. */
} torus;

/* Takes the window's cards out of `grid`, which has one for each cell of `s`, row by row. */
void torus_open(table *t, torus *out, cell_box window, const card *grid, const statement *s);

/* Brings every card home, returns it to the grid, and frees the torus. */
void torus_close(table *t, torus *self, card *grid, const statement *s);

/* For a script that stops early. Takes {0}. */
void torus_free(torus *self);

/* ---- For list_cuts ---- */

/* The cuts of two floods and of torus_close. Returns false if the outline has seen enough. */
bool torus_list_floods(outline *o, cell_box window, uint32_t area);

/* The most cards in play meanwhile, besides the grid's. */
uint32_t torus_spare_cards(cell_box window);
