/* The grid as one sequence of cards, with a border of dummies round it (paper, 3.3). */
#pragma once

#include "common/cards/table.h"
#include "common/puzzle/statement.h"

enum {
    SEA_DUMMY = -1,
    SEA_EMPTY = 0
};

typedef struct {
    card *cards; /* Row 0 of a chosen cut's matrix. NULL until laid. */
    uint32_t q, stride;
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

/* Shows that a card is `from`, and replaces it with `to`. */
void sea_paint(table *t, card *c, int32_t from, int32_t to);

/* The same, for a card that the prover picks in secret. */
void sea_paint_chosen(table *t, sea *grid, int32_t from, int32_t to);

/* Shows that each required cell of a region statement holds `value`. */
void sea_show_required(table *t, const sea *grid, const statement *s, int32_t value);

void sea_free(sea *grid);
