/* The two floods that mark out a rectangle of a given area (paper, 4 and 6). The first turns 0s
 * into 1s, down and then right. The second turns those 1s into the rectangle's label, up and then
 * left. */
#pragma once

#include "common/cards/protocol.h"
#include "common/cards/sea.h"

/* Starts as {.area, .label}. The label is at least 2. */
typedef struct {
    uint32_t area;
    int32_t label;
    uint32_t painted; /* By both floods together. */
    card r[3];        /* The direction, in Z/3: 0 until the flood turns, then 1. */
} floods;

/* Paints one more cell. Returns false if that was the last. */
bool floods_step(table *t, floods *f, sea *grid);

/* For list_cuts. Returns false if the outline has seen enough. */
bool floods_list_cuts(outline *o, const statement *s, uint32_t area);
