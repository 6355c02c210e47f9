/* The two floods that mark out a rectangle of a given area (paper, 4 and 6). The first turns 0s
 * into 1s, down and then right. The second turns those 1s into the rectangle's label, up and then
 * left. */
#pragma once

#include "common/cards/protocol.h"
#include "common/cards/surface.h"

/* Starts as {.area, .label}. The label is at least 2. */
typedef struct {
    uint32_t area;
    int32_t label;
    uint32_t painted; /* By both floods together. */
    card r[3];        /* The direction, in Z/3: 0 until the flood turns, then 1. */
} floods;

/* Paints one more cell. Returns false if that was the last. */
bool floods_step(table *t, floods *f, surface *grid);

/* ---- For list_cuts ---- */

enum {
    FLOOD_SPARE_CARDS = 3 + 2 /* r, and the home row of the two neighbours. */
};

/* The cuts that a surface makes. Those that it lacks stay {0}. */
typedef struct {
    cut_shape pick[2], put_back;
} surface_cuts;

/* Returns false if the outline has seen enough. */
bool floods_list_cuts(outline *o, uint32_t area, const surface_cuts *grid);
