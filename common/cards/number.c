#include "common/cards/number.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/cards/narrator.h"

static number new_number(uint32_t q)
{
    return (number){allocate(q, sizeof(card)), q};
}

static void place_zeros(table *t, card *cards, uint32_t count)
{
    for (uint32_t j = 0; j < count; j++)
        cards[j] = table_place(t, 0);
}

number number_place(table *t, uint32_t value, uint32_t q)
{
    number x = new_number(q);
    table_place_number(t, x.cards, q, value);
    return x;
}

number number_choose(table *t, uint32_t bound, uint32_t q)
{
    number x = new_number(bound);
    table_choose(t, x.cards, bound);
    return number_widen(t, x, q);
}

void number_discard(table *t, number x)
{
    table_discard(t, x.cards, x.q);
    number_forget(x);
}

void number_forget(number x)
{
    free(x.cards);
}

/* Places 0s on both sides of x: `before` on its left, and enough on its right to make q cards. */
static number pad(table *t, number x, uint32_t before, uint32_t q)
{
    REQUIRE(before + x.q <= q);
    number padded = new_number(q);
    place_zeros(t, padded.cards, before);
    memcpy(padded.cards + before, x.cards, x.q * sizeof(card));
    place_zeros(t, padded.cards + before + x.q, q - before - x.q);
    number_forget(x);
    return padded;
}

number number_widen(table *t, number x, uint32_t q)
{
    return pad(t, x, 0, q);
}

number number_successor(table *t, number x)
{
    return pad(t, x, 1, x.q + 1);
}

/* Reverses all the cards but the first. */
static number negate(number x)
{
    for (uint32_t j = 1; j < x.q - j; j++) {
        card held = x.cards[j];
        x.cards[j] = x.cards[x.q - j];
        x.cards[x.q - j] = held;
    }
    return x;
}

/* The one cut behind all of the arithmetic: `by` on top, and turned. Bringing its 1 to column 0
 * shifts each row below it to the left by its value. */
static void shift_left(table *t, number by, const number *rows, uint32_t count)
{
    size_t q = by.q, row_size = q * sizeof(card);
    card *matrix = allocate(count + 1, row_size);
    memcpy(matrix, by.cards, row_size);
    for (uint32_t a = 0; a < count; a++) {
        REQUIRE(rows[a].q == q);
        memcpy(matrix + (a + 1) * q, rows[a].cards, row_size);
    }
    table_cut(t, matrix, count + 1, by.q, 0);
    for (uint32_t a = 0; a < count; a++)
        memcpy(rows[a].cards, matrix + (a + 1) * q, row_size);
    table_discard(t, matrix, q);
    number_forget(by);
    free(matrix);
}

number number_copy(table *t, number *x)
{
    number twins[2];
    twins[0] = number_place(t, 0, x->q);
    twins[1] = number_place(t, 0, x->q);
    STEP(t, "number.copy");
    shift_left(t, negate(*x), twins, 2);
    *x = twins[0];
    return twins[1];
}

number number_subtract(table *t, number x, number y)
{
    STEP(t, "number.subtract");
    shift_left(t, y, &x, 1);
    return x;
}

number number_add(table *t, number x, number y)
{
    STEP(t, "number.add");
    shift_left(t, negate(y), &x, 1);
    return x;
}

card number_less(table *t, number x, number y)
{
    /* Modulo 2q, x - y lies in the upper half exactly when it is negative. */
    uint32_t q = x.q;
    x = number_widen(t, x, 2 * q);
    y = number_widen(t, y, 2 * q);
    number difference = number_subtract(t, x, y), answers = new_number(2 * q);
    for (uint32_t j = 0; j < 2 * q; j++)
        answers.cards[j] = table_place(t, j >= q);
    STEP(t, "number.compare");
    shift_left(t, difference, &answers, 1);

    card answer = answers.cards[0];
    table_discard(t, answers.cards + 1, 2 * q - 1);
    number_forget(answers);
    return answer;
}

void number_show_equal(table *t, number x, number y)
{
    number difference = number_subtract(t, x, y);
    STEP(t, "number.equal");
    table_show(t, difference.cards[0], 1);
    number_discard(t, difference);
}

void multiplication_start(table *t, multiplication *m, number x, number y)
{
    *m = (multiplication){x, y, allocate(y.q, sizeof *m->multiples), 1};
    m->multiples[0] = number_place(t, 0, x.q);
}

/* Each multiple is a pile, and y, below them, brings its own to column 0. */
static number pick_multiple(table *t, const multiplication *m)
{
    size_t rows = m->x.q, q = m->y.q;
    card *matrix = allocate((rows + 1) * q, sizeof *matrix);
    for (size_t a = 0; a < rows; a++)
        for (size_t j = 0; j < q; j++)
            matrix[a * q + j] = m->multiples[j].cards[a];
    memcpy(matrix + rows * q, m->y.cards, q * sizeof *matrix);
    STEP(t, "number.multiply");
    table_cut(t, matrix, m->x.q + 1, m->y.q, m->x.q);

    number product = new_number(m->x.q);
    for (size_t a = 0; a < rows; a++) {
        product.cards[a] = matrix[a * q];
        table_discard(t, matrix + a * q + 1, q - 1);
    }
    table_discard(t, matrix + rows * q, q);
    free(matrix);
    return product;
}

bool multiplication_step(table *t, multiplication *m, number *product)
{
    if (m->made < m->y.q) {
        number previous = number_copy(t, &m->multiples[m->made - 1]);
        number x = number_copy(t, &m->x);
        m->multiples[m->made++] = number_add(t, previous, x);
        return false;
    }
    table_discard(t, m->x.cards, m->x.q);
    *product = pick_multiple(t, m);
    multiplication_forget(m);
    return true;
}

void multiplication_forget(multiplication *m)
{
    for (uint32_t j = 0; j < m->made; j++)
        number_forget(m->multiples[j]);
    free_secret(m->multiples, m->made, sizeof *m->multiples);
    number_forget(m->x);
    number_forget(m->y);
    *m = (multiplication){0};
}
