/* Arithmetic on face-down numbers (paper, 2). A number modulo q is a row of q >= 2 cards: a 1 in
 * the column of its value, and 0 elsewhere.
 *
 * A function consumes each number that it takes by value. Two operands share their modulus. */
#pragma once

#include "common/cards/table.h"

/* A copy brings stack bytes along in its padding, so a block that holds numbers is wiped. */
typedef struct {
    card *cards;
    uint32_t q;
} number;

number number_place(table *t, uint32_t value, uint32_t q);

/* The prover's next move, which is below `bound`. Its first use must be number_copy. */
number number_choose(table *t, uint32_t bound, uint32_t q);

void number_discard(table *t, number x);

/* Frees the handles of a script that stops early. Takes {0}. */
void number_forget(number x);

/* These two make no cut: the same value modulo a larger q, and x + 1 modulo one more. */
number number_widen(table *t, number x, uint32_t q);
number number_successor(table *t, number x);

number number_copy(table *t, number *x);
number number_add(table *t, number x, number y);
number number_subtract(table *t, number x, number y);

/* A face-down card: 1 if x < y, and 0 if not. */
card number_less(table *t, number x, number y);

/* Rejects unless x = y. */
void number_show_equal(table *t, number x, number y);

/* x times y, modulo x's modulus; y may have another. It takes three cuts for each value that y
 * could have, so it goes a step at a time. */
typedef struct {
    number x, y;
    number *multiples; /* 0, x, 2x, ... NULL once the product is out. */
    uint32_t made;
} multiplication;

void multiplication_start(table *t, multiplication *m, number x, number y);

/* Returns true, with the product, when it has finished. */
bool multiplication_step(table *t, multiplication *m, number *product);
void multiplication_forget(multiplication *m);
