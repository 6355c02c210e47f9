/* What a flood runs on: a card for each cell, fenced by dummies, of which the prover picks one in
 * secret. The sea and the torus each embed this as their first member. */
#pragma once

#include "common/cards/table.h"

enum {
    CARD_DUMMY = -1,
    CARD_EMPTY = 0
};

typedef struct surface {
    card *cards; /* NULL until laid. */

    /* Brings the card of the prover's choice to cards[0], and its neighbours to these places. */
    void (*pick)(table *t, struct surface *self);
    uint32_t below, right, above, left;

    /* Ends a pick. NULL if the next pick can start from where this one left the cards. */
    void (*put_back)(table *t, struct surface *self);
} surface;

void surface_put_back(table *t, surface *self);

/* Shows that a card is `from`, and replaces it with `to`. */
void paint_card(table *t, card *c, int32_t from, int32_t to);

/* The same, for a card that the prover picks in secret. */
void surface_paint_chosen(table *t, surface *self, int32_t from, int32_t to);
