/* The grid as one sequence of cards, with a border of dummies round it (paper, 3.3). */
#pragma once

#include "common/cards/flood.h"

typedef struct {
    surface surface; /* Its cards are row 0 of a chosen cut's matrix. */
    uint32_t q;
} sea;

static inline uint32_t sea_size(const statement *s)
{
    return (s->rows + 2) * (s->cols + 2);
}

/* Where a cell's card is in the sequence. */
static inline uint32_t sea_index(const statement *s, uint32_t row, uint32_t col)
{
    return (row + 1) * (s->cols + 2) + col + 1;
}

/* A 0 on each cell, and a dummy on the border and on each blocked cell. */
void sea_lay(table *t, sea *grid, const statement *s);

/* Shows that each required cell of a region statement holds `value`. */
void sea_show_required(table *t, const sea *grid, const statement *s, int32_t value);

void sea_discard(table *t, const sea *grid);
void sea_free(sea *grid);

/* For list_cuts: the cuts of two floods on the sea. Returns false if the outline has
 * seen enough. */
bool sea_list_floods(outline *o, const statement *s, uint32_t area);
